#include "analysis/io/output_file.h"
#include "analysis/pipeline/export/takes.h"
#include "analysis/transform/settings.h"
#include "app/cli/command.h"

namespace recitar::cli {
namespace {

int run(const Invocation& invocation)
{
    const Progress& progress = invocation.progress;
    checkAudioOutput(invocation.output, invocation.inputOptions.over());
    const OpenedSide opened = invocation.open({invocation.output}, progress.part(0, 0.05));
    const std::array takes{Take{invocation.output}};
    const TakeContents contents =
        TakeContents{output::stretched}.under(opened.graph.settings(), invocation.output);
    for (const std::filesystem::path& path : pathsOf(takes, contents)) {
        checkOutput(path, inputsOf(invocation.inputs.front(), invocation.inputOptions),
                    invocation.force);
    }
    tell(exportTakes(opened.tracked(progress.part(0.05, 0.25)), takes, contents,
                     progress.part(0.25, 1)));
    return 0;
}

} // namespace

Command transformCommand()
{
    using namespace transform;
    return {
        .name = "transform",
        .summary = "Changes pitch, formants or length, or combines the sound with a second one",
        .output = "The audio file: .wav, .rf64, .flac, .aiff, .ogg or .mp3",
        .pipedExtension = ".wav",
        .writesSides = true,
        .stages = {Stage::Source, Stage::Preparation, Stage::Pitch, Stage::Envelope, Stage::Engine,
                   Stage::Mix, Stage::Transform, Stage::Export},
        .options =
            {
                {"--semitones", "S", "", &semitonesSetting},
                {"--formant", "RATIO", "", &formantSetting},
                {"--stretch", "RATIO", "", &stretchSetting},
                {"--cross", "FILE", "", &crossFileSetting},
                {"--morph", "FILE", "", &morphFileSetting},
                {"--estimator", "NAME", "", &estimatorSetting},
                {"--from", "SECONDS", "", &fromSetting},
                {"--to", "SECONDS", "", &toSetting},
                {"--format", "EXTENSION", "The format on standard output; without it, wav"},
            },
        .run = run,
    };
}

} // namespace recitar::cli
