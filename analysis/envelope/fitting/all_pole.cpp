#include "analysis/envelope/fitting/all_pole.h"

#include "analysis/signal/math/linear.h"
#include "analysis/signal/window.h"

#include <functional>
#include <numbers>

namespace recitar {
namespace {

/// The curve of a predictor that holds the power of the samples. On a steady tone, Burg's and the
/// covariance method make a resonance so narrow that it falls between the points of the grid, so
/// every pole is first widened by one step of it.
std::vector<float> levelsWithPower(std::vector<double> coefficients,
                                   std::span<const double> samples, const EnvelopeFrame& frame)
{
    const double shrink = std::exp(-std::numbers::pi * frame.spectrum.stepHz / frame.rate());
    double factor = 1;
    for (double& coefficient : coefficients) {
        coefficient *= factor;
        factor *= shrink;
    }
    std::vector<float> levels = allPoleLevels(coefficients, 1, frame);
    double made = 0;
    for (const float levelDb : levels) {
        made += std::exp(levelDb * std::numbers::ln10_v<float> / 10);
    }
    std::vector<double> windowed = hannWeights(std::ssize(samples));
    std::ranges::transform(windowed, samples, windowed.begin(), std::multiplies());
    const double power =
        dot(windowed, windowed.data()) / (0.375 * static_cast<double>(samples.size()));
    // A harmonic of amplitude a holds the power a² / 2 of a band one spacing wide.
    const double gain = 2 * power * frame.spacingHz / (made * frame.spectrum.stepHz);
    const auto gainDb = static_cast<float>(10 * std::log10(gain + 1e-60));
    for (float& levelDb : levels) {
        levelDb += gainDb;
    }
    return levels;
}

} // namespace

double emphasisFactor(const Settings& settings, const Setting& emphasis, double rate)
{
    return settings.is(emphasis, "off")
               ? 0
               : std::exp(-2 * std::numbers::pi * settings.number(emphasis) / rate);
}

Index poleCount(const EnvelopeFrame& frame, const Settings& settings, const Setting& memory)
{
    // From about half a period on, the poles settle on single harmonics.
    const double seconds = settings.numberOr(memory, std::min(0.35 / frame.spacingHz, 0.004));
    const double poles = wholeOrderOr(settings, memory, seconds * frame.rate());
    return std::max<Index>(std::llround(std::min(poles, frame.windowSeconds / 2 * frame.rate())),
                           2);
}

std::vector<float> allPoleLevels(std::span<const double> coefficients, double gain,
                                 const EnvelopeFrame& frame)
{
    // |A| can span more than single precision holds, so Goertzel's recurrence stands in for an FFT.
    const Index points = frame.points();
    const double step = std::numbers::pi / static_cast<double>(points - 1);
    std::vector<double> cosines(points);
    std::complex<double> phasor = 1;
    const std::complex<double> turn = std::polar(1.0, step);
    for (double& cosine : cosines) {
        cosine = phasor.real();
        phasor *= turn;
    }
    std::vector<double> newer(points);
    std::vector<double> older(points);
    for (const double coefficient : coefficients) {
        for (Index k = 0; k < points; ++k) {
            older[k] = coefficient + 2 * cosines[k] * newer[k] - older[k];
        }
        std::swap(newer, older);
    }
    std::vector<float> levels(points);
    for (Index k = 0; k < points; ++k) {
        const double real = newer[k] - cosines[k] * older[k];
        const double sineSquared = std::max(1 - cosines[k] * cosines[k], 0.0);
        const double power = real * real + sineSquared * older[k] * older[k];
        levels[k] = powerToDb(static_cast<float>(gain / std::max(power, 1e-20)));
    }
    return levels;
}

std::vector<double> hannWeights(Index length)
{
    const std::vector<float> window = hannWindow(length);
    return {window.begin(), window.end()};
}

Envelope predictorEnvelope(const Predictor& predictor, const EnvelopeFrame& frame,
                           std::span<const double> samplesWithPast)
{
    const Index order = std::ssize(predictor.coefficients) - 1;

    const std::span<const double> samples = samplesWithPast.subspan(order);
    std::vector<double> error(samples.size());
    for (Index i = 0; i <= order; ++i) {
        addScaled(error, &samplesWithPast[order - i], predictor.coefficients[i]);
    }
    const double energy = dot(samples, samples.data());
    const double left = std::max(dot(error, error.data()), 1e-15 * energy);
    return {.curve = {.levelDb = levelsWithPower(predictor.coefficients, samples, frame)},
            .order = static_cast<int>(order),
            .predictionGainDb = energy > 0 ? 10 * std::log10(energy / left) : 0};
}

Envelope predictionEnvelope(PredictionMethod method, const EnvelopeFrame& frame,
                            const EnvelopeInput& input, std::span<const Setting, 2> settings)
{
    const Index order = poleCount(frame, input.settings, settings[0]);
    const double factor = emphasisFactor(input.settings, settings[1], frame.rate());
    if (factor == 0) {
        const std::vector<double> samples = frameSamples(input.audio, frame, order);
        return predictorEnvelope(method(samples, order), frame, samples);
    }
    const std::vector<double> samples = frameSamples(input.audio, frame, order + 1);
    std::vector<double> lifted(samples.begin() + 1, samples.end());
    addScaled(lifted, samples.data(), -factor);
    // A(z) (1 - a / z) predicts the sound itself.
    const std::vector<double> fitted = method(lifted, order).coefficients;
    Predictor whole{fitted};
    whole.coefficients.push_back(0);
    addScaled(std::span(whole.coefficients).subspan(1), fitted.data(), -factor);
    Envelope envelope = predictorEnvelope(whole, frame, samples);
    envelope.order = static_cast<int>(order);
    return envelope;
}

} // namespace recitar
