#include "analysis/envelope/all_pole.h"

#include "analysis/signal/linear.h"
#include "analysis/signal/window.h"

#include <numbers>

namespace recitar {

Index poleCount(const EnvelopeFrame& frame, const Settings& settings, const Setting& memory)
{
    // From about half a period on, the poles settle on single harmonics.
    const double seconds = settings.numberOr(memory, std::min(0.35 / frame.spacingHz, 0.004));
    return std::max<Index>(std::llround(std::min(seconds, frame.windowSeconds / 2) * frame.rate()),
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
    // A harmonic of amplitude a holds the power a² / 2 of a band one spacing wide.
    const double gain = 4 * predictor.errorPower * frame.spacingHz / frame.rate();
    const std::span<const double> samples = samplesWithPast.subspan(order);
    std::vector<double> error(samples.size());
    for (Index i = 0; i <= order; ++i) {
        addScaled(error, &samplesWithPast[order - i], predictor.coefficients[i]);
    }
    const double energy = dot(samples, samples.data());
    const double left = std::max(dot(error, error.data()), 1e-15 * energy);
    return {.curve = {.levelDb = allPoleLevels(predictor.coefficients, gain, frame)},
            .order = static_cast<int>(order),
            .predictionGainDb = energy > 0 ? 10 * std::log10(energy / left) : 0};
}

} // namespace recitar
