#include "analysis/base/error.h"
#include "analysis/finish/cut.h"
#include "analysis/io/output_file.h"
#include "analysis/pipeline/album/album_export.h"
#include "analysis/pipeline/batch/restore_files.h"
#include "analysis/restore/stems.h"
#include "app/cli/folder.h"

namespace recitar::cli {
namespace {

int restoreAlbum(const Invocation& invocation, RestoreOptions options)
{
    const InputOptions& given = options.input;
    const std::filesystem::path& path = invocation.inputs.front();
    if (options.regions || !options.regionsFile.empty() || !given.pitchFile.empty() ||
        !given.labelsFile.empty()) {
        throw UsageError("--pitch, --labels and regions belong to one recording, but " +
                         path.string() + " is an album");
    }
    if (std::ranges::count(audioExtensions(), extensionOf(invocation.output)) > 0) {
        throw UsageError(
            "an album has a file for each side, so -o names a folder, and --format their format");
    }
    const Album album = readAlbum(path);
    tell(album.warnings());
    options.alsoProtected.push_back(path);
    const AlbumPlan plan(album, path.stem().string(), invocation.output,
                         extensionFor(invocation, ""));
    BatchReport report(plan.items, "restored");
    tell(plan.run(options, invocation.has(skipExistingOption.flag),
                  std::bind_front(&BatchReport::finished, &report), invocation.progress));
    return report.close();
}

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
    if (invocation.inputs.size() == 1 && isAlbumPath(invocation.inputs.front())) {
        return restoreAlbum(invocation, options);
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
        .summary = "Writes the restored voice of one recording, of many, or of an album",
        .output = "The audio file: .wav, .rf64, .flac, .aiff, .ogg or .mp3. With several inputs or "
                  "an album, a "
                  "folder",
        .pipedExtension = ".wav",
        .manyInputs = true,
        .writesSides = true,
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
                {"--regions-from", "FILE",
                 "The same for the songs of a cue sheet, or of Audacity labels: their regions, or "
                 "else from each point to the next"},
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
