// The smoothest cosine series that stays within a deviation of every peak.

#include "analysis/envelope/fitting/true_discrete_cepstrum.h"

namespace recitar {
namespace {

constexpr Setting wholeOrder = wholeOrderSetting("tdc-bounded.coefficients");
constexpr Setting derivative = derivativeSetting("tdc-bounded.derivative");
constexpr std::array settings{orWhole(orderPerPeakSetting("tdc-bounded.order"), wholeOrder),
                              deviationSetting("tdc-bounded.deviation"), derivative, wholeOrder};

Envelope estimate(const EnvelopeFrame& frame, const EnvelopeInput& input)
{
    const std::vector<EnvelopePeak> peaks = peaksOf(frame);
    return trueDiscreteEnvelope(
        frame, peaks, boundsAround(peaks, input.settings.number(settings[1])),
        input.settings.number(settings[0]), tdcOptions(input.settings, wholeOrder, derivative));
}

} // namespace

extern const Estimator tdcBoundedEstimator{
    .name = "tdc-bounded",
    .label = "TDC, bounded",
    .family = interpolatingFamily,
    .summary = "Smoother, and never further from a harmonic than you allow",
    .settings = settings,
    .estimate = frameByFrame<estimate>,
};

} // namespace recitar
