// The iterative cepstrum: the valleys are filled until the smoothed curve rests on the peaks.

#include "analysis/envelope/cepstral_family.h"

namespace recitar {
namespace {

constexpr std::array settings{quefrencySetting("true-envelope.quefrency"),
                              toleranceSetting("true-envelope.tolerance"),
                              lifterSetting("true-envelope.lifter", "hamming")};

constexpr int mostRounds = 300;

Envelope estimate(const EnvelopeFrame& frame, const EnvelopeInput& input)
{
    const double order = cepstralOrder(frame, input.settings, settings[0]);
    return {.curve = {.levelDb = trueEnvelope(levelsWithoutHoles(frame), order,
                                              input.settings.number(settings[1]),
                                              input.settings.is(settings[2], "hamming"))},
            .order = static_cast<int>(order)};
}

} // namespace

std::vector<float> trueEnvelope(std::span<const float> levels, double order, double toleranceDb,
                                bool hamming)
{
    const Index points = std::ssize(levels);
    CosineTransform transform(points);
    std::vector<float> curve(levels.begin(), levels.end());
    const auto settle = [&](const std::vector<float>& lifter) {
        for (int round = 0; round < mostRounds; ++round) {
            for (Index k = 0; k < points; ++k) {
                curve[k] = std::max(curve[k], levels[k]);
            }
            transform.smooth(curve, lifter);
            float excess = 0;
#pragma omp simd reduction(max : excess)
            for (Index k = 0; k < points; ++k) {
                excess = std::max(excess, levels[k] - curve[k]);
            }
            if (excess <= toleranceDb) {
                break;
            }
        }
    };
    settle(hamming ? hammingLifter(order) : rectangularLifter(order));
    return curve;
}

extern const Estimator trueEnvelopeEstimator{
    .name = "true-envelope",
    .label = "True envelope",
    .family = cepstralFamily,
    .summary = "Rests on the peaks without picking them; a good first choice",
    .settings = settings,
    .estimate = frameByFrame<estimate>,
};

} // namespace recitar
