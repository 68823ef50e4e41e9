// The regularized cepstrum of a cloud of random points around each peak. DAFX scatters a point by
// a part of its own frequency, which would carry a high harmonic past its neighbours; here it is a
// part of the spacing. Every frame draws the same cloud, so the curve does not flicker.

#include "analysis/envelope/fitting/least_squares.h"
#include "analysis/signal/math/random.h"

namespace recitar {
namespace {

constexpr Setting pointsSetting{
    .name = "jittered-cepstrum.points",
    .label = "Points per peak",
    .stage = Stage::Envelope,
    .kind = Setting::Kind::Integer,
    .minimum = 1,
    .maximum = 50,
    .initial = "6",
    .help = "Random points that are added around each peak",
};
constexpr Setting widthSetting{
    .name = "jittered-cepstrum.width",
    .label = "Cloud width",
    .stage = Stage::Envelope,
    .minimum = 0,
    .maximum = 1,
    .initial = "0.15",
    .help = "Standard deviation of the points' frequencies, as a part of the pitch",
};
constexpr Setting heightSetting{
    .name = "jittered-cepstrum.height",
    .label = "Cloud height",
    .stage = Stage::Envelope,
    .unit = "dB",
    .minimum = 0,
    .maximum = 6,
    .initial = "0.5",
    .help = "Standard deviation of the points' levels",
};
constexpr Setting wholeOrder = wholeOrderSetting("jittered-cepstrum.coefficients");
constexpr std::array settings{orWhole(quefrencySetting("jittered-cepstrum.quefrency"), wholeOrder),
                              smoothingSetting("jittered-cepstrum.smoothing", "0.06"),
                              pointsSetting,
                              widthSetting,
                              heightSetting,
                              wholeOrder};

Envelope estimate(const EnvelopeFrame& frame, const EnvelopeInput& input)
{
    std::vector<EnvelopePeak> peaks = peaksOf(frame);
    const auto added = static_cast<Index>(input.settings.number(pointsSetting));
    const double widthHz = input.settings.number(widthSetting) * frame.spacingHz;
    const double heightDb = input.settings.number(heightSetting);
    std::vector<EnvelopePeak> cloud = peaks;
    for (Index n = 0; n < added * std::ssize(peaks); ++n) {
        const EnvelopePeak& peak = peaks[n / added];
        cloud.push_back(
            {peak.hz + widthHz * randomNormal(1, n), peak.levelDb + heightDb * randomNormal(2, n)});
    }
    FitPoints points(cloud, frame);
    std::ranges::fill(points.weights, 1 / static_cast<double>(added + 1));
    const auto order = static_cast<Index>(cepstralOrder(frame, input.settings, settings[0]));
    return {.curve = {.levelDb = fitCosinesHeld(points, peaks, frame, order,
                                                input.settings.number(settings[1]))},
            .order = static_cast<int>(order),
            .peaks = std::move(peaks)};
}

} // namespace

extern const Estimator jitteredCepstrumEstimator{
    .name = "jittered-cepstrum",
    .label = "Jittered cepstrum",
    .family = discreteFamily,
    .summary = "Drawn to the region of each peak; forgives peaks that are badly measured",
    .settings = settings,
    .estimate = frameByFrame<estimate>,
};

} // namespace recitar
