// The log spectrum, smoothed by keeping its low quefrencies. It is a mean of peaks and valleys,
// so it runs below the harmonics.

#include "analysis/envelope/fitting/cepstral_family.h"

namespace recitar {
namespace {

constexpr Setting wholeOrder = wholeOrderSetting("cepstrum.coefficients");
constexpr std::array settings{orWhole(quefrencySetting("cepstrum.quefrency"), wholeOrder),
                              lifterSetting("cepstrum.lifter", "rectangular"), wholeOrder};

Envelope estimate(const EnvelopeFrame& frame, const EnvelopeInput& input)
{
    const double order = cepstralOrder(frame, input.settings, settings[0]);
    std::vector<float> levels = frame.spectrum.levelDb;
    repeatIntoHoles(levels, frame);
    CosineTransform(frame.points())
        .smooth(levels, input.settings.is(settings[1], "hamming") ? hammingLifter(order)
                                                                  : rectangularLifter(order));
    return {.curve = {.levelDb = std::move(levels)}, .order = static_cast<int>(order)};
}

} // namespace

extern const Estimator cepstrumEstimator{
    .name = "cepstrum",
    .label = "Cepstrum",
    .family = cepstralFamily,
    .summary = "Quick, and suits any sound, but runs below the harmonics",
    .settings = settings,
    .estimate = frameByFrame<estimate>,
};

} // namespace recitar
