#include "analysis/restore/remainder.h"

#include "analysis/signal/kernels.h"
#include "analysis/signal/short_time.h"

namespace recitar {
namespace {

constexpr double differenceSeconds = 0.04;

/// A window, the smoothing of its powers in frames and bins, and its part in the result.
struct Resolution {
    double windowSeconds;
    double frames;
    double bins;
    float share;
};

/// Held notes show best in a long window and attacks in a short one. Their mean also hides the
/// twitter that either leaves alone.
constexpr std::array resolutions{Resolution{0.16, 1.39, 0.3, 0.6F}, Resolution{0.05, 3, 0.7, 0.4F}};

/// Power up to this many times the floor is taken for noise.
constexpr float noiseLevel = 1.5F;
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
                   const Resolution& resolution)
{
    ShortTime transform(recording.rate(),
                        shortTimeLength(recording.rate(), resolution.windowSeconds));
    const FrameRange frames = transform.framesOver(span).widened(smoothingReach(resolution.frames));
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
    power = smoothedInFrequency(smoothedInTime(power, resolution.frames), resolution.bins);
    for (Index cell = 0; cell < bins.size(); ++cell) {
        const float snr = std::max(power[cell] - noiseLevel, 0.0F);
        // A little above the floor, half of the excess is still chance.
        const float prior = snr * (snr + 2) / (snr + 4);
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
    Index reach = 0;
    for (const Resolution& resolution : resolutions) {
        const Index length = shortTimeLength(rate, resolution.windowSeconds);
        reach = std::max(reach, length + smoothingReach(resolution.frames) * length / 4);
    }
    return span.widened(reach);
}

Excerpt accompanimentOf(const Excerpt& remainder, const Recording& recording, SampleRange span,
                        const Progress& progress)
{
    Excerpt music(span);
    for (const Resolution& resolution : resolutions) {
        progress.check();
        addScaled(music.samples, aboveFloor(remainder, recording, span, resolution).samples.data(),
                  resolution.share);
    }
    return music;
}

} // namespace recitar
