#include "analysis/pitch/residual/prediction_error.h"

#include "analysis/base/parallel.h"
#include "analysis/signal/prediction.h"
#include "analysis/signal/resample.h"
#include "analysis/signal/window.h"

#include <numbers>

namespace recitar {
namespace {

/// A resonance for every kilohertz, and a pair of poles for the slope.
constexpr Index order = 10;
constexpr Index windowLength = 256;
/// Each predictor fades in and out over this many samples.
constexpr Index hop = 64;
/// Resonances are widened by about this, so that none cancels a harmonic of a high voice.
constexpr double wideningHz = 60;
/// A floor of white noise, as a part of the power. Less whitens further, and raises an empty band.
constexpr double floorShare = 1e-3;

std::vector<double> predictorAround(const Audio& sound, Index centre, std::span<const float> window)
{
    std::vector<float> samples(windowLength);
    readPadded(sound.samples, centre - windowLength / 2, samples);
    std::vector<double> windowed(windowLength);
    std::ranges::transform(samples, window, windowed.begin(), std::multiplies());
    std::vector<double> lags = autocorrelation(windowed, order);
    for (Index lag = 1; lag <= order; ++lag) {
        const double spread =
            2 * std::numbers::pi * wideningHz * static_cast<double>(lag) / sound.rate;
        lags[lag] *= std::exp(-spread * spread / 2);
    }
    lags[0] *= 1 + floorShare;
    std::vector<double> coefficients = levinson(lags).coefficients;
    coefficients.resize(order + 1);
    return coefficients;
}

} // namespace

Audio predictionError(const Recording& recording, const Progress& progress)
{
    const VoiceBand& band = recording.voiceBand();
    const Audio sound{
        predictionErrorRate,
        resample([&](SampleRange span, const Progress&) { return recording.inVoiceBand(span); },
                 std::ssize(band.samples), band.rate, predictionErrorRate, progress.part(0, 0.3))};
    const std::vector<float> window = hannWindow(windowLength);
    Audio error{sound.rate, std::vector<float>(sound.size())};
    forEachPiece(sound.range(), 256 * hop, progress.part(0.3, 1), [&](SampleRange piece) {
        std::vector<double> leaving = predictorAround(sound, piece.begin, window);
        for (Index first = piece.begin; first < piece.end; first += hop) {
            std::vector<double> arriving = predictorAround(sound, first + hop, window);
            for (Index n = first; n < std::min(first + hop, piece.end); ++n) {
                const double way = static_cast<double>(n - first) / hop;
                double sum = 0;
                for (Index i = 0; i <= std::min(order, n); ++i) {
                    sum += (leaving[i] + way * (arriving[i] - leaving[i])) * sound.samples[n - i];
                }
                error.samples[n] = static_cast<float>(sum);
            }
            leaving = std::move(arriving);
        }
    });
    return error;
}

} // namespace recitar
