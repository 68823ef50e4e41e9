#pragma once

#include "analysis/track/track.h"

namespace recitar::miller {

/// Whether the voice keeps still enough around a frame for a window of `length` samples: the choice
/// that Hammett's vocoder makes (Miller 1973, 4.3.2). Miller names no measure. Here the frames
/// under the window must all be voiced, and neither the pitch nor the level may move far.
bool isSteady(const Excerpt& sound, int rate, const PitchTrack& track, Index frame, Index length);

} // namespace recitar::miller
