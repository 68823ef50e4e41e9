#pragma once

#include "analysis/track/track.h"
#include "analysis/track/wow.h"

#include <functional>

namespace recitar {

/// A rising map from the times of a sound to those of the same sound at another speed, which may
/// change as it goes.
struct TimeMap {
    std::function<double(double)> forward;
    std::function<double(double)> backward;
    /// By how much it multiplies a frequency at the moment that moves from `before` to `after`.
    std::function<double(double before, double after)> ratioAt;
    double meanRatio = 1;

    /// Plays the sound `ratio` times as fast.
    static TimeMap ofSpeed(double ratio);

    /// Leaves out so many seconds at the start, or with less than 0 adds them.
    static TimeMap ofStart(double seconds);
    /// Takes the wow out or, if not `takenOut`, puts it back.
    static TimeMap ofWow(const Wow& wow, bool takenOut);
};

/// The track on the `frames` of the moved sound, which has this `rate`. Classes, confidences and
/// the marks of a person's frames move with the pitch.
PitchTrack retimed(const PitchTrack& track, const TimeMap& map, Index frames, int rate);

} // namespace recitar
