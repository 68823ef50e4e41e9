// The bounded form, in which a masked peak only keeps the curve under the masking threshold.
// The paper cites its masking model without giving it. Here each peak spreads a triangle on the
// Bark scale, and the threshold is the highest of them. There is no threshold in quiet, because
// the level of playback is unknown.

#include "analysis/envelope/fitting/true_discrete_cepstrum.h"

#include <limits>

namespace recitar {
namespace {

constexpr Setting marginSetting{
    .name = "tdc-masked.margin",
    .label = "Safety margin",
    .stage = Stage::Envelope,
    .unit = "dB",
    .minimum = 0,
    .maximum = 30,
    .initial = "3",
    .help = "How far under the masking threshold the envelope stays at a masked peak",
};
constexpr Setting wholeOrder = wholeOrderSetting("tdc-masked.coefficients");
constexpr Setting derivative = derivativeSetting("tdc-masked.derivative");
constexpr std::array settings{orWhole(orderPerPeakSetting("tdc-masked.order"), wholeOrder),
                              deviationSetting("tdc-masked.deviation"), marginSetting, derivative,
                              wholeOrder};

constexpr double belowMaskerDb = 10;
constexpr double downwardDbPerBark = 27;
constexpr double upwardDbPerBark = 15;

/// Schroeder's form of the scale.
double barkOf(double hz)
{
    return 7 * std::asinh(hz / 650);
}

/// The threshold at ascending frequencies. The triangles are all alike, so one sweep each way
/// finds the highest.
std::vector<double> thresholdAt(std::span<const double> hz, std::span<const EnvelopePeak> peaks)
{
    const Index count = std::ssize(hz);
    std::vector<double> barks(count);
    std::ranges::transform(hz, barks.begin(), barkOf);
    std::vector<double> threshold(count);
    double height = -std::numeric_limits<double>::infinity();
    for (Index k = 0, m = 0; k < count; ++k) {
        for (; m < std::ssize(peaks) && peaks[m].hz <= hz[k]; ++m) {
            height = std::max(height, peaks[m].levelDb + upwardDbPerBark * barkOf(peaks[m].hz));
        }
        threshold[k] = height - upwardDbPerBark * barks[k];
    }
    height = -std::numeric_limits<double>::infinity();
    for (Index k = count - 1, m = std::ssize(peaks) - 1; k >= 0; --k) {
        for (; m >= 0 && peaks[m].hz >= hz[k]; --m) {
            height = std::max(height, peaks[m].levelDb - downwardDbPerBark * barkOf(peaks[m].hz));
        }
        threshold[k] =
            std::max(threshold[k], height + downwardDbPerBark * barks[k]) - belowMaskerDb;
    }
    return threshold;
}

Envelope estimate(const EnvelopeFrame& frame, const EnvelopeInput& input)
{
    const std::vector<EnvelopePeak> peaks = peaksOf(frame);
    std::vector<double> hz(peaks.size());
    std::ranges::transform(peaks, hz.begin(), &EnvelopePeak::hz);
    const std::vector<double> atPeaks = thresholdAt(hz, peaks);
    std::vector<PeakBounds> bounds = boundsAround(peaks, input.settings.number(settings[1]));
    const double marginDb = input.settings.number(marginSetting);
    for (std::size_t m = 0; m < peaks.size(); ++m) {
        if (bounds[m].highDb < atPeaks[m] - marginDb) {
            bounds[m] = {-std::numeric_limits<double>::infinity(), atPeaks[m] - marginDb};
        }
    }
    Envelope envelope =
        trueDiscreteEnvelope(frame, peaks, std::move(bounds), input.settings.number(settings[0]),
                             tdcOptions(input.settings, wholeOrder, derivative));

    hz.resize(frame.points());
    for (Index k = 0; k < frame.points(); ++k) {
        hz[k] = static_cast<double>(k) * frame.spectrum.stepHz;
    }
    envelope.maskingThreshold.stepHz = frame.spectrum.stepHz;
    for (const double levelDb : thresholdAt(hz, peaks)) {
        envelope.maskingThreshold.levelDb.push_back(std::max(static_cast<float>(levelDb), floorDb));
    }
    return envelope;
}

} // namespace

extern const Estimator tdcMaskedEstimator{
    .name = "tdc-masked",
    .label = "TDC, masked",
    .family = interpolatingFamily,
    .summary = "Smoother still: it passes over harmonics that their neighbours mask",
    .settings = settings,
    .estimate = frameByFrame<estimate>,
};

} // namespace recitar
