#include "analysis/base/error.h"
#include "analysis/base/text.h"
#include "analysis/envelope/envelope_file.h"
#include "analysis/pipeline/export/exporter.h"
#include "analysis/sinusoids/decomposition.h"
#include "analysis/sinusoids/partials_file.h"
#include "analysis/sinusoids/settings.h"
#include "app/cli/command.h"

namespace fs = std::filesystem;

namespace recitar::cli {
namespace {

/// Every file to be written. Throws UsageError if one is of the wrong kind, or named twice.
std::vector<fs::path> outputsOf(const Invocation& invocation)
{
    std::vector<fs::path> outputs{invocation.output};
    if (invocation.has("--residual")) {
        outputs.emplace_back(invocation.options.at("--residual"));
        if (sameFile(outputs.front(), outputs.back())) {
            throw UsageError(outputs.back().string() +
                             ": cannot hold both the model and the residual");
        }
    }
    for (const fs::path& output : outputs) {
        checkAudioOutput(output, invocation.inputOptions.over());
    }
    if (invocation.has("--partials")) {
        checkCsvOutput(outputs.emplace_back(invocation.options.at("--partials")), "partials");
    }
    return outputs;
}

int run(const Invocation& invocation)
{
    const Graph graph =
        invocation.open(outputsOf(invocation), invocation.progress.part(0, 0.05))
            .following(invocation.voice(), true, invocation.progress.part(0.05, 0.15));
    const Audio& audio = graph.audio();
    std::optional<PartialsFile> partials;
    PartialsListener listener;
    if (invocation.has("--partials")) {
        partials.emplace(invocation.options.at("--partials"));
        listener = [&](const Decomposition& layers) { partials->add(layers); };
    }
    const Audio model =
        sinusoidalModel({audio, graph.track(), graph.settings(), invocation.progress.part(0.15, 1)},
                        audio.range(), listener);
    const Audio residual = modelResidual(audio, 0, model);

    const auto soundOf = [&](const Audio& made, std::string_view holds) {
        return graph.analysed({made.rate, made.size(), readerOf(made.samples)}, holds);
    };
    const bool both = invocation.has("--residual");
    std::vector<ExportFile> files{{invocation.output, soundOf(model, "sinusoidal model"), both}};
    if (both) {
        files.insert(files.begin(), {invocation.options.at("--residual"),
                                     soundOf(residual, "residual of the sinusoidal model"), true});
    }
    tell(exportSounds(files, graph.info(), graph.settings()));
    if (partials) {
        partials->commit();
    }
    tell("signal to residual: " + formatNumber(signalToResidualDb(model, residual), 1) + " dB");
    return 0;
}

} // namespace

Command decomposeCommand()
{
    return {
        .name = "decompose",
        .summary = "Models the sound as sinusoids (adaptive QHM) and writes their sum",
        .output = "The model's audio file: .wav, .rf64, .flac, .aiff, .ogg or .mp3",
        .pipedExtension = ".wav",
        .stages = {Stage::Source, Stage::Preparation, Stage::Pitch, Stage::Envelope, Stage::Export},
        .options =
            {
                voiceOption,
                {"--layers", "N", "", &sinusoids::layersSetting},
                {"--partials", "FILE", "Also writes the partials as CSV"},
                {"--residual", "FILE", "Also writes what the model leaves of the sound"},
                {"--format", "EXTENSION", "The format on standard output; without it, wav"},
            },
        .run = run,
    };
}

} // namespace recitar::cli
