#include "analysis/io/audio/metadata.h"

#include "analysis/io/audio/container/bytes.h"
#include "analysis/io/audio/tags/sndfile_names.h"
#include "analysis/io/text/text_file.h"

namespace recitar {
namespace {

/// A field is padded with zeros, but has none if it is full.
std::string fromField(std::span<const char> field)
{
    return untilZero({field.data(), field.size()});
}

} // namespace

std::mutex& sndfileOpenLock()
{
    static std::mutex lock;
    return lock;
}

void readMetadata(SNDFILE* file, SourceInfo& info)
{
    for (const CommonTag& tag : commonTags) {
        const char* text = sf_get_string(file, tag.code);
        if (text != nullptr && !trimmed(text).empty()) {
            info.tags[tag.name] = asUtf8(text);
        }
    }
    BroadcastChunk chunk{};
    if (sf_command(file, SFC_GET_BROADCAST_INFO, &chunk, sizeof chunk) == SF_TRUE) {
        info.broadcast = BroadcastFields{
            .description = fromField(chunk.description),
            .originator = fromField(chunk.originator),
            .originatorReference = fromField(chunk.originator_reference),
            .date = fromField(chunk.origination_date),
            .time = fromField(chunk.origination_time),
            .timeReference =
                std::uint64_t{chunk.time_reference_high} << 32U | chunk.time_reference_low,
            .umid = std::string(chunk.umid, sizeof chunk.umid),
            .codingHistory = fromField(chunk.coding_history),
        };
    }
}

} // namespace recitar
