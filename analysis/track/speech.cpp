#include "analysis/track/speech.h"

#include <algorithm>
#include <cmath>

namespace recitar {
namespace {

/// Of their voiced frames, readers held a note in 8 % at most, and singers nearly always in
/// over 15.
constexpr double leastHeldShare = 0.1;
/// Less tells nothing of how the voice is used.
constexpr double leastSpeechSeconds = 0.5;

/// The frames at which the pitch, averaged over a cycle of vibrato, stays for half a cycle.
Index heldFrames(const PitchTrack& track)
{
    constexpr Index half = 14;
    constexpr double mostCents = 25;
    Index held = 0;
    for (const FrameRange run : runsOf(track, Voicing::Voiced)) {
        for (Index first = run.begin; first + 3 * half <= run.end; ++first) {
            double cents = 0;
            for (Index i = first; i < first + half; ++i) {
                cents += centsBetween(track[i].pitchHz, track[i + 2 * half].pitchHz) / (2 * half);
            }
            held += std::abs(cents) < mostCents ? 1 : 0;
        }
    }
    return held;
}

} // namespace

bool isSpoken(const PitchTrack& track)
{
    const double voiced = frameTime(std::ranges::count_if(track, &PitchFrame::voiced));
    return voiced >= leastSpeechSeconds && frameTime(heldFrames(track)) < leastHeldShare * voiced;
}

} // namespace recitar
