#include "analysis/pipeline/batch/opening.h"

#include "analysis/base/error.h"
#include "analysis/base/text.h"
#include "analysis/io/tracks/track_file.h"
#include "analysis/pipeline/album/album.h"
#include "analysis/pipeline/all_settings.h"
#include "analysis/pipeline/faults.h"
#include "analysis/pipeline/presets.h"
#include "analysis/pipeline/project/saved_side.h"
#include "analysis/pitch/trackers.h"

#include <ranges>

namespace fs = std::filesystem;

namespace recitar {
namespace {

/// Points the project at `located`, if that is not empty, and then takes the audio as it is.
void findAudio(SavedSide& saved, const fs::path& path, const fs::path& located,
               const Progress& progress)
{
    saved.side.audioPath = located.empty() ? saved.side.audioPath : located;
    const std::string audio = path.string() + ": its audio, " + saved.side.audioPath.string();
    const AudioState state = checkAudio(saved.side, progress);
    if (state != AudioState::Same && !isProjectPath(path)) {
        throw Error(saved.side.audioPath.string() +
                    (state == AudioState::Missing ? ": is missing"
                                                  : ": has changed since the album was saved") +
                    "; open that side in the window to locate it");
    }
    if (state == AudioState::Missing) {
        throw Error(audio + ", is missing; --audio FILE says where it is");
    }
    if (state == AudioState::Changed) {
        const std::string message = audio + ", has changed since the project was saved";
        if (located.empty()) {
            throw Error(message + "; --audio FILE names the right file, or accepts this one");
        }
        saved.warnings.push_back(message);
    }
}

} // namespace

Settings InputOptions::over(Settings base) const
{
    for (const auto& [name, value] : settings) {
        base.set(settingNamed(name), value);
    }
    return base;
}

std::vector<std::string> warnIfSingerGoesOn(const fs::path& trackPath, double endSeconds,
                                            const LazyAudio& audio, const Settings& settings,
                                            const Progress& progress)
{
    // The tracker needs to hear what leads up to the end. A note's release is no further singing.
    constexpr double leadSeconds = 5;
    constexpr double releaseSeconds = 0.3;
    constexpr double leastSungSeconds = 0.4;
    if (endSeconds + releaseSeconds + leastSungSeconds > audio.seconds()) {
        return {};
    }
    const double from = std::max(endSeconds - leadSeconds, 0.0);
    const auto tail = std::make_shared<const Audio>(
        Audio{.rate = audio.rate,
              .samples = audio.read({audio.sampleAt(from), audio.length}, {}).samples});
    Settings anywhere = settings;
    for (const Setting& setting : allSettings()) {
        if (setting.isTime) {
            anywhere.set(setting, setting.initial);
        }
    }
    const PitchTrack found =
        analysePitch(Recording(tail, anywhere, progress), anywhere, progress).track;
    const double sung = frameTime(
        std::ranges::count_if(found | std::views::drop(frameAt(endSeconds + releaseSeconds - from)),
                              &PitchFrame::voiced));
    if (sung < leastSungSeconds) {
        return {};
    }
    return {trackPath.string() + ": ends at " + formatNumber(endSeconds, 2) + " s, but " +
            formatNumber(sung, 1) + " s of singing seem to follow, which the track leaves silent"};
}

OpenedSide openSide(const fs::path& path, const InputOptions& options, const Progress& progress)
{
    return openSide(isProjectPath(path)
                        ? readSide(path)
                        : SavedSide{{.audioPath = path, .settings = options.over()}},
                    path, options, progress);
}

OpenedSide openSide(SavedSide saved, const fs::path& path, const InputOptions& options,
                    const Progress& progress)
{
    if (isAlbumPath(path)) {
        throw Error(path.string() + ": is an album, which only restore takes, and alone");
    }
    if (options.furtherPitchFiles.size() >= mostVoices) {
        throw Error("a side has no more than " + std::to_string(mostVoices) + " voices");
    }
    Side& side = saved.side;
    if (isProjectPath(path) || !side.audioHash.empty()) {
        findAudio(saved, path, options.audioFile, progress.part(0, 0.2));
    }
    const Settings changed = options.over(side.settings);
    const auto transfer =
        readTransfer(side.audioPath, changed, usualInMemory, progress.part(0.2, 1));
    const LazyAudio& audio = transfer->audio;
    if (!differIn(std::array{sourceFromSetting, sourceToSetting}, changed, side.settings)) {
        saved.warnIfTrackOutlasts(audio.seconds() * changed.number(speedSetting) /
                                  side.settings.number(speedSetting));
    }
    if (!options.pitchFile.empty()) {
        side.voices.resize(1 + options.furtherPitchFiles.size());
        for (Voice& voice : side.voices) {
            voice.track = Voice().track;
        }
    }
    try {
        side = side.with(changed, audio, wowBetween(side.settings, *transfer, progress.quiet()));
    } catch (const Error& error) {
        throw Error(path.string() + ": " + error.what());
    }
    // Times among the options are those of the sound at its new speed already.
    side = side.with(options.over(side.settings));
    for (const auto& [name, text] : options.tags) {
        side.tags[name] = text;
    }

    std::vector<std::string> warnings = transfer->info.warnings;
    if (transfer->info.unusualChannel) {
        warnings.push_back(side.audioPath.string() + ": the music is in " +
                           transfer->info.channelUsed +
                           ", which is used; --channel chooses another");
    } else if (transfer->info.channels > 1 && cleanPreset().matches(side.settings)) {
        // Whoever brings a record's transfer expects one channel, but not with this preset.
        warnings.push_back(side.audioPath.string() +
                           ": is made mono: " + transfer->info.channelUsed + " is used");
    }
    std::ranges::move(saved.warnings, std::back_inserter(warnings));
    const auto read = [&](const fs::path& given) {
        TrackFile file = readTrackFile(given, audio);
        std::ranges::move(file.warnings, std::back_inserter(warnings));
        return file;
    };
    double endSeconds = 0;
    for (std::size_t i = 0; !options.pitchFile.empty() && i < side.voices.size(); ++i) {
        const fs::path& file = i == 0 ? options.pitchFile : options.furtherPitchFiles[i - 1];
        TrackFile whole = read(file);
        endSeconds = std::max(endSeconds, whole.endSeconds);
        PitchTrack& given = whole.track;
        if (given.empty()) {
            throw Error(file.string() + ": holds classes, but no pitch; give it with --labels");
        }
        given.resize(frameCount(audio));
        side.voices[i].track = std::make_shared<const PitchTrack>(std::move(given));
        side.voices[i].pending = false;
    }
    if (!options.pitchFile.empty()) {
        std::ranges::move(warnIfSingerGoesOn(options.pitchFile, endSeconds, audio, side.settings,
                                             progress.quiet()),
                          std::back_inserter(warnings));
    }
    if (!options.labelsFile.empty() && side.pending() && side.voices.size() == 1 &&
        side.settings.is(melodyVoicesSetting, "auto")) {
        // Labels are of one track, and say where it is silent.
        side.settings.set(melodyVoicesSetting, 1);
    }
    std::vector<Label> labels =
        options.labelsFile.empty() ? std::vector<Label>() : read(options.labelsFile).labels;
    if (!options.labelsFile.empty() && labels.empty()) {
        throw Error(options.labelsFile.string() +
                    ": holds a pitch track, not labels; give it with --pitch");
    }
    return {Graph(std::move(side), transfer), std::move(labels), std::move(warnings)};
}

Graph OpenedSide::tracked(const Progress& progress) const
{
    Side side = graph.tracked(progress).side();
    if (!labels.empty()) {
        const auto proposal = graph.ready(output::proposal);
        side.setTrack(
            applyLabels(side.track(), labels,
                        proposal ? proposal->front().candidates : std::span<const Candidates>()));
    }
    return graph.with(std::move(side));
}

Graph OpenedSide::following(std::optional<std::size_t> voice, bool asItsStem,
                            const Progress& progress) const
{
    Side side = graph.side();
    if (!voice && side.voices.size() == 1) {
        // The tracker's first pass is whichever leads.
        side.settings.set(melodyVoicesSetting, 1);
    }
    Graph all = OpenedSide{graph.with(side), labels}.tracked(progress);
    side = all.side();
    if (voice > side.voices.size()) {
        throw Error(side.audioPath.string() + ": has " + counted(std::ssize(side.voices), "voice") +
                    ", so there is no voice " + std::to_string(voice.value_or(0)) +
                    "; --set melody.voices=N looks for that many");
    }
    if (side.voices.size() == 1) {
        return all;
    }
    side.voices = {
        voice ? side.voices.at(*voice - 1)
              : Voice{std::make_shared<const PitchTrack>(leadingTrack(side.tracks())), false}};
    if (!voice || !asItsStem) {
        return all.with(std::move(side));
    }
    Transfer stem = *all.transfer();
    stem.audio = std::make_shared<const Audio>(
        readWhole(all.sound(output::separatedApart.at(*voice - 1)), progress.quiet()));
    stem.key = uniqueKey();
    side.repairs.clear();
    return {std::move(side), std::make_shared<const Transfer>(std::move(stem))};
}

std::vector<fs::path> inputsOf(const fs::path& path, const InputOptions& options)
{
    Side side{.audioPath = path, .settings = options.defaults};
    std::vector<fs::path> files{options.audioFile};
    if (isProjectPath(path)) {
        try {
            side = readSide(path).side;
            std::ranges::copy(side.files(), std::back_inserter(files));
        } catch (const Error&) { // NOLINT(bugprone-empty-catch): opening it tells the cause.
        }
    }
    side.settings = options.over(side.settings);
    std::ranges::copy(side.files(), std::back_inserter(files));
    std::ranges::copy(options.alsoRead, std::back_inserter(files));
    std::ranges::copy(options.furtherPitchFiles, std::back_inserter(files));
    files.insert(files.end(), {path, options.pitchFile, options.labelsFile});
    std::vector<fs::path> distinct;
    std::ranges::copy_if(files, std::back_inserter(distinct), [&](const fs::path& file) {
        return !file.empty() && std::ranges::count(distinct, file) == 0;
    });
    return distinct;
}

} // namespace recitar
