#include "analysis/base/error.h"
#include "analysis/finish/cut.h"
#include "analysis/pipeline/batch/restore_files.h"
#include "analysis/restore/stems.h"
#include "app/cli/folder.h"

namespace recitar::cli {
namespace {

int run(const Invocation& invocation)
{
    RestoreOptions options{.input = invocation.inputOptions,
                           .stems = invocation.has("--stems"),
                           .replace = invocation.force,
                           .regions = invocation.has("--regions")};
    if (invocation.has("--regions-from")) {
        options.regionsFile = invocation.options.at("--regions-from");
    }
    const auto given = [&](const Setting& end) {
        return options.input.settings.contains(std::string(end.name));
    };
    if ((options.regions || !options.regionsFile.empty()) &&
        (given(cutFromSetting) || given(cutToSetting))) {
        throw UsageError(
            "regions take the place of the cut, so --from and --to cannot go with them");
    }
    const std::vector<BatchItem> items = planOutputs(
        invocation, "", [&](std::span<const BatchItem> planned) { checkBatch(planned, options); });
    BatchReport report(items, "restored");
    restoreBatch(items, options, invocation.has(skipExistingOption.flag),
                 std::bind_front(&BatchReport::finished, &report), invocation.progress);
    return report.close();
}

} // namespace

Command restoreCommand()
{
    return {
        .name = "restore",
        .summary = "Writes the restored voice of one recording or of many",
        .output = "The audio file: .wav, .rf64, .flac, .aiff, .ogg or .mp3. With several inputs, a "
                  "folder",
        .pipedExtension = ".wav",
        .manyInputs = true,
        .stages = {Stage::Source, Stage::Preparation, Stage::Pitch, Stage::Engine, Stage::Mix,
                   Stage::Export},
        .options =
            {
                {"--engine", "NAME", "", &engineSetting},
                {"--accompaniment", "DB", "", &accompanimentSetting},
                {"--surface", "DB", "", &surfaceSetting},
                {"--from", "SECONDS", "", &cutFromSetting},
                {"--to", "SECONDS", "", &cutToSetting},
                {"--regions", "",
                 "Writes each region that a project marks: for side.wav, side-01-NOTE.wav and so "
                 "on"},
                {"--regions-from", "FILE", "The same for the regions in these Audacity labels"},
                {"--tag", "NAME=TEXT",
                 "Sets a tag, such as title or artist, or with no text leaves it out; may be given "
                 "many times"},
                {"--stems", "",
                 "Also writes the stems: for side.wav, side.voice.wav, side.accompaniment.wav and "
                 "side.surface.wav; with several singers, also side.voice-1.wav and so on"},
                {"--format", "EXTENSION",
                 "The format in a folder or on standard output; without it, wav, or in a folder a "
                 "lossless input's own"},
                skipExistingOption,
            },
        .run = run,
    };
}

} // namespace recitar::cli
