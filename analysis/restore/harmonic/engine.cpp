#include "analysis/restore/harmonic/engine.h"

#include "analysis/restore/harmonic/partials.h"
#include "analysis/signal/short_time.h"

namespace recitar {
namespace {

constexpr double frameWindowSeconds = 0.048;
constexpr double restSeconds = 0.03;
constexpr double restHz = 20;
constexpr double skirtHz = 40;
constexpr double breathHz = 300;
constexpr double breathSeconds = 0.012;
constexpr float skirtShare = 0.003F;
constexpr float breathShare = 0.001F;
constexpr float breathPerKhz = 1;
constexpr float leakShare = 0.1F;
constexpr float capVoiced = 1000;
constexpr float capUnvoiced = 30;
constexpr float restFloor = 1;
constexpr float restPower = 1;
constexpr double fadeSeconds = 0.03;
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
    const Grid skirt = smoothedInFrequency(power, skirtHz / binHz);
    const Grid breath =
        smoothedInTime(smoothedInFrequency(power, breathHz / binHz), breathSeconds / hop);
    const Grid left = powerOf(bins);
    const Grid rest = smoothedInTime(smoothedInFrequency(left, restHz / binHz), restSeconds / hop);
    const Grid quick = smoothedInFrequency(left, quickHz / binHz);
    const Grid floor = recording.noiseFloor().over(frames, hop, bins.columns(), binHz);
    for (Index row = 0; row < bins.rows(); ++row) {
        const Activity activity = activityAt(track, static_cast<double>(frames.begin + row) * hop);
        const float cap = capVoiced * std::pow(capUnvoiced / capVoiced, activity.unvoiced);
        for (Index bin = 0; bin < bins.columns(); ++bin) {
            const bool inBand = bin < harmonics.columns();
            const auto khz = static_cast<float>(static_cast<double>(bin) * binHz / 1000);
            const float expected =
                inBand ? (skirtShare * skirt(row, bin) + breathShare * breath(row, bin)) *
                             (1 + breathPerKhz * khz)
                       : 0;
            const float other = std::max(rest(row, bin), restFloor * floor(row, bin));
            float gain =
                expected /
                (expected + other * std::pow(other / (other + expected + tiny), restPower) + tiny);
            const float excess = quick(row, bin) / (cap * floor(row, bin));
            gain = 1 - (1 - gain) / (1 + excess * excess);
            bins(row, bin) *= gain * activity.sings;
            if (inBand) {
                bins(row, bin) +=
                    harmonics(row, bin) *
                    (power(row, bin) / (power(row, bin) + leakShare * (1 - gain) * other + tiny));
            }
        }
    }
    return full.synthesise(bins, frames.begin, span);
}

} // namespace recitar
