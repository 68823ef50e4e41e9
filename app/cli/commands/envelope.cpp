#include "analysis/base/error.h"
#include "analysis/base/text.h"
#include "analysis/envelope/envelope_file.h"
#include "analysis/envelope/residual.h"
#include "analysis/io/output_file.h"
#include "analysis/pipeline/export/exporter.h"
#include "app/cli/command.h"

namespace fs = std::filesystem;

namespace recitar::cli {
namespace {

constexpr std::string_view usualEstimator = "true-envelope";

/// Throws UsageError for times that are wrong whatever the file.
void checkTimes(const Invocation& invocation)
{
    if (invocation.has("--at") && (invocation.has("--from") || invocation.has("--to"))) {
        throw UsageError("--at is one frame, and does not go with --from or --to");
    }
    for (const std::string flag : {"--at", "--from", "--to"}) {
        if (invocation.number(flag).value_or(0) < 0) {
            throw UsageError(flag + " takes a time of 0 s or more");
        }
    }
    if (invocation.has("--to") &&
        *invocation.number("--to") < invocation.number("--from").value_or(0)) {
        throw UsageError("--to is before --from");
    }
}

int run(const Invocation& invocation)
{
    const Estimator& estimator = estimatorNamed(
        invocation.has("--estimator") ? invocation.options.at("--estimator") : usualEstimator);
    checkTimes(invocation);
    checkCsvOutput(invocation.output, "envelopes");
    std::vector<fs::path> outputs{invocation.output};
    const bool separates = invocation.has("--residual");
    if (separates) {
        outputs.emplace_back(invocation.options.at("--residual"));
        checkAudioOutput(outputs.back(), invocation.inputOptions.over());
    }
    const OpenedSide opened = invocation.open(outputs, invocation.progress.part(0, 0.05));
    const Audio& audio = opened.graph.audio();
    const Settings& settings = opened.graph.settings();
    for (const std::string flag : {"--at", "--from"}) {
        if (invocation.number(flag).value_or(0) > audio.seconds()) {
            throw UsageError(flag + " is beyond the end of " + invocation.inputs.front().string() +
                             ", which lasts " + formatNumber(audio.seconds(), 3) + " s");
        }
    }
    const double from = invocation.number("--from").value_or(0);
    const double to =
        std::min(invocation.number("--to").value_or(audio.seconds()), audio.seconds());
    const std::vector<double> seconds = invocation.has("--at")
                                            ? std::vector{*invocation.number("--at")}
                                            : envelopeTimes(settings, from, to);
    const Graph graph =
        opened.following(invocation.voice(), true, invocation.progress.part(0.05, 0.2));
    const double middle = separates ? 0.6 : 1;
    writeEnvelopes(invocation.output, estimator,
                   {audio, graph.track(), settings, invocation.progress.part(0.2, middle)},
                   seconds);
    if (separates) {
        const Audio residual = envelopeResidual(
            estimator, {audio, graph.track(), settings, invocation.progress.part(middle, 1)},
            audio.range());
        const Sound sound =
            graph.analysed({audio.rate, audio.size(), readerOf(residual.samples)},
                           "residual of the " + std::string(estimator.name) + " envelope");
        tell(exportSounds({{outputs.back(), sound}}, graph.info(), settings));
    }
    return 0;
}

std::string_view estimatorHelp()
{
    static const std::string help = [] {
        std::vector<std::string_view> names;
        std::ranges::transform(estimators(), std::back_inserter(names), &Estimator::name);
        return "The method: " + listAlternatives(names) + "; default " +
               std::string(usualEstimator);
    }();
    return help;
}

} // namespace

Command envelopeCommand()
{
    return {
        .name = "envelope",
        .summary = "Writes the spectral envelope, of one frame or through time",
        .output = "The envelopes: .csv",
        .stages = {Stage::Source, Stage::Preparation, Stage::Pitch, Stage::Envelope, Stage::Export},
        .options =
            {
                voiceOption,
                {"--estimator", "NAME", estimatorHelp()},
                {"--at", "SECONDS", "Only the frame at this time"},
                {"--from", "SECONDS", "Only the frames from this time on"},
                {"--to", "SECONDS", "Only the frames up to this time"},
                {"--residual", "FILE", "Also writes the whole sound with its envelope taken out"},
            },
        .run = run,
    };
}

} // namespace recitar::cli
