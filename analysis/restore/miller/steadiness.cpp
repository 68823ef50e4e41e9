#include "analysis/restore/miller/steadiness.h"

#include "analysis/signal/math/kernels.h"
#include "analysis/signal/spectrum.h"

#include <algorithm>

namespace recitar::miller {
namespace {

/// A harmonic here may move by the window's resolution, one over its length. Beyond that it smears.
constexpr double sharpUpToHz = 2000;
constexpr float mostLevelChangeDb = 3;

} // namespace

bool isSteady(const Excerpt& sound, int rate, const PitchTrack& track, Index frame, Index length)
{
    // The middle two thirds of a Hann window hold nearly all its weight.
    const double seconds = static_cast<double>(length) / rate;
    const Index reach = frameAt(seconds / 3);
    float lowestHz = HUGE_VALF;
    float highestHz = 0;
    for (Index near = frame - reach; near <= frame + reach; ++near) {
        lowestHz = std::min(lowestHz, frameOrSilence(track, near).pitchHz);
        highestHz = std::max(highestHz, frameOrSilence(track, near).pitchHz);
    }
    if (lowestHz <= 0 || (highestHz / lowestHz - 1) * sharpUpToHz * seconds > 1) {
        return false;
    }
    // Over whole periods, so that where the pulses fall does not count.
    const double period = rate / double{lowestHz};
    const Index side =
        std::llround(period * std::max(std::floor(static_cast<double>(length) / 2 / period), 1.0));
    const auto levelFrom = [&](Index first) {
        const std::vector<float> samples = sound.part({first, first + side}).samples;
        return powerToDb(dot(samples, samples.data()));
    };
    const Index centre = std::llround(frameTime(frame) * rate);
    return std::abs(levelFrom(centre) - levelFrom(centre - side)) <= mostLevelChangeDb;
}

} // namespace recitar::miller
