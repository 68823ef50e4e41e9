// Linear prediction by the covariance method: least squares over the frame, without a window.

#include "analysis/envelope/fitting/all_pole.h"

namespace recitar {
namespace {

constexpr Setting wholeOrder = wholeOrderSetting("lpc-covariance.poles");
constexpr std::array settings{orWhole(memorySetting("lpc-covariance.memory"), wholeOrder),
                              emphasisSetting("lpc-covariance.pre-emphasis"), wholeOrder};

Envelope estimate(const EnvelopeFrame& frame, const EnvelopeInput& input)
{
    return predictionEnvelope(covarianceMethod, frame, input, std::span(settings).first<2>());
}

} // namespace

extern const Estimator lpcCovarianceEstimator{
    .name = "lpc-covariance",
    .label = "LPC (covariance)",
    .family = allPoleFamily,
    .summary = "Predicts the frame best of the three, but may put spikes in the curve",
    .settings = settings,
    .estimate = frameByFrame<estimate>,
};

} // namespace recitar
