// The iterative cepstrum: the valleys are filled until the smoothed curve rests on the peaks.

#include "analysis/envelope/methods/true_envelope.h"

#include "analysis/envelope/fitting/cepstral_family.h"
#include "analysis/envelope/fitting/true_envelope_iteration.h"

namespace recitar {
namespace {

constexpr Setting wholeOrder = wholeOrderSetting("true-envelope.coefficients");
constexpr std::array settings{orWhole(quefrencySetting("true-envelope.quefrency"), wholeOrder),
                              toleranceSetting("true-envelope.tolerance"),
                              lifterSetting("true-envelope.lifter", "hamming"), wholeOrder};

TrueEnvelopeRules rulesOf(const EnvelopeFrame& frame, const Settings& chosen)
{
    return {.order = cepstralOrder(frame, chosen, settings[0]),
            .toleranceDb = chosen.number(settings[1]),
            .hamming = chosen.is(settings[2], "hamming")};
}

Envelope estimate(const EnvelopeFrame& frame, const EnvelopeInput& input)
{
    const TrueEnvelopeRules rules = rulesOf(frame, input.settings);
    const Curves spectrum{levelsWithoutHoles(frame)};
    return {.curve = {.levelDb = std::move(iterateTrueEnvelope(spectrum, spectrum, rules).front())},
            .order = static_cast<int>(rules.order)};
}

} // namespace

std::vector<Spectrum> trueEnvelopeRounds(const EnvelopeFrame& frame, const Settings& settings)
{
    std::vector<Spectrum> rounds;
    TrueEnvelopeRules rules = rulesOf(frame, settings);
    rules.watch = [&](const Curves& curves) {
        rounds.push_back({frame.spectrum.stepHz, curves.front()});
    };
    const Curves spectrum{levelsWithoutHoles(frame)};
    iterateTrueEnvelope(spectrum, spectrum, rules);
    return rounds;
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
