// The true envelope of a patch of line spectra, which is smooth in time as well as in frequency.

#include "analysis/envelope/surface.h"

namespace recitar {
namespace {

constexpr std::array settings{
    quefrencySetting("true-envelope-2d.quefrency"), toleranceSetting("true-envelope-2d.tolerance"),
    lifterSetting("true-envelope-2d.lifter", "hamming"), reachSetting("true-envelope-2d.reach"),
    modulationSetting("true-envelope-2d.modulation")};

std::vector<Envelope> estimate(const EnvelopeInput& input, std::span<const double> seconds)
{
    return surfaceEnvelopes(input, seconds, settings, 0);
}

} // namespace

extern const Estimator trueEnvelope2dEstimator{
    .name = "true-envelope-2d",
    .label = "2-D true envelope",
    .family = surfaceFamily,
    .summary = "Rests on the partials of neighbouring frames too, so it flickers less; slow",
    .settings = settings,
    .estimate = estimate,
};

} // namespace recitar
