// Linear prediction by the autocorrelation method, on a Hann-windowed frame.

#include "analysis/envelope/fitting/all_pole.h"

namespace recitar {
namespace {

constexpr Setting wholeOrder = wholeOrderSetting("lpc.poles");
constexpr std::array settings{orWhole(memorySetting("lpc.memory"), wholeOrder),
                              emphasisSetting("lpc.pre-emphasis"), wholeOrder};

Predictor fit(std::span<const double> samples, Index order)
{
    std::vector<double> windowed = hannWeights(std::ssize(samples) - order);
    std::transform(windowed.begin(), windowed.end(), samples.begin() + order, windowed.begin(),
                   std::multiplies());
    return levinson(autocorrelation(windowed, order));
}

Envelope estimate(const EnvelopeFrame& frame, const EnvelopeInput& input)
{
    return predictionEnvelope(fit, frame, input, std::span(settings).first<2>());
}

} // namespace

extern const Estimator lpcEstimator{
    .name = "lpc",
    .label = "LPC",
    .family = allPoleFamily,
    .summary = "Clear formants of low voices; at a high pitch they lean towards the harmonics",
    .settings = settings,
    .estimate = frameByFrame<estimate>,
};

} // namespace recitar
