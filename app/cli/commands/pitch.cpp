#include "analysis/base/error.h"
#include "analysis/io/output_file.h"
#include "analysis/io/text/csv_number.h"
#include "analysis/io/tracks/track_file.h"
#include "analysis/io/tracks/track_table.h"
#include "analysis/pipeline/batch/batch_run.h"
#include "analysis/pitch/cepstral.h"
#include "analysis/pitch/trackers.h"
#include "app/cli/folder.h"

#include <sstream>

namespace recitar::cli {
namespace {

TrackFormat formatOf(const Invocation& invocation, const BatchItem& item)
{
    const TrackFormat format = trackFormatOf(item.output);
    if (invocation.has("--tony") && format != TrackFormat::Csv) {
        throw UsageError("--tony needs an output whose name ends in .csv");
    }
    if (invocation.has("--stages") && (format != TrackFormat::Csv || invocation.has("--tony"))) {
        throw UsageError("--stages needs an output whose name ends in .csv, and no --tony");
    }
    return invocation.has("--tony") ? TrackFormat::TonyCsv : format;
}

/// The track's CSV with two more columns.
std::string stagesAsCsv(const Graph& graph, const Progress& progress)
{
    const std::vector<StagedFrame> stages = pitchStages(
        graph.value(output::proposal, progress)->front(), graph.track(), graph.settings());
    std::istringstream rows(trackAsCsv(graph.track()));
    std::string text;
    std::getline(rows, text);
    text += ",raw_f0_hz,stage\n";
    for (const auto [rawHz, stage] : stages) {
        std::string row;
        std::getline(rows, row);
        text += row + ',';
        appendField(text, rawHz, 3, ',');
        text.append(stageName(stage)) += '\n';
    }
    return text;
}

BatchOutcome writeItem(const Invocation& invocation, const BatchItem& item,
                       const InputFiles& inputs, const Progress& progress)
{
    inputs.protect(item.output);
    if (std::error_code error; invocation.has(skipExistingOption.flag) &&
                               std::filesystem::is_regular_file(item.output, error)) {
        return {BatchOutcome::State::Skipped};
    }
    Invocation alone = invocation;
    alone.inputs = {item.input};
    const auto opened = alone.open({item.output}, progress.part(0, 0.1));
    if (invocation.has("--stages") && !opened.graph.settings().is(trackerSetting, "cepstral")) {
        throw UsageError("--stages are those of Miller's tracker, so it needs --tracker cepstral");
    }
    const Graph graph = opened.following(invocation.voice(), false, progress.part(0.1, 1));
    if (invocation.has("--stages")) {
        writeTextFile(item.output, stagesAsCsv(graph, progress.quiet()));
    } else {
        writeTrack(item.output, graph.track(), graph.recorded().seconds(),
                   formatOf(invocation, item));
    }
    return {};
}

int run(const Invocation& invocation)
{
    const std::vector<BatchItem> items =
        planOutputs(invocation, ".csv", [&](std::span<const BatchItem> planned) {
            formatOf(invocation, planned.front());
            checkOutputsDiffer(planned,
                               [](const BatchItem& item) { return std::vector{item.output}; });
        });
    // Alone, a file's wrong usage keeps its own exit code.
    if (items.size() == 1 && !invocation.has(skipExistingOption.flag)) {
        writeItem(invocation, items.front(), {}, invocation.progress);
        return 0;
    }
    BatchReport report(items, "tracked");
    runBatch(items, invocation.inputOptions, std::bind_front(writeItem, std::cref(invocation)),
             std::bind_front(&BatchReport::finished, &report), invocation.progress);
    return report.close();
}

} // namespace

Command pitchCommand()
{
    return {
        .name = "pitch",
        .summary = "Writes the singer's pitch and voicing, of one recording or of many",
        .output = "The track: .csv, .PitchTier, .TextGrid, or .txt for Audacity labels. With "
                  "several inputs, a folder",
        .manyInputs = true,
        .stages = {Stage::Source, Stage::Preparation, Stage::Pitch},
        .options = {voiceOption,
                    {"--tony", "",
                     "Writes the CSV as Tony does: time and pitch of the voiced frames, without a "
                     "header"},
                    {"--stages", "",
                     "Adds the cepstral tracker's raw estimate, and what made each frame voiced: "
                     "first-pass, second-pass, manual or none"},
                    {"--format", "EXTENSION",
                     "The format in a folder or on standard output; without it, csv"},
                    skipExistingOption},
        .run = run,
    };
}

} // namespace recitar::cli
