// The true envelope of a patch of line spectra, which is smooth in time as well as in frequency.

#include "analysis/envelope/envelope_2d.h"

namespace recitar {
namespace {

constexpr Setting wholeOrder = wholeOrderSetting("true-envelope-2d.coefficients");
constexpr std::array settings{orWhole(quefrencySetting("true-envelope-2d.quefrency"), wholeOrder),
                              toleranceSetting("true-envelope-2d.tolerance"),
                              lifterSetting("true-envelope-2d.lifter", "hamming"),
                              envelope2d::reachSetting("true-envelope-2d.reach"),
                              envelope2d::modulationSetting("true-envelope-2d.modulation"),
                              envelope2d::alongTimeSetting("true-envelope-2d.along-time"),
                              wholeOrder};

std::vector<Envelope> estimate(const EnvelopeInput& input, std::span<const double> seconds)
{
    return envelope2d::envelopes(input, seconds, std::span(settings).first<5>(), 0,
                                 input.settings.is(settings[5], "above"));
}

} // namespace

extern const Estimator trueEnvelope2dEstimator{
    .name = "true-envelope-2d",
    .label = "2-D true envelope",
    .family = envelope2d::family,
    .summary = "Follows the partials of neighbouring frames too, so it flickers less; slow",
    .settings = settings,
    .estimate = estimate,
};

} // namespace recitar
