#pragma once

#include "analysis/finish/remaster/clean_levels.h"

// What the accompaniment lacks. Both ends are made from its steady partials, so nothing comes of
// noise, of a click or of a pause. A sample is the same in whatever span it is made.
namespace recitar::horn {

struct Accompaniment {
    /// The sound and its levels must reach so far around the span that is made.
    static constexpr double reachSeconds = 0.3;
    static constexpr double levelsReachSeconds = 0.08;

    const Excerpt& sound;
    const CleanLevels& levels;
    const Tone& tone;
    MissingEnds ends;
    int rate = 0;
};

/// The fundamentals of its notes, as sines on the scale that is `tuningCents` sharp. A note sounds
/// only if both an octave of it and an odd harmonic are there, so it belongs to the chord.
Excerpt missingBass(const Accompaniment& band, double tuningCents, SampleRange span);

/// Harmonics of its partials, up to 12 kHz. Each partial is raised by itself, with a multiple of
/// its own phase, so there are no sum or difference tones.
Excerpt missingOvertones(const Accompaniment& band, SampleRange span);

} // namespace recitar::horn
