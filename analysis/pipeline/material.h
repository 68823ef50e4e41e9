#pragma once

#include "analysis/repair/recording.h"
#include "analysis/track/track.h"

namespace recitar {

/// What a recording holds, as far as that decides how to work on it.
struct Material {
    bool hasSurfaceNoise = false;
    bool hasVoice = false;
    bool isSpeech = false; ///< Its voice holds next to no note.
};

/// From the recording with its automatic repairs, and the tracker's track.
Material materialOf(const Recording& recording, const PitchTrack& track);

} // namespace recitar
