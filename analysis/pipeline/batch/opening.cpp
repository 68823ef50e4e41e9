#include "analysis/pipeline/batch/opening.h"

#include "analysis/base/error.h"
#include "analysis/io/tracks/track_file.h"
#include "analysis/pipeline/all_settings.h"
#include "analysis/pipeline/faults.h"
#include "analysis/pipeline/presets.h"
#include "analysis/pipeline/project/saved_side.h"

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

OpenedSide openSide(const fs::path& path, const InputOptions& options, const Progress& progress)
{
    SavedSide saved{{.audioPath = path, .settings = options.over()}};
    Side& side = saved.side;
    if (isProjectPath(path)) {
        saved = readSide(path);
        findAudio(saved, path, options.audioFile, progress.part(0, 0.2));
    }
    const Settings changed = options.over(side.settings);
    const auto transfer = readTransfer(side.audioPath, changed, progress.part(0.2, 1));
    const Audio& audio = *transfer->audio;
    saved.warnIfTrackOutlasts(audio.seconds() * changed.number(speedSetting) /
                              side.settings.number(speedSetting));
    if (!options.pitchFile.empty()) {
        side.setTrack({});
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
    if (!options.pitchFile.empty()) {
        PitchTrack given = read(options.pitchFile).track;
        if (given.empty()) {
            throw Error(options.pitchFile.string() +
                        ": holds classes, but no pitch; give it with --labels");
        }
        given.resize(frameCount(audio));
        side.setTrack(std::move(given));
        side.voices.front().pending = false;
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
        side.setTrack(applyLabels(side.track(), labels,
                                  proposal ? proposal->candidates : std::span<const Candidates>()));
    }
    return graph.with(std::move(side));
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
    files.insert(files.end(), {path, options.pitchFile, options.labelsFile});
    std::vector<fs::path> distinct;
    std::ranges::copy_if(files, std::back_inserter(distinct), [&](const fs::path& file) {
        return !file.empty() && std::ranges::count(distinct, file) == 0;
    });
    return distinct;
}

} // namespace recitar
