#include "analysis/pipeline/export/takes.h"

#include "analysis/base/error.h"
#include "analysis/finish/cut.h"
#include "analysis/finish/loudness.h"
#include "analysis/io/text/text_file.h"

namespace fs = std::filesystem;

namespace recitar {
namespace {

std::vector<std::pair<std::string, SoundName>> stemsOf(TakeContents contents,
                                                       std::span<const Voice> voices)
{
    if (!contents.withStems) {
        return {};
    }
    std::vector<std::pair<std::string, SoundName>> stems{{"voice", output::voiceStem}};
    for (std::size_t i = 0; voices.size() > 1 && i < voices.size(); ++i) {
        if (!voices[i].isInstrument) {
            stems.emplace_back("voice-" + std::to_string(i + 1), output::voiceStemApart.at(i));
        }
    }
    stems.insert(stems.end(),
                 {{"accompaniment", output::accompanimentStem}, {"surface", output::surfaceStem}});
    return stems;
}

/// Leaves room for the rest of a name within the 255 bytes that file systems allow.
constexpr std::size_t longestNote = 80;

/// Without the signs that any common file system refuses, so that the files can be passed on.
std::string fitForName(std::string note)
{
    std::ranges::replace_if(
        note,
        [](char letter) {
            return static_cast<unsigned char>(letter) < ' ' ||
                   std::string_view("/\\:*?\"<>|").find(letter) != std::string_view::npos;
        },
        '_');
    return std::string(trimmed(shortened(trimmed(note), longestNote)));
}

} // namespace

std::vector<Take> takesOfRegions(const fs::path& output, std::span<const Marker> markers,
                                 double seconds)
{
    std::vector<Take> takes;
    for (const Marker& marker : markers) {
        if (std::min(marker.toSeconds, seconds) - marker.fromSeconds >= 0.001) {
            takes.push_back(
                {.region = marker, .tags = {{"track", std::to_string(takes.size() + 1)}}});
        }
    }
    if (takes.empty()) {
        throw Error("no region of the recording is marked, so there is nothing to write");
    }
    const std::size_t digits = std::max<std::size_t>(std::to_string(takes.size()).size(), 2);
    for (Take& take : takes) {
        const std::string& number = take.tags["track"];
        const std::string note = fitForName(take.region->note);
        std::string name = output.stem().string() + '-';
        name.append(digits - number.size(), '0').append(number);
        name.append(note.empty() ? "" : "-").append(note).append(output.extension().string());
        take.path = output.parent_path() / name;
        if (!trimmed(take.region->note).empty()) {
            take.tags["title"] = take.region->note;
        }
    }
    return takes;
}

std::vector<fs::path> pathsOf(std::span<const Take> takes, TakeContents contents,
                              std::span<const Voice> voices)
{
    std::vector<fs::path> paths;
    for (const Take& take : takes) {
        for (const auto& stem : stemsOf(contents, voices)) {
            paths.push_back(
                fs::path(take.path).replace_extension(stem.first + take.path.extension().string()));
        }
        if (contents.withSound) {
            paths.push_back(take.path);
        }
    }
    return paths;
}

Notes exportTakes(const Graph& graph, std::span<const Take> takes, TakeContents contents,
                  const Progress& progress)
{
    Notes notes;
    for (Index done = 0; const Take& take : takes) {
        Side side = graph.side();
        if (take.region) {
            side.settings =
                withCut(side.settings, take.region->fromSeconds, take.region->toSeconds);
        }
        const Graph cut = graph.with(std::move(side));
        const std::vector<fs::path> paths = pathsOf({&take, 1}, contents, cut.side().voices);
        std::vector<ExportFile> files;
        for (const auto& [name, stem] : stemsOf(contents, cut.side().voices)) {
            files.push_back({paths[files.size()], cut.sound(stem, progress.quiet()), true});
        }
        if (contents.withSound || !cut.settings().is(loudnessSetting, "off")) {
            files.push_back(
                {contents.withSound ? take.path : "", cut.sound(contents.sound, progress.quiet())});
        }
        std::ranges::move(exportSounds(files, withTags(cut.info(), take.tags), cut.settings(),
                                       progress.share({done, done + 1}, {0, std::ssize(takes)})),
                          std::back_inserter(notes));
        ++done;
    }
    return notes;
}

} // namespace recitar
