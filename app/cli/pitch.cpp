#include "analysis/io/track_file.h"
#include "app/cli/command.h"

namespace recitar::cli {
namespace {

int run(const Invocation& invocation)
{
    Input input = invocation.open({invocation.output}, invocation.progress.part(0, 0.1));
    writeTrack(invocation.output, *input.track(invocation.progress.part(0.1, 1)),
               input.audio().seconds());
    return 0;
}

} // namespace

Command pitchCommand()
{
    return {
        .name = "pitch",
        .summary = "Writes the singer's pitch and voicing",
        .output = "The track: .csv, .PitchTier, .TextGrid, or .txt for Audacity labels",
        .stages = {Stage::Source, Stage::Preparation, Stage::Pitch},
        .run = run,
    };
}

} // namespace recitar::cli
