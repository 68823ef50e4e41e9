#include "analysis/pipeline/export/takes.h"

#include "analysis/base/error.h"
#include "analysis/finish/cut.h"
#include "analysis/finish/loudness.h"
#include "analysis/io/output_file.h"
#include "analysis/io/text/text_file.h"
#include "analysis/io/tracks/cue_sheet.h"
#include "analysis/pipeline/export/report.h"
#include "analysis/pipeline/project/saved_side.h"

namespace fs = std::filesystem;

namespace recitar {
namespace {

std::vector<std::pair<std::string, SoundName>> stemsOf(const TakeContents& contents,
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

fs::path reportPathOf(const Take& take)
{
    return fs::path(take.path).replace_extension(".report.txt");
}

fs::path stemPathOf(const Take& take, const std::string& stem)
{
    return fs::path(take.path).replace_extension(stem + take.path.extension().string());
}

Graph cutTo(const Take& take, const Graph& graph)
{
    Side side = graph.side();
    if (take.region) {
        side.settings = withCut(side.settings, take.region->fromSeconds, take.region->toSeconds);
    }
    return graph.with(std::move(side));
}

/// A track for each take. One file of a side has a track for each song that is marked in it.
std::vector<CueTrack> cueTracksOf(const Graph& graph, std::span<const Take> takes,
                                  const TakeContents& contents, const Progress& progress)
{
    std::vector<CueTrack> tracks;
    SourceInfo info = graph.info();
    for (const Take& take : takes) {
        tracks.push_back(
            {take.path.filename().string(), 0, withTags({.tags = info.tags}, take.tags).tags});
    }
    if (takes.size() == 1 && !takes.front().region) {
        info.cues.clear();
        for (const Song& song :
             songsMarked(graph.side().markers, graph.recorded().seconds()).songs) {
            info.cues.push_back({song.span});
        }
        const CueTrack whole = tracks.front();
        for (bool first = true;
             const CuePoint& song :
             infoOf(graph.sound(contents.sound, progress), info, graph.settings()).cues) {
            CueTrack& track =
                std::exchange(first, false) ? tracks.front() : tracks.emplace_back(whole);
            track.seconds = song.fromSeconds;
            track.tags["title"] = song.note;
        }
    }
    return tracks;
}

} // namespace

std::vector<Setting> takeSettings()
{
    return {albumGainSetting, reportSetting, cueSheetSetting};
}

std::vector<Take> takesOfSongs(const fs::path& output, std::span<const Song> songs)
{
    if (songs.empty()) {
        throw Error("no region of the recording is marked, so there is nothing to write");
    }
    std::vector<Take> takes;
    for (const auto& [span, tags] : songs) {
        const std::string note = fitForName(span.note);
        std::string name =
            output.stem().string() + '-' + numberForName(takes.size() + 1, songs.size());
        name.append(note.empty() ? "" : "-").append(note).append(output.extension().string());
        Take& take = takes.emplace_back(Take{output.parent_path() / name, span, tags});
        take.tags["track"] = std::to_string(takes.size());
        if (!trimmed(span.note).empty()) {
            take.tags["title"] = span.note;
        }
    }
    return takes;
}

TakeContents TakeContents::under(const Settings& settings, const fs::path& output) const
{
    TakeContents contents = *this;
    contents.withReport = settings.isOn(reportSetting);
    if (settings.isOn(cueSheetSetting) && withSound && !output.empty()) {
        contents.cueSheet = fs::path(output).replace_extension(".cue");
    }
    return contents;
}

std::vector<fs::path> pathsOf(std::span<const Take> takes, const TakeContents& contents,
                              std::span<const Voice> voices)
{
    std::vector<fs::path> paths;
    if (!contents.cueSheet.empty()) {
        paths.push_back(contents.cueSheet);
    }
    for (const Take& take : takes) {
        if (contents.withReport) {
            paths.push_back(reportPathOf(take));
        }
        for (const auto& stem : stemsOf(contents, voices)) {
            paths.push_back(stemPathOf(take, stem.first));
        }
        if (contents.withSound) {
            paths.push_back(take.path);
        }
    }
    return paths;
}

RenderedExport renderTake(const Graph& graph, const Take& take, const TakeContents& contents,
                          const Progress& progress)
{
    const Graph cut = cutTo(take, graph);
    std::vector<ExportFile> files;
    for (const auto& [name, stem] : stemsOf(contents, cut.side().voices)) {
        files.push_back({stemPathOf(take, name), cut.sound(stem, progress.quiet()), true});
    }
    if (contents.withSound || !cut.settings().is(loudnessSetting, "off")) {
        files.push_back({take.path, cut.sound(contents.sound, progress.quiet())});
    }
    for (ExportFile& file : files) {
        file.leftAlone =
            contents.leftAlone.contains(file.path) || (!file.isPart && !contents.withSound);
    }
    return renderExport(files, withTags(cut.info(), take.tags), cut.settings(), progress);
}

Notes ExportRun::add(const Graph& graph, std::span<const Take> takes, const TakeContents& contents,
                     const Progress& progress)
{
    const bool waits = graph.settings().isOn(albumGainSetting);
    const std::string sha =
        contents.withReport ? sha256OfFile(graph.side().audioPath, progress.quiet()) : "";
    Notes notes;
    Batch own;
    Batch& batch = waits ? m_waiting : own;
    const auto addText = [&](const fs::path& path, const std::string& text) {
        if (!contents.leftAlone.contains(path)) {
            batch.texts[path] = text;
        }
    };
    if (waits && !batch.exports.empty() &&
        differIn(
            together({loudnessSettings(), std::array{normaliseSetting, exportChannelsSetting}}),
            graph.settings(), batch.exports.front().settings)) {
        throw Error(takes.front().path.string() + ": cannot share one gain with " +
                    batch.exports.front().files.front().path.string() +
                    ", because their settings for the level or the channels differ");
    }
    for (Index done = 0; const Take& take : takes) {
        const Progress step = progress.share({done, done + 1}, {0, std::ssize(takes)});
        RenderedExport made = renderTake(graph, take, contents, step.part(0, 0.85));
        if (waits && !m_spool) {
            m_spool.emplace(take.path);
        }
        for (RenderedFile& file : made.files) {
            file.audio = waits && m_spool ? m_spool->keep(file.audio, step.quiet()) : file.audio;
        }
        batch.exports.push_back(std::move(made));
        if (contents.withReport) {
            addText(reportPathOf(take),
                    reportOn(
                        cutTo(take, graph), contents.withSound ? contents.sound : output::voiceStem,
                        pathsOf({&take, 1},
                                {.withSound = contents.withSound, .withStems = contents.withStems},
                                graph.side().voices),
                        sha, step.quiet()));
        }
        if (++done == std::ssize(takes) && !contents.cueSheet.empty()) {
            const std::vector<CueTrack> tracks = cueTracksOf(graph, takes, contents, step.quiet());
            addText(contents.cueSheet, cueSheetOf(tracks));
            if (tracks.size() > mostCueTracks) {
                notes.push_back(contents.cueSheet.string() +
                                ": has more than 99 tracks, which not every program reads");
            }
        }
        std::ranges::move(std::exchange(own, {}).write(step.part(0.85, 1)),
                          std::back_inserter(notes));
    }
    return notes;
}

Notes ExportRun::Batch::write(const Progress& progress) const
{
    Notes notes = writeExports(exports, progress);
    for (const auto& [path, text] : texts) {
        writeTextFile(path, text);
    }
    return notes;
}

Notes exportTakes(const Graph& graph, std::span<const Take> takes, const TakeContents& contents,
                  const Progress& progress)
{
    ExportRun run;
    const double share = graph.settings().isOn(albumGainSetting) ? 0.8 : 1;
    Notes notes = run.add(graph, takes, contents, progress.part(0, share));
    std::ranges::move(run.finish(progress.part(share, 1)), std::back_inserter(notes));
    return notes;
}

} // namespace recitar
