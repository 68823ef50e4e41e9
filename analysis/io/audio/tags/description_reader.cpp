#include "analysis/io/audio/tags/description_reader.h"

#include "analysis/io/audio/audio_header.h"
#include "analysis/io/audio/container/chunks.h"
#include "analysis/io/audio/tags/broadcast.h"
#include "analysis/io/audio/tags/cue_points.h"
#include "analysis/io/audio/tags/ixml.h"
#include "analysis/io/audio/tags/tag_library.h"
#include "analysis/io/audio/tags/tag_names.h"
#include "analysis/io/audio/tags/text_chunks.h"
#include "analysis/io/text/text_file.h"

#include <array>
#include <fstream>

namespace recitar {
namespace {

/// The most that ID3 can hold.
constexpr Index longestDescription = 1 << 28;

/// They hold the sound, its format, a picture of its waveform or nothing, and an export has its
/// own.
constexpr auto soundChunks = std::to_array<std::string_view>(
    {"fmt ", "data", "fact", "ds64", "junk", "pad ", "fllr", "filr", "peak", "levl",
     "minf", "elm1", "elmo", "ovwf", "dgda", "comm", "ssnd", "fver", "chan", "flac",
     "riff", "rf64", "desc", "kuki", "pakt", "free", "info", "summ", "ovvw"});

/// The bodies of a file's other chunks by name, where a list goes by the word at its start.
class DescribingChunks {
public:
    explicit DescribingChunks(std::istream& file) : m_bytes(file)
    {
        const AudioHeader header = readAudioHeader(file);
        forEachChunk(m_bytes, [&](Chunk& chunk) {
            if (header.dataOffset >= chunk.offset &&
                (chunk.name == "data" || chunk.name == "SSND")) {
                chunk.size = header.dataOffset + header.presentBytes - chunk.offset;
            }
            add(chunk);
        });
    }

    bool has(const std::string& name) const { return m_chunks.contains(name); }

    /// Reads them, and forgets that they are there.
    std::vector<std::string> take(const std::string& name)
    {
        std::vector<std::string> bodies;
        if (const auto found = m_chunks.extract(name)) {
            for (const Chunk& chunk : found.mapped()) {
                bodies.push_back(m_bytes.text(chunk.offset, chunk.size));
            }
        }
        return bodies;
    }

    std::string takeJoined(const std::string& name)
    {
        std::string joined;
        for (const std::string& body : take(name)) {
            joined += body;
        }
        return joined;
    }

    std::vector<std::string> names() const
    {
        std::vector<std::string> names;
        std::ranges::transform(m_chunks, std::back_inserter(names),
                               [](const auto& each) { return each.first; });
        return names;
    }

private:
    void add(Chunk chunk)
    {
        const bool whole = chunk.size <= m_bytes.size() - chunk.offset;
        chunk.size = std::min({chunk.size, m_bytes.size() - chunk.offset, longestDescription});
        if (chunk.name == "LIST" && chunk.size >= 4) {
            chunk = {m_bytes.text(chunk.offset, 4), chunk.offset + 4, chunk.size - 4};
        } else if (!whole ||
                   std::ranges::find(soundChunks, lowerCase(chunk.name)) != soundChunks.end()) {
            return;
        }
        if (chunk.size > 0 && std::ranges::all_of(chunk.name, [](char letter) {
                return letter >= ' ' && letter <= '~';
            })) {
            m_chunks[chunk.name == "ID3 " ? "id3 " : chunk.name].push_back(chunk);
        }
    }

    FileBytes m_bytes;
    std::map<std::string, std::vector<Chunk>> m_chunks;
};

/// Markers are exact, where ID3's chapters of the same points have lengths and whole labels.
void useMarkers(std::vector<CuePoint> markers, std::vector<CuePoint>& chapters)
{
    constexpr double millisecond = 0.001;
    if (std::ranges::equal(markers, chapters, [&](const CuePoint& one, const CuePoint& other) {
            return std::abs(one.fromSeconds - other.fromSeconds) < millisecond;
        })) {
        for (std::size_t i = 0; i < markers.size(); ++i) {
            const double from = markers[i].fromSeconds;
            const double to = chapters[i].isRegion() ? std::max(chapters[i].toSeconds, from) : from;
            markers[i] = {{from, to, chapters[i].note}, chapters[i].comment};
        }
    }
    if (!markers.empty()) {
        chapters = std::move(markers);
    }
}

void readChunks(DescribingChunks& chunks, bool bigEndian, int rate, SourceInfo& info)
{
    // ID3 comes first, for it says how its text is coded.
    for (const std::string& body : chunks.take("id3 ")) {
        readId3Block(body, info);
    }
    for (const std::string& body : chunks.take("INFO")) {
        readInfoList(body, bigEndian, info);
    }
    for (const std::string& body : chunks.take("bext")) {
        readBroadcastChunk(body, info);
    }
    // Beside a table of channels, the XML describes channels that an export does not have.
    for (const std::string name : {"iXML", "axml"}) {
        if (chunks.has(name) && (name == "iXML" || !chunks.has("chna"))) {
            info.chunks[name] = chunks.take(name).front();
        }
    }
    const std::string labels = chunks.takeJoined("adtl");
    for (const std::string& body : chunks.take("cue ")) {
        if (auto cues = parseWaveCues(body, labels, bigEndian, rate); !cues.empty()) {
            info.cues = std::move(cues);
        }
    }
    useMarkers(parseAiffMarkers(chunks.takeJoined("MARK"), rate), info.cues);
    if (const std::string sheet = chunks.takeJoined("CUES"); info.cues.empty()) {
        info.cues = parseFlacCueSheet(sheet, rate);
    }
    for (const std::string& name : chunks.names()) {
        if (isAiffText(name)) {
            readAiffText(name, chunks.take(name), info);
        } else {
            info.notCarried.push_back(std::string("the chunk ").append(inQuotes(trimmed(name))));
        }
    }
}

} // namespace

bool readDescription(const std::filesystem::path& path, int rate, SourceInfo& info)
{
    SourceInfo decoded;
    std::swap(decoded.tags, info.tags);
    std::swap(decoded.pictures, info.pictures);
    std::swap(decoded.cues, info.cues);
    std::swap(decoded.notCarried, info.notCarried);

    std::ifstream file(path, std::ios::binary);
    const FileBytes bytes(file);
    const ChunkFamily family = chunkFamilyOf(bytes);
    const bool known = family == ChunkFamily::None || family == ChunkFamily::Flac
                           ? readTaggedFile(path, info)
                           : family == ChunkFamily::Wave || family == ChunkFamily::Aiff;
    DescribingChunks chunks(file);
    readChunks(chunks, isBigEndian(bytes), rate, info);
    takeChaptersFromTags(info);
    // FFmpeg would repeat the Broadcast Wave fields as tags.
    if (!info.broadcast) {
        fillDescription(info, decoded);
    }
    takeHistoryFromTags(info);
    addSyncPoints(info, rate);
    std::ranges::stable_sort(info.cues, {}, &CuePoint::fromSeconds);
    if (info.cues.size() > mostMarkers) {
        info.cues.resize(mostMarkers);
        info.notCarried.push_back(
            std::string("the cue points after the first ").append(std::to_string(mostMarkers)));
    }
    return known;
}

} // namespace recitar
