// The 1-D true envelope of the partials where the ear minds the fit, and the 2-D one above.

#include "analysis/envelope/envelope_2d.h"

namespace recitar {
namespace {

constexpr Setting crossoverSetting{
    .name = "true-envelope-hybrid.crossover",
    .label = "Crossover",
    .stage = Stage::Envelope,
    .unit = "Hz",
    .minimum = 200,
    .maximum = 24000,
    .initial = "1500",
    .help = "The envelope is 1-D below this frequency and 2-D above it",
};
constexpr Setting wholeOrder = wholeOrderSetting("true-envelope-hybrid.coefficients");
constexpr std::array settings{
    orWhole(quefrencySetting("true-envelope-hybrid.quefrency"), wholeOrder),
    toleranceSetting("true-envelope-hybrid.tolerance"),
    lifterSetting("true-envelope-hybrid.lifter", "hamming"),
    envelope2d::reachSetting("true-envelope-hybrid.reach"),
    envelope2d::modulationSetting("true-envelope-hybrid.modulation"),
    crossoverSetting,
    envelope2d::alongTimeSetting("true-envelope-hybrid.along-time"),
    wholeOrder};

std::vector<Envelope> estimate(const EnvelopeInput& input, std::span<const double> seconds)
{
    return envelope2d::envelopes(input, seconds, std::span(settings).first<5>(),
                                 input.settings.number(crossoverSetting),
                                 input.settings.is(settings[6], "above"));
}

} // namespace

extern const Estimator trueEnvelopeHybridEstimator{
    .name = "true-envelope-hybrid",
    .label = "Hybrid true envelope",
    .family = envelope2d::family,
    .summary = "Close to the low harmonics, and steady above them; slow",
    .settings = settings,
    .estimate = estimate,
};

} // namespace recitar
