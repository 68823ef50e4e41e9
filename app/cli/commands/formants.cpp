#include "analysis/envelope/formants/formants.h"
#include "analysis/envelope/envelope_file.h"
#include "analysis/io/output_file.h"
#include "app/cli/command.h"

namespace recitar::cli {
namespace {

int run(const Invocation& invocation)
{
    checkCsvOutput(invocation.output, "formants");
    const Graph graph =
        invocation.open({invocation.output}, invocation.progress.part(0, 0.05))
            .following(invocation.voice(), true, invocation.progress.part(0.05, 0.6));
    const std::vector<Formants> formants = trackFormants(
        {graph.audio(), graph.track(), graph.settings(), invocation.progress.part(0.6, 1)},
        {0, std::ssize(graph.track())});
    writeTextFile(invocation.output, formantsCsv(formants, 0));
    if (std::ranges::none_of(graph.track(), &PitchFrame::voiced)) {
        tell(invocation.inputs.front().string() +
             ": no frame is voiced, so there are no formants; try --tracker residual, or --pitch");
    }
    return 0;
}

} // namespace

Command formantsCommand()
{
    return {
        .name = "formants",
        .summary = "Writes F1 to F4 and their bandwidths, wherever the track is voiced",
        .output = "The formants: .csv",
        .stages = {Stage::Source, Stage::Preparation, Stage::Pitch, Stage::Envelope},
        .options = {voiceOption, {"--ceiling", "HZ", "", &formantSettings().front()}},
        .run = run,
    };
}

} // namespace recitar::cli
