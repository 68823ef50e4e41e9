#include "analysis/restore/remainder.h"

#include "analysis/signal/kernels.h"
#include "analysis/signal/short_time.h"

namespace recitar {
namespace {

constexpr double differenceSeconds = 0.04;
/// Held notes show best in a long window and attacks in a short one, so both are used.
constexpr double longSeconds = 0.1;
constexpr double shortSeconds = 0.032;
constexpr double longFrames = 0.6;
constexpr double longBins = 0.6;
constexpr double shortFrames = 2;
constexpr double shortBins = 0.7;
constexpr float longShare = 0.6F;
constexpr float overFloor = 1.5F;
constexpr float steepness = 2;
constexpr float swellCeiling = 3;
constexpr float tiny = 1e-30F;

/// How many times its floor the noise of one frame is. Hiss swells with each turn of a disc, and
/// crackle that was too fine to repair comes in bursts.
float swellOf(std::span<const float> power, std::span<const float> floor)
{
    float swell = 1;
    std::vector<float> clipped(power.size());
    for (int round = 0; round < 3; ++round) {
        for (std::size_t bin = 0; bin < power.size(); ++bin) {
            clipped[bin] = std::min(power[bin] / floor[bin], swell);
        }
        // Noise that is clipped at its mean keeps 1 − 1/e of it.
        swell = sum(clipped) / static_cast<float>(clipped.size()) / 0.632F;
    }
    return std::clamp(swell, 0.5F, swellCeiling);
}

Excerpt aboveFloor(const Excerpt& signal, const Recording& recording, SampleRange span,
                   double windowSeconds, double inTime, double inFrequency)
{
    ShortTime transform(recording.rate(), shortTimeLength(recording.rate(), windowSeconds));
    const FrameRange frames = transform.framesOver(span).widened(smoothingReach(inTime));
    ComplexGrid bins = transform.analyse(signal, frames);
    Grid power = powerOf(bins);
    Grid noise = recording.noiseFloor().over(frames, transform.hopSeconds(), bins.columns(),
                                             transform.binHz());
    for (Index row = 0; row < bins.rows(); ++row) {
        const float swell = swellOf(power.row(row), noise.row(row));
        for (Index bin = 0; bin < bins.columns(); ++bin) {
            power(row, bin) /= noise(row, bin) * swell;
        }
    }
    power = smoothedInFrequency(smoothedInTime(power, inTime), inFrequency);
    for (Index cell = 0; cell < bins.size(); ++cell) {
        const float snr = std::max(power[cell] - 1, 0.0F);
        const float prior = snr * (snr + steepness) / (snr + steepness + overFloor * steepness);
        bins[cell] *= prior / (prior + 1);
    }
    return transform.synthesise(bins, frames.begin, span);
}

} // namespace

SampleRange magnitudeDifferenceInput(SampleRange span, int rate)
{
    return span.widened(shortTimeLength(rate, differenceSeconds));
}

Excerpt magnitudeDifference(const Excerpt& whole, const Excerpt& part, SampleRange span, int rate)
{
    ShortTime transform(rate, shortTimeLength(rate, differenceSeconds));
    const FrameRange frames = transform.framesOver(span);
    ComplexGrid bins = transform.analyse(whole, frames);
    const Grid taken = powerOf(transform.analyse(part, frames));
    for (Index cell = 0; cell < bins.size(); ++cell) {
        bins[cell] *= std::max(0.0F, 1 - std::sqrt(taken[cell] / (powerOf(bins[cell]) + tiny)));
    }
    return transform.synthesise(bins, frames.begin, span);
}

SampleRange accompanimentInput(SampleRange span, int rate)
{
    const Index longest = shortTimeLength(rate, longSeconds);
    const Index shortest = shortTimeLength(rate, shortSeconds);
    return span.widened(std::max(longest + smoothingReach(longFrames) * longest / 4,
                                 shortest + smoothingReach(shortFrames) * shortest / 4));
}

Excerpt accompanimentOf(const Excerpt& remainder, const Recording& recording, SampleRange span)
{
    Excerpt music(span);
    addScaled(
        music.samples,
        aboveFloor(remainder, recording, span, longSeconds, longFrames, longBins).samples.data(),
        longShare);
    addScaled(
        music.samples,
        aboveFloor(remainder, recording, span, shortSeconds, shortFrames, shortBins).samples.data(),
        1 - longShare);
    return music;
}

} // namespace recitar
