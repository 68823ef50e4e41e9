#include "analysis/io/audio/tags/description_writer.h"

#include "analysis/io/audio/container/assembly.h"
#include "analysis/io/audio/container/bytes.h"
#include "analysis/io/audio/tags/broadcast.h"
#include "analysis/io/audio/tags/cue_points.h"
#include "analysis/io/audio/tags/ixml.h"
#include "analysis/io/audio/tags/tag_library.h"
#include "analysis/io/audio/tags/text_chunks.h"
#include "analysis/io/text/text_file.h"

#include <sndfile.h>

#include <cmath>
#include <utility>

namespace recitar {
namespace {

bool isWave(int container)
{
    return container == SF_FORMAT_WAV || container == SF_FORMAT_RF64;
}

std::string id3Chunk(std::string_view name, const SourceInfo& info, double seconds, bool bigEndian)
{
    // Padded within, since not every reader looks past a pad byte.
    std::string block = renderId3Block(info, seconds);
    return block.empty() ? block : chunkOf(name, block.append(block.size() % 2, '\0'), bigEndian);
}

} // namespace

DescriptionWriter::DescriptionWriter(const SourceInfo& like, Sound sound,
                                     std::string_view historyLine)
    : m_info(asDerivative(like, sound.rate)), m_sound(sound)
{
    std::erase_if(m_info.cues, [&](const CuePoint& cue) {
        return std::llround(cue.fromSeconds * sound.rate) > sound.length;
    });
    updateIxml(m_info, {sound.rate, sound.bits, sound.channels});
    const double seconds = static_cast<double>(sound.length) / sound.rate;
    const BroadcastFields fields = m_info.broadcast.value_or(BroadcastFields());
    if (!isWave(sound.container)) {
        m_info.tags[historyTag] = historyWith(fields.codingHistory, historyLine);
    }
    if (isWave(sound.container)) {
        m_front = broadcastChunk(fields, historyLine);
        m_front += infoChunk(m_info);
        m_back = waveCueChunks(std::exchange(m_info.cues, {}), sound.rate);
        m_back += takeChunk("iXML", false);
        m_back += takeChunk("axml", false);
        m_back += id3Chunk("id3 ", m_info, seconds, false);
    } else if (sound.container == SF_FORMAT_AIFF) {
        m_back = aiffTextChunks(m_info) + aiffMarkerChunk(m_info.cues, sound.rate);
        m_back += takeChunk("iXML", true);
        m_back += id3Chunk("ID3 ", m_info, seconds, true);
    } else if (sound.container == SF_FORMAT_MPEG) {
        m_front = renderId3Block(m_info, seconds);
    } else {
        prepareVorbis();
        if (sound.container == SF_FORMAT_FLAC) {
            prepareFlac();
        }
    }
    for (const auto& chunk : m_info.chunks) {
        m_info.notCarried.push_back(std::string("the chunk ").append(inQuotes(chunk.first)));
    }
}

std::string DescriptionWriter::takeChunk(const std::string& name, bool bigEndian)
{
    const auto chunk = m_info.chunks.extract(name);
    return chunk ? chunkOf(name, chunk.mapped(), bigEndian) : "";
}

void DescriptionWriter::prepareVorbis()
{
    for (const auto& tag : m_info.tags) {
        if (!isVorbisName(tag.first)) {
            m_info.notCarried.push_back(std::string("the tag ").append(inQuotes(tag.first)));
        }
    }
    if (!m_info.id3Frames.empty()) {
        m_info.notCarried.emplace_back("the ID3 frames that are not text");
    }
    if (m_info.cues.size() > mostVorbisChapters) {
        m_info.notCarried.push_back(std::string("the cue points after the first ")
                                        .append(std::to_string(mostVorbisChapters)));
    }
    putChaptersInTags(m_info);
}

void DescriptionWriter::prepareFlac()
{
    constexpr Index comment = 4;
    constexpr Index picture = 6;
    constexpr std::size_t longestBlock = (1 << 24) - 1;
    const auto add = [&](Index type, const std::string& body) {
        m_front += numberField(type, 1) + numberField(std::ssize(body), 3, true) + body;
    };
    std::string tags = renderVorbisComment(m_info);
    while (tags.size() > longestBlock) {
        const auto longest = std::ranges::max_element(
            m_info.tags, {}, [](const auto& tag) { return tag.first.size() + tag.second.size(); });
        m_info.notCarried.push_back(
            std::string("the tag ").append(inQuotes(longest->first)).append(" (over 16 MB)"));
        m_info.tags.erase(longest);
        tags = renderVorbisComment(m_info);
    }
    add(comment, tags);
    for (const CoverPicture& cover : m_info.pictures) {
        if (const std::string body = renderFlacPicture(cover); body.size() <= longestBlock) {
            add(picture, body);
        } else {
            m_info.notCarried.emplace_back("a picture (over 16 MB)");
        }
    }
}

std::vector<std::string> DescriptionWriter::notes() const
{
    std::vector<std::string> notes;
    if (hasBroadcastFields(m_info) && !isWave(m_sound.container)) {
        notes.emplace_back("the Broadcast Wave fields are left out; only WAV and RF64 hold them");
    }
    std::string list;
    for (const std::string& what : m_info.notCarried) {
        list.append(list.empty() ? "not carried over from the source: " : ", ").append(what);
    }
    if (!list.empty()) {
        notes.push_back(list);
    }
    return notes;
}

void DescriptionWriter::write(OutputFile& file) const
{
    if (isWave(m_sound.container)) {
        assembleWave(file, m_front, m_back);
    } else if (m_sound.container == SF_FORMAT_AIFF) {
        assembleAiff(file, m_sound.length, Index{m_sound.channels} * m_sound.bits / 8, m_back);
    } else if (m_sound.container == SF_FORMAT_FLAC) {
        assembleFlac(file, m_front);
    } else if (m_sound.container == SF_FORMAT_MPEG) {
        assembleMp3(file, m_front);
    } else {
        assembleOgg(file, [&](std::string& bytes) { describeOggFile(bytes, m_info); });
    }
}

} // namespace recitar
