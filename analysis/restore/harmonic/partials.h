#pragma once

#include "analysis/repair/recording.h"
#include "analysis/track/track.h"

namespace recitar {

/// No harmonic above this is modelled.
double highestPartialHz(const VoiceBand& band);

/// The harmonics of the tracked voice over a span of the recording's voice band, in phase with it.
///
/// The work is done in fixed tiles, each from its own surroundings alone, and the tiles are
/// cross-faded. So a sample is the same in whatever span it is made, and depends on no frame of
/// the track that is more than 0.57 s away.
Excerpt harmonicPart(const Recording& recording, const PitchTrack& track, SampleRange span,
                     const Progress& progress);

/// The same for several lines, one excerpt each. Each is fitted in turn to what the others leave,
/// so a harmonic that they share is divided between them.
std::vector<Excerpt> harmonicParts(const Recording& recording, const PitchTracks& tracks,
                                   SampleRange span, const Progress& progress);

} // namespace recitar
