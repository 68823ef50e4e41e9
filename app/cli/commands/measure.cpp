#include "analysis/base/error.h"
#include "analysis/base/text.h"
#include "analysis/envelope/envelope_file.h"
#include "analysis/envelope/formants/span_measures.h"
#include "analysis/io/output_file.h"
#include "analysis/io/text/csv_number.h"
#include "analysis/io/tracks/marker_file.h"
#include "app/cli/command.h"

namespace fs = std::filesystem;

namespace recitar::cli {
namespace {

bool measuresRegions(const Invocation& invocation)
{
    return invocation.has("--regions") || invocation.has("--regions-from");
}

std::vector<Marker> spansOf(const Invocation& invocation, const Graph& graph)
{
    const std::string input = invocation.inputs.front().string();
    const double seconds = graph.recorded().seconds();
    if (!measuresRegions(invocation)) {
        const double from = invocation.number("--from").value_or(0);
        if (from >= seconds) {
            throw UsageError("--from is beyond the end of " + input + ", which lasts " +
                             formatNumber(seconds, 3) + " s");
        }
        return {{from, std::min(invocation.number("--to").value_or(seconds), seconds)}};
    }
    const bool given = invocation.has("--regions-from");
    std::vector<Marker> spans =
        given ? readMarkers(invocation.options.at("--regions-from")) : graph.side().markers;
    std::erase_if(spans, std::not_fn(&Marker::isRegion));
    if (spans.empty()) {
        throw Error((given ? invocation.options.at("--regions-from") : input) +
                    ": marks no region, so there is nothing to measure");
    }
    return spans;
}

/// In quotes, and with an apostrophe before a sign that would make a spreadsheet run it.
std::string asCell(const std::string& text)
{
    const bool formula = text.find_first_of("=+-@\t") == 0;
    return text.empty() ? text : (formula ? "\"'" : "\"") + replaced(text, "\"", "\"\"") + '"';
}

int run(const Invocation& invocation)
{
    const double from = invocation.number("--from").value_or(0);
    if (from < 0 || invocation.number("--to").value_or(INFINITY) <= from) {
        throw UsageError("--from takes a time of 0 s or more, and --to a later one");
    }
    if (measuresRegions(invocation) && (invocation.has("--from") || invocation.has("--to"))) {
        throw UsageError("the regions are the spans, so --from and --to cannot go with them");
    }
    std::vector<fs::path> outputs{invocation.output};
    if (invocation.has("--spectrum") &&
        sameFile(outputs.emplace_back(invocation.options.at("--spectrum")), invocation.output)) {
        throw UsageError(invocation.output.string() +
                         ": cannot hold both the measures and the spectra");
    }
    for (const fs::path& output : outputs) {
        checkCsvOutput(output, "measures");
    }
    Invocation guarded = invocation;
    if (invocation.has("--regions-from")) {
        guarded.inputOptions.alsoRead.emplace_back(invocation.options.at("--regions-from"));
    }
    const OpenedSide opened = guarded.open(outputs, invocation.progress.part(0, 0.05));
    const std::vector<Marker> spans = spansOf(invocation, opened.graph);
    const Graph graph =
        opened.following(invocation.voice(), true, invocation.progress.part(0.05, 0.5));

    std::string table;
    for (const auto& column : columnsOf({}, 0, 0)) {
        table += column.first + ',';
    }
    table += "note\n";
    std::string spectra = "from_s,frequency_hz,level_db\n";
    for (Index done = 0; const Marker& span : spans) {
        const Progress progress =
            invocation.progress.part(0.5, 1).share({done, done + 1}, {0, std::ssize(spans)});
        ++done;
        const SpanMeasures measures =
            measureSpan({graph.audio(), graph.track(), graph.settings(), progress},
                        {frameAt(span.fromSeconds), frameAt(span.toSeconds) + 1});
        for (const auto& column : columnsOf(measures, span.fromSeconds, span.toSeconds)) {
            table += column.second + ',';
        }
        table += asCell(span.note) + '\n';
        for (double bin = 0; const float db : measures.meanSpectrum.levelDb) {
            appendField(spectra, span.fromSeconds, 3, ',');
            appendField(spectra, bin++ * measures.meanSpectrum.stepHz, 2, ',');
            appendField(spectra, db, 2, '\n');
        }
        if (measures.pitch.voicedSeconds == 0) {
            tell(invocation.inputs.front().string() + ": no frame is voiced from " +
                 formatNumber(span.fromSeconds, 3) + " to " + formatNumber(span.toSeconds, 3) +
                 " s, so that row is empty; try --tracker residual, or --pitch");
        }
    }
    writeTextFile(invocation.output, table);
    if (invocation.has("--spectrum")) {
        writeTextFile(outputs.back(), spectra);
    }
    return 0;
}

} // namespace

Command measureCommand()
{
    return {
        .name = "measure",
        .summary = "Measures pitch, vibrato, jitter, shimmer, noise and formants over spans",
        .output = "A row for each span: .csv",
        .stages = {Stage::Source, Stage::Preparation, Stage::Pitch, Stage::Envelope},
        .options = {voiceOption,
                    {"--from", "SECONDS", "Where the span begins; without it, at the start"},
                    {"--to", "SECONDS", "Where the span ends; without it, at the end"},
                    {"--regions", "", "Measures each region that a project marks"},
                    {"--regions-from", "FILE", "The same for the regions in this file of labels"},
                    {"--spectrum", "FILE", "Also writes the mean spectrum of each span as CSV"}},
        .run = run,
    };
}

} // namespace recitar::cli
