#pragma once

#include "analysis/repair/recording.h"
#include "analysis/restore/miller/cue.h"
#include "analysis/track/track.h"

namespace recitar {

/// No sample depends on a frame of the track that is further away than this. Fades by hand
/// add twice miller::longestFadeSeconds.
inline constexpr double millerReachSeconds = 0.8;

std::span<const Setting> millerSettings();

/// Miller's homomorphic vocoder over one span. A sample is the same in whatever span it is made.
Excerpt millerVoice(const Recording& recording, const PitchTrack& track, const Settings& settings,
                    SampleRange span, const Progress& progress);

/// The same with fades that a person has set.
Excerpt millerVoiceWith(std::span<const miller::PhraseFade> fades, const Recording& recording,
                        const PitchTrack& track, const Settings& settings, SampleRange span,
                        const Progress& progress);

/// The pulses and the noise from which that voice is made.
Excerpt millerExcitation(std::span<const miller::PhraseFade> fades, const Recording& recording,
                         const PitchTrack& track, const Settings& settings, SampleRange span);

} // namespace recitar
