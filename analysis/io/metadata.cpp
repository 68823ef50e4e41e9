#include "analysis/io/metadata.h"

#include "analysis/io/text_file.h"

#include <array>
#include <cstring>

namespace recitar {
namespace {

struct Tag {
    const char* name;
    int code;
};

constexpr std::array tags{
    Tag{"title", SF_STR_TITLE},     Tag{"artist", SF_STR_ARTIST},
    Tag{"album", SF_STR_ALBUM},     Tag{"date", SF_STR_DATE},
    Tag{"genre", SF_STR_GENRE},     Tag{"track", SF_STR_TRACKNUMBER},
    Tag{"comment", SF_STR_COMMENT}, Tag{"copyright", SF_STR_COPYRIGHT},
    Tag{"license", SF_STR_LICENSE},
};

/// libsndfile keeps less than 16 KiB of coding history.
constexpr std::size_t longestHistory = 16000;
using BroadcastChunk = SF_BROADCAST_INFO_VAR(longestHistory);

/// A field is padded with zeros, but has none if it is full.
std::string fromField(std::span<const char> field)
{
    return {field.data(), strnlen(field.data(), field.size())};
}

void toField(std::span<char> field, const std::string& text)
{
    text.copy(field.data(), field.size());
}

} // namespace

bool isKnownTag(std::string_view name)
{
    return std::ranges::any_of(tags, [&](const Tag& tag) { return name == tag.name; });
}

void readMetadata(SNDFILE* file, SourceInfo& info)
{
    for (const Tag& tag : tags) {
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

bool writeMetadata(SNDFILE* file, const SourceInfo& info, const std::string& historyLine)
{
    for (const Tag& tag : tags) {
        if (const auto found = info.tags.find(tag.name); found != info.tags.end()) {
            sf_set_string(file, tag.code, found->second.c_str());
        }
    }
    if (!info.broadcast) {
        return true;
    }
    const BroadcastFields& fields = *info.broadcast;
    BroadcastChunk chunk{};
    toField(chunk.description, fields.description);
    toField(chunk.originator, fields.originator);
    toField(chunk.originator_reference, fields.originatorReference);
    toField(chunk.origination_date, fields.date);
    toField(chunk.origination_time, fields.time);
    toField(chunk.umid, fields.umid);
    chunk.time_reference_low = static_cast<std::uint32_t>(fields.timeReference);
    chunk.time_reference_high = static_cast<std::uint32_t>(fields.timeReference >> 32U);
    // The standard has no way to say "not measured" but this value.
    chunk.loudness_value = chunk.loudness_range = chunk.max_true_peak_level =
        chunk.max_momentary_loudness = chunk.max_shortterm_loudness = 0x7FFF;

    const std::string line = historyLine.substr(0, longestHistory / 8) + "\r\n";
    std::string history = fields.codingHistory.substr(0, longestHistory - line.size() - 3);
    if (!history.empty() && !history.ends_with('\n')) {
        history += "\r\n";
    }
    history += line;
    toField(chunk.coding_history, history);
    chunk.coding_history_size = static_cast<std::uint32_t>(history.size());
    return sf_command(file, SFC_SET_BROADCAST_INFO, &chunk, sizeof chunk) == SF_TRUE;
}

} // namespace recitar
