// The discrete cepstrum (Galas and Rodet): least squares at the peaks, and nothing else.

#include "analysis/envelope/fitting/least_squares.h"

namespace recitar {
namespace {

constexpr Setting wholeOrder = wholeOrderSetting("discrete-cepstrum.coefficients");
constexpr std::array settings{
    orWhole(quefrencySetting("discrete-cepstrum.quefrency",
                             "Highest quefrency fitted: near half the pitch period the "
                             "curve swings; auto is 0.35 of it"),
            wholeOrder),
    wholeOrder};

Envelope estimate(const EnvelopeFrame& frame, const EnvelopeInput& input)
{
    std::vector<EnvelopePeak> peaks = peaksOf(frame);
    FitPoints points(peaks, frame);
    points.anchorEnds(frame);
    // With more unknowns than peaks there is no one solution.
    const Index order =
        std::min(static_cast<Index>(cepstralOrder(frame, input.settings, settings[0], 0.35)),
                 std::ssize(peaks) - 1);
    return {.curve = {.levelDb = fitCosines(points, frame, order, 0)},
            .order = static_cast<int>(order),
            .peaks = std::move(peaks)};
}

} // namespace

extern const Estimator discreteCepstrumEstimator{
    .name = "discrete-cepstrum",
    .label = "Discrete cepstrum",
    .family = discreteFamily,
    .summary = "Ignores the valleys; swings between the peaks when its order is high",
    .settings = settings,
    .estimate = frameByFrame<estimate>,
};

} // namespace recitar
