// The released ways to read and write audio and projects.
#include "analysis/pipeline/all_settings.h"
#include "analysis/pipeline/export.h"
#include "analysis/pipeline/export/takes.h"
#include "analysis/pipeline/project/project_text.h"
#include "analysis/pipeline/project/saved_side.h"
#include "analysis/pipeline/stem_files.h"
#include "analysis/pipeline/steps/table.h"

namespace fs = std::filesystem;

namespace recitar {
namespace {

SavedSide savedSideOf(const Project& project)
{
    const Voice voice{std::make_shared<const PitchTrack>(project.track),
                      project.track.empty() || project.trackPending};
    return {{project.audioPath,
             project.audioHash,
             project.settings,
             {voice},
             project.repairs,
             project.markers,
             project.tags,
             project.comparison},
            project.view};
}

Project projectOf(const SavedSide& saved)
{
    const Side& side = saved.side;
    return {side.audioPath, side.audioHash, side.settings,
            side.track(),   saved.warnings, saved.newerSettings,
            side.markers,   saved.view,     side.comparison,
            side.repairs,   side.tags,      side.pending() && !side.track().empty()};
}

/// Nothing is known of how the sound was made, so its history names every setting.
Notes writeAny(const fs::path& path, const LazyAudio& audio, std::optional<double> peak,
               const SourceInfo& like, const Settings& settings, const Progress& progress)
{
    std::vector<Setting> before = allSettings();
    std::erase_if(before, [](const Setting& setting) { return setting.stage == Stage::Export; });
    return exportSounds(
        {{path, {audio, like.processing + historyOfSettings(before, settings)}, false, peak}}, like,
        settings, progress);
}

} // namespace

Source readAudio(const fs::path& path, const Settings& settings, const Progress& progress)
{
    return readSource(path, settings, progress,
                      [&](int fileRate) { return workingRate(fileRate, settings); });
}

std::vector<std::string> writeAudio(const fs::path& path, const Audio& audio,
                                    const SourceInfo& like, const Settings& settings,
                                    const Progress& progress)
{
    return writeAny(path, {audio.rate, audio.size(), readerOf(audio.samples)}, {}, like, settings,
                    progress);
}

std::vector<std::string> writeLazyAudio(const fs::path& path, const LazyAudio& audio, double peak,
                                        const SourceInfo& like, const Settings& settings,
                                        const Progress& progress)
{
    return writeAny(path, audio, peak, like, settings, progress);
}

std::vector<fs::path> stemPaths(const fs::path& output)
{
    return pathsOf(std::array{Take{output}}, {.withSound = false, .withStems = true});
}

std::vector<std::string> writeStems(const fs::path& output, bool withMix, const Renderer& renderer,
                                    const Audio& /*input*/, const SourceInfo& like,
                                    const Settings& settings, const Progress& progress)
{
    const Graph& graph = graphOf(renderer);
    std::vector<ExportFile> files;
    const std::vector<fs::path> paths = stemPaths(output);
    for (const SoundName& stem :
         {output::voiceStem, output::accompanimentStem, output::surfaceStem}) {
        files.push_back({paths[files.size()], graph.sound(stem), true});
    }
    files.push_back({withMix ? output : "", graph.sound(output::restored)});
    files.back().sound.history.replace(0, output::restored.holds.size(), like.processing);
    return exportSounds(files, like, settings, progress);
}

Project parseProject(std::string_view text, const fs::path& folder)
{
    return projectOf(parseSide(text, folder));
}

std::string projectAsJson(const Project& project, const fs::path& folder)
{
    return sideAsJson(savedSideOf(project), folder);
}

Project readProject(const fs::path& path)
{
    return projectOf(readSide(path));
}

void writeProject(const fs::path& path, const Project& project)
{
    writeSide(path, savedSideOf(project));
}

AudioState checkAudio(const Project& project, const Progress& progress)
{
    return checkAudio(Side{project.audioPath, project.audioHash}, progress);
}

void warnIfTrackOutlasts(Project& project, double seconds)
{
    SavedSide saved = savedSideOf(project);
    saved.warnIfTrackOutlasts(seconds);
    std::ranges::move(saved.warnings, std::back_inserter(project.warnings));
}

} // namespace recitar
