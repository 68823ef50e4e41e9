// Linear prediction by Burg's method, with the errors weighted by a Hann window.

#include "analysis/envelope/fitting/all_pole.h"

namespace recitar {
namespace {

constexpr Setting wholeOrder = wholeOrderSetting("lpc-burg.poles");
constexpr std::array settings{orWhole(memorySetting("lpc-burg.memory"), wholeOrder),
                              emphasisSetting("lpc-burg.pre-emphasis"), wholeOrder};

Predictor fit(std::span<const double> samples, Index order)
{
    const std::span<const double> own = samples.subspan(order);
    return burg(own, order, hannWeights(std::ssize(own)));
}

Envelope estimate(const EnvelopeFrame& frame, const EnvelopeInput& input)
{
    return predictionEnvelope(fit, frame, input, std::span(settings).first<2>());
}

} // namespace

extern const Estimator lpcBurgEstimator{
    .name = "lpc-burg",
    .label = "LPC (Burg)",
    .family = allPoleFamily,
    .summary = "Sharper resonances than LPC from a short frame, and always stable",
    .settings = settings,
    .estimate = frameByFrame<estimate>,
};

} // namespace recitar
