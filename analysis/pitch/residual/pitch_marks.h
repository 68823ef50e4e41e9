#pragma once

#include "analysis/repair/recording.h"
#include "analysis/track/track.h"

namespace recitar {

/// The time of one peak of the LPC residual in each period of the voiced frames, ascending: where
/// the glottis closes, if the recording has kept the waveform. The track may be any tracker's.
std::vector<double> pitchMarks(const Recording& recording, const PitchTrack& track,
                               const Progress& progress = {});
/// The same from the recording's predictionError().
std::vector<double> pitchMarks(const Audio& error, const PitchTrack& track,
                               const Progress& progress);

} // namespace recitar
