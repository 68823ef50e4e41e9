#include "analysis/pipeline/batch/restore_files.h"

#include "analysis/base/error.h"
#include "analysis/base/versions.h"
#include "analysis/finish/cut.h"
#include "analysis/finish/horn/settings.h"
#include "analysis/finish/remaster/tone.h"
#include "analysis/io/output_file.h"
#include "analysis/io/tracks/marker_file.h"
#include "analysis/pipeline/batch/batch_run.h"
#include "analysis/pipeline/batch/opening.h"
#include "analysis/pipeline/export/takes.h"
#include "analysis/pipeline/presets.h"
#include "analysis/pipeline/project/saved_side.h"

#include <ranges>

namespace fs = std::filesystem;

namespace recitar {
namespace {

constexpr std::string_view noSingerNote =
    ": no singer was found, so the voice is silent; --accompaniment 0 keeps the music, --preset "
    "\"Clean recording\" follows an instrument, and --set melody.sensitivity=2 finds a faint voice";

TakeContents contentsOf(const RestoreOptions& options)
{
    return {.withStems = options.stems};
}

/// The item's output, or else the regions that `options` name, or else those among `own`.
std::vector<Take> takesOf(const BatchItem& item, const RestoreOptions& options,
                          const std::vector<Marker>& own, double seconds)
{
    const bool given = !options.regionsFile.empty();
    if (!given && !options.regions) {
        return {{item.output}};
    }
    const std::vector<Marker> markers = given ? readMarkers(options.regionsFile) : own;
    try {
        return takesOfRegions(item.output, markers, seconds);
    } catch (const Error& error) {
        throw Error((given ? options.regionsFile : item.input).string() + ": " + error.what());
    }
}

/// As far as they are known before the audio is read.
std::vector<fs::path> outputsOf(const BatchItem& item, const RestoreOptions& options)
{
    const bool marked = options.regions && isProjectPath(item.input);
    return pathsOf(takesOf(item, options,
                           marked ? readSide(item.input).side.markers : std::vector<Marker>(),
                           INFINITY),
                   contentsOf(options));
}

bool isPresent(const fs::path& path)
{
    std::error_code error;
    return fs::is_regular_file(path, error);
}

BatchOutcome restoreItem(const BatchItem& item, const InputFiles& inputs, RestoreOptions options,
                         bool skipExisting, const Progress& progress)
{
    const std::vector<fs::path> outputs = outputsOf(item, options);
    for (const fs::path& output : outputs) {
        inputs.protect(output);
    }
    if (skipExisting && std::ranges::all_of(outputs, isPresent)) {
        return {BatchOutcome::State::Skipped};
    }
    // Without the file that is written last, the others are those of an interrupted run.
    options.replace = options.replace || (skipExisting && !isPresent(outputs.back()));
    BatchOutcome outcome{BatchOutcome::State::Restored,
                         restoreFile(item.input, item.output, options, progress)};
    outcome.foundNoSinger = std::ranges::any_of(
        outcome.messages, [](const std::string& note) { return note.ends_with(noSingerNote); });
    return outcome;
}

/// With all the files that the options protect among those that were read.
InputOptions guarded(const RestoreOptions& options)
{
    InputOptions input = options.input;
    std::ranges::copy(options.alsoProtected, std::back_inserter(input.alsoRead));
    input.alsoRead.push_back(options.regionsFile);
    return input;
}

} // namespace

std::vector<std::string> restoreFile(const fs::path& path, const fs::path& output,
                                     const RestoreOptions& options, const Progress& progress)
{
    const std::vector<fs::path> inputs = inputsOf(path, guarded(options));
    const auto checkOutputs = [&](const std::vector<fs::path>& outputs) {
        for (const fs::path& each : outputs | std::views::reverse) {
            checkOutput(each, inputs, options.replace);
        }
    };
    checkAudioOutput(output, options.input.over());
    if (!options.regions && options.regionsFile.empty()) {
        checkOutputs(outputsOf({path, output}, options));
    }
    const OpenedSide opened = openSide(path, options.input, progress.part(0, 0.05));
    const Graph& graph = opened.graph;
    checkAudioOutput(output, graph.audio().rate, graph.settings());
    const std::vector<Take> takes =
        takesOf({path, output}, options, graph.side().markers, graph.audio().seconds());
    if (!takes.front().region && !cutIsAutomatic(graph.settings())) {
        try {
            graph.value(output::cut);
        } catch (const Error& error) {
            throw Error(path.string() + ": " + error.what());
        }
    }
    checkOutputs(pathsOf(takes, contentsOf(options)));

    graph.value(output::repaired, progress.part(0.05, 0.2));
    const Graph tracked = opened.tracked(progress.part(0.2, 0.55));
    // Only now is it known how many voices have a stem.
    checkOutputs(pathsOf(takes, contentsOf(options), tracked.side().voices));
    Notes notes = opened.warnings;
    if (!tracked.side().hasSinging() && !cleanPreset().matches(tracked.settings())) {
        notes.push_back(path.string() + std::string(noSingerNote));
    }
    if (const Settings& settings = tracked.settings();
        remasters(settings) &&
        tracked.value(output::tone, progress.quiet())->edges() == horn::Edges() &&
        settings.number(hornVersionSetting) > 1) {
        notes.push_back(path.string() +
                        ": seems to have met no horn, so its tone and its band are left alone; "
                        "--set horn.high-edge=HZ says where its music ends");
    }
    std::ranges::move(exportTakes(tracked, takes, contentsOf(options), progress.part(0.55, 1)),
                      std::back_inserter(notes));
    return notes;
}

std::vector<BatchItem> planBatch(std::span<const fs::path> inputs, const fs::path& folder,
                                 std::string_view extension)
{
    std::vector<BatchItem> items;
    for (const fs::path& input : inputs) {
        std::string ending(extension);
        if (ending.empty()) {
            const std::string own = extensionOf(input);
            const bool lossless = own == ".wav" || own == ".rf64" || own == ".flac" ||
                                  own == ".aiff" || own == ".aif";
            ending = lossless ? input.extension().string() : ".wav";
        }
        items.push_back({input, folder / input.filename().replace_extension(ending)});
    }
    return items;
}

void checkBatch(std::span<const BatchItem> items, const RestoreOptions& options)
{
    const Settings settings = options.input.over();
    checkCut(settings);
    for (const BatchItem& item : items) {
        checkAudioOutput(item.output, settings);
    }
    checkOutputsDiffer(items, [&](const BatchItem& item) {
        return pathsOf(std::array{Take{item.output}}, contentsOf(options));
    });
}

void restoreBatch(std::span<const BatchItem> items, const RestoreOptions& options,
                  bool skipExisting,
                  const std::function<void(std::size_t, const BatchOutcome&)>& finished,
                  const Progress& progress)
{
    checkBatch(items, options);
    runBatch(
        items, guarded(options),
        [&](const BatchItem& item, const InputFiles& inputs, const Progress& step) {
            return restoreItem(item, inputs, options, skipExisting, step);
        },
        finished, progress);
}

} // namespace recitar
