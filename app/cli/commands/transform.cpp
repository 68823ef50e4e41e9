#include "analysis/pipeline/export/takes.h"
#include "analysis/transform/settings.h"
#include "app/cli/command.h"

namespace recitar::cli {
namespace {

int run(const Invocation& invocation)
{
    const Progress& progress = invocation.progress;
    checkAudioOutput(invocation.output, invocation.inputOptions.over());
    const Graph graph = invocation.open({invocation.output}, progress.part(0, 0.05))
                            .tracked(progress.part(0.05, 0.25));
    tell(exportTakes(graph, std::array{Take{invocation.output}}, {output::stretched},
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
