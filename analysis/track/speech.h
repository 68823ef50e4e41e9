#pragma once

#include "analysis/track/track.h"

namespace recitar {

/// Whether the voice seldom holds a note.
bool isSpoken(const PitchTrack& track);

} // namespace recitar
