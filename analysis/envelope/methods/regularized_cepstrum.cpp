// The discrete cepstrum with a penalty on its slope (Cappé, Laroche and Moulines).

#include "analysis/envelope/fitting/least_squares.h"

namespace recitar {
namespace {

constexpr Setting wholeOrder = wholeOrderSetting("regularized-cepstrum.coefficients");
constexpr std::array settings{
    orWhole(quefrencySetting("regularized-cepstrum.quefrency"), wholeOrder),
    smoothingSetting("regularized-cepstrum.smoothing", "0.03"), wholeOrder};

Envelope estimate(const EnvelopeFrame& frame, const EnvelopeInput& input)
{
    std::vector<EnvelopePeak> peaks = peaksOf(frame);
    const auto order = static_cast<Index>(cepstralOrder(frame, input.settings, settings[0]));
    return {.curve = {.levelDb = fitCosinesHeld(FitPoints(peaks, frame), peaks, frame, order,
                                                input.settings.number(settings[1]))},
            .order = static_cast<int>(order),
            .peaks = std::move(peaks)};
}

} // namespace

extern const Estimator regularizedCepstrumEstimator{
    .name = "regularized-cepstrum",
    .label = "Regularized cepstrum",
    .family = discreteFamily,
    .summary = "Close to the peaks and well behaved, even with few of them",
    .settings = settings,
    .estimate = frameByFrame<estimate>,
};

} // namespace recitar
