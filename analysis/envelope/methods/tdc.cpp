// The true discrete cepstrum: the smoothest cosine series that passes through every peak.

#include "analysis/envelope/fitting/true_discrete_cepstrum.h"

namespace recitar {
namespace {

constexpr Setting wholeOrder = wholeOrderSetting("tdc.coefficients");
constexpr Setting derivative = derivativeSetting("tdc.derivative");
constexpr std::array settings{orWhole(orderPerPeakSetting("tdc.order"), wholeOrder), derivative,
                              wholeOrder};

Envelope estimate(const EnvelopeFrame& frame, const EnvelopeInput& input)
{
    const std::vector<EnvelopePeak> peaks = peaksOf(frame);
    Envelope envelope = trueDiscreteEnvelope(frame, peaks, boundsAround(peaks, 0),
                                             input.settings.number(settings[0]),
                                             tdcOptions(input.settings, wholeOrder, derivative));
    envelope.bounds.clear();
    return envelope;
}

} // namespace

extern const Estimator tdcEstimator{
    .name = "tdc",
    .label = "True discrete cepstrum",
    .family = interpolatingFamily,
    .summary = "Exactly through every harmonic; the most accurate on a clean voice",
    .settings = settings,
    .estimate = frameByFrame<estimate>,
};

} // namespace recitar
