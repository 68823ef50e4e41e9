#pragma once

#include "analysis/restore/stems.h"

// Makes the stems. A sample is the same in whatever span it is made.
namespace recitar {

/// The singer's own waveform and, unless `voiceOnly`, the accompaniment without any hiss. Only a
/// voice that is in phase can be subtracted, so this is the same whichever engine is chosen.
StemSet separate(const Recording& recording, const PitchTrack& track, const Settings& settings,
                 SampleRange span, bool voiceOnly, const Progress& progress);

/// The same for any engine's voice: `voiceOver` makes it over a span within the recording.
StemSet separateWith(const std::function<Excerpt(SampleRange)>& voiceOver,
                     const Recording& recording, const Settings& settings, SampleRange span,
                     bool voiceOnly, const Progress& progress);

/// How many samples to either side of its span separate() reads the recording and the track.
Index separationReach(const Settings& settings, int rate);

/// Gives the accompaniment of those stems the hiss that surface.reduction leaves, and the surface
/// stem all that remains, so that the three sum to the recording.
void shareOutNoise(StemSet& stems, const Recording& recording, const Settings& settings);

} // namespace recitar
