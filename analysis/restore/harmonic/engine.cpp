#include "analysis/restore/harmonic/engine.h"

#include "analysis/restore/harmonic/partials.h"
#include "analysis/signal/short_time.h"

namespace recitar {
namespace {

constexpr double frameWindowSeconds = 0.048;
constexpr double restSeconds = 0.03;
constexpr double restHz = 20;
constexpr double skirtHz = 10;
constexpr double breathHz = 80;
constexpr double breathSeconds = 0.012;
constexpr float skirtShare = 0.0004F;
constexpr float breathShare = 0.0001F;
constexpr float breathPerKhz = 0.00025F;
constexpr float leakShare = 0.05F;
constexpr float capVoiced = 7500;
constexpr float capUnvoiced = 1000;
constexpr float restFloor = 1;
constexpr float ratioSquare = 1;
constexpr float excessLinear = 0.1F;
constexpr float fillShare = 0.025F;
constexpr float leakSkirt = 0.3F;
constexpr float leakFloor = 0.1F;
constexpr float backVoiced = 200;
constexpr float backUnvoiced = 20;
constexpr double skirtSeconds = 0.006;
constexpr double quickSeconds = 0.006;
constexpr double fadeSeconds = 0.05;
constexpr double quickHz = 100;
constexpr float tiny = 1e-24F;

struct Activity {
    float sings = 0;
    float unvoiced = 0;
};

Activity activityAt(const PitchTrack& track, double seconds)
{
    Activity activity;
    for (Index frame = frameAt(seconds - fadeSeconds); frame <= frameAt(seconds + fadeSeconds);
         ++frame) {
        const Voicing voicing = frameOrSilence(track, frame).voicing;
        const double distance = std::abs(frameTime(frame) - seconds) / fadeSeconds;
        const auto near = static_cast<float>(1 - distance * distance);
        if (voicing != Voicing::Silent) {
            activity.sings = std::max(activity.sings, near);
        }
        if (voicing == Voicing::Unvoiced) {
            activity.unvoiced = std::max(activity.unvoiced, near);
        }
    }
    return activity;
}

} // namespace

Excerpt harmonicVoice(const Recording& recording, const PitchTrack& track,
                      const Settings& /*settings*/, SampleRange span, const Progress& progress)
{
    const VoiceBand& band = recording.voiceBand();
    const Index length = shortTimeLength(band.rate, frameWindowSeconds);
    ShortTime low(band.rate, length);
    ShortTime full(recording.rate(), length * band.decimation);
    const double hop = full.hopSeconds();
    const double binHz = full.binHz();
    const FrameRange frames =
        full.framesOver(span).widened(smoothingReach(std::max(restSeconds, breathSeconds) / hop));
    const ComplexGrid harmonics =
        low.analyse(harmonicPart(recording, track, low.samplesUnder(frames), progress), frames);
    ComplexGrid bins = full.analyse(recording.cleaned(full.samplesUnder(frames)), frames);
    for (Index row = 0; row < bins.rows(); ++row) {
        for (Index bin = 0; bin < harmonics.columns(); ++bin) {
            bins(row, bin) -= harmonics(row, bin);
        }
    }
    const Grid power = powerOf(harmonics);
    const Grid skirt =
        smoothedInTime(smoothedInFrequency(power, skirtHz / binHz), skirtSeconds / hop);
    const Grid breath =
        smoothedInTime(smoothedInFrequency(power, breathHz / binHz), breathSeconds / hop);
    const Grid left = powerOf(bins);
    const Grid rest = smoothedInTime(smoothedInFrequency(left, restHz / binHz), restSeconds / hop);
    const Grid quick =
        smoothedInTime(smoothedInFrequency(left, quickHz / binHz), quickSeconds / hop);
    const Grid floor = recording.noiseFloor().over(frames, hop, bins.columns(), binHz);
    const Grid backdrop = recording.backdrop().over(frames, hop, bins.columns(), binHz);
    for (Index row = 0; row < bins.rows(); ++row) {
        const Activity activity = activityAt(track, static_cast<double>(frames.begin + row) * hop);
        const float cap = capVoiced * std::pow(capUnvoiced / capVoiced, activity.unvoiced);
        const float back = backVoiced * std::pow(backUnvoiced / backVoiced, activity.unvoiced);
        for (Index bin = 0; bin < bins.columns(); ++bin) {
            const bool inBand = bin < harmonics.columns();
            const auto khz = static_cast<float>(static_cast<double>(bin) * binHz / 1000);
            const float expected = inBand
                                       ? skirtShare * skirt(row, bin) +
                                             breath(row, bin) * (breathShare + breathPerKhz * khz)
                                       : 0;
            const float other = std::max(rest(row, bin), restFloor * floor(row, bin));
            const float ceiling = std::min(cap * floor(row, bin),
                                           back * std::max(floor(row, bin), backdrop(row, bin)));
            const float ratio = expected / other;
            const float excess = quick(row, bin) / ceiling;
            const float odds =
                ratio + ratioSquare * ratio * ratio + excessLinear * excess + excess * excess;
            float gain = odds / (1 + odds);
            gain += fillShare * (std::sqrt(gain) - gain);
            bins(row, bin) *= gain * activity.sings;
            if (inBand) {
                bins(row, bin) +=
                    harmonics(row, bin) *
                    ((power(row, bin) + leakSkirt * skirt(row, bin)) /
                     (power(row, bin) + leakSkirt * skirt(row, bin) +
                      (leakShare * other + leakFloor * floor(row, bin)) * (1 - gain) + tiny));
            }
        }
    }
    return full.synthesise(bins, frames.begin, span);
}

} // namespace recitar
