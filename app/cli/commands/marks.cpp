#include "analysis/envelope/envelope_file.h"
#include "analysis/io/output_file.h"
#include "analysis/io/text/csv_number.h"
#include "app/cli/command.h"

namespace recitar::cli {
namespace {

int run(const Invocation& invocation)
{
    checkCsvOutput(invocation.output, "pitch marks");
    const Graph graph =
        invocation.open({invocation.output}, invocation.progress.part(0, 0.05))
            .following(invocation.voice(), true, invocation.progress.part(0.05, 0.7));
    const auto marks = graph.value(output::pitchMarks, invocation.progress.part(0.7, 1));
    std::string text = "time_s\n";
    for (const double seconds : *marks) {
        appendField(text, seconds, 6, '\n');
    }
    writeTextFile(invocation.output, text);
    return 0;
}

} // namespace

Command marksCommand()
{
    return {
        .name = "marks",
        .summary = "Writes a pitch mark for each period, at the peaks of the LPC residual",
        .output = "The times of the marks: .csv",
        .stages = {Stage::Source, Stage::Preparation, Stage::Pitch},
        .options = {voiceOption},
        .run = run,
    };
}

} // namespace recitar::cli
