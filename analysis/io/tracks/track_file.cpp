#include "analysis/io/tracks/track_file.h"

#include "analysis/base/error.h"
#include "analysis/base/text.h"
#include "analysis/io/output_file.h"
#include "analysis/io/text/text_file.h"
#include "analysis/io/tracks/assumptions.h"
#include "analysis/io/tracks/praat_text.h"
#include "analysis/io/tracks/track_table.h"

namespace fs = std::filesystem;

namespace recitar {
namespace {

/// Times in another unit, or of another recording, show as a file that goes on after the audio.
void noteEnd(TrackFile& file, double lastSeconds, const LazyAudio& audio)
{
    constexpr double slackSeconds = 0.25;
    file.endSeconds = lastSeconds;
    if (lastSeconds > audio.seconds() + slackSeconds) {
        file.warnings.push_back("goes on to " + formatNumber(lastSeconds, 2) +
                                " s, but the audio ends at " + formatNumber(audio.seconds(), 2) +
                                " s");
    }
}

TrackFile fromPoints(const std::vector<PitchPoint>& points, bool pitchTier, const LazyAudio& audio)
{
    TrackFile file;
    file.track = trackFromPoints(points, spacingToJoinBy(points, pitchTier, file.warnings), audio);
    noteEnd(file, points.empty() ? 0 : points.back().seconds, audio);
    return file;
}

/// The classes are those of the first tier, or else of a tier that holds nothing but classes.
TrackFile fromTiers(std::span<const std::vector<Annotation>> tiers, const std::string& kind,
                    const LazyAudio& audio)
{
    std::string cause;
    for (const auto& tier : tiers) {
        NamedClasses found = classesAmong(tier);
        if (found.labels.empty() || (!found.warning.empty() && &tier != tiers.data())) {
            cause = cause.empty() ? found.warning : cause;
            continue;
        }
        TrackFile file{.labels = std::move(found.labels)};
        if (!found.warning.empty()) {
            file.warnings.push_back(found.warning + ", and left out");
        }
        noteEnd(file, std::ranges::max(file.labels, {}, &Label::toSeconds).toSeconds, audio);
        return file;
    }
    throw Error("holds " + kind + " with neither pitch nor classes: " +
                (cause.empty() ? "no span is labelled voiced, unvoiced or silent" : cause));
}

TrackFile fromTable(std::string_view text, TableLayout layout, const LazyAudio& audio)
{
    Warnings assumed;
    if (!layout.assumed.empty()) {
        assumed.push_back(layout.assumed);
    }
    layout.secondsPerUnit = secondsPerUnitOf(timesIn(text, layout), layout, audio, assumed);
    const bool spans = layout.end >= 0 || layout.duration >= 0;
    TrackFile file;
    if (layout.pitch < 0 || (spans && holdsRegions(text, layout))) {
        const std::vector<Annotation> annotations = parseLabelTable(text, layout);
        file = fromTiers({&annotations, 1}, "labels", audio);
    } else if (spans) {
        const std::vector<ListedNote> notes = parseNoteTable(text, layout);
        file.track = trackFromNotes(notes, audio, assumed);
        noteEnd(file, std::ranges::max(notes, {}, &ListedNote::endSeconds).endSeconds, audio);
    } else {
        std::vector<PitchPoint> points = parsePitchTable(text, layout);
        if (layout.voicing < 0 || layout.freeLabels) {
            silenceDoubtfulPoints(points, assumed);
        }
        file = fromPoints(points, false, audio);
    }
    file.warnings.insert(file.warnings.begin(), assumed.begin(), assumed.end());
    return file;
}

} // namespace

TrackFormat trackFormatOf(const fs::path& path)
{
    const std::map<std::string, TrackFormat> formats{{".csv", TrackFormat::Csv},
                                                     {".pitchtier", TrackFormat::PitchTier},
                                                     {".textgrid", TrackFormat::TextGrid},
                                                     {".txt", TrackFormat::Labels}};
    const auto found = formats.find(extensionOf(path));
    if (found == formats.end()) {
        throw UsageError(
            path.string() +
            ": the name of a track file must end in .csv, .PitchTier, .TextGrid or .txt");
    }
    return found->second;
}

void writeTrack(const fs::path& path, const PitchTrack& track, double seconds,
                std::optional<TrackFormat> format)
{
    switch (format ? *format : trackFormatOf(path)) {
    case TrackFormat::Csv:
        return writeTextFile(path, trackAsCsv(track));
    case TrackFormat::TonyCsv:
        return writeTextFile(path, trackAsTonyCsv(track));
    case TrackFormat::PitchTier:
        return writeTextFile(path, trackAsPitchTier(track, seconds));
    case TrackFormat::TextGrid:
        return writeTextFile(path, trackAsTextGrid(track, seconds));
    case TrackFormat::Labels:
        return writeTextFile(path, trackAsAudacityLabels(track, seconds));
    }
}

TrackFile parseTrackFile(std::string_view text, const LazyAudio& audio)
{
    if (isPraatText(text)) {
        const PraatObject object = parsePraat(text);
        return object.isTextGrid ? fromTiers(object.tiers, "a TextGrid", audio)
                                 : fromPoints(object.points, true, audio);
    }
    return fromTable(text, layoutOf(text), audio);
}

TrackFile readTrackFile(const fs::path& path, const LazyAudio& audio)
{
    const std::string text = readTextFile(path);
    const std::string name = path.string() + ": ";
    try {
        TrackFile file = parseTrackFile(text, audio);
        for (std::string& warning : file.warnings) {
            warning.insert(0, name);
        }
        return file;
    } catch (const Error& error) {
        throw Error(name + error.what());
    } catch (const std::bad_alloc&) {
        throw Error(name + "is too long for the memory that is free");
    }
}

PitchTrack readTrack(const fs::path& path, const LazyAudio& audio)
{
    TrackFile file = readTrackFile(path, audio);
    if (file.track.empty()) {
        throw Error(path.string() + ": holds classes, but no pitch");
    }
    return std::move(file.track);
}

} // namespace recitar
