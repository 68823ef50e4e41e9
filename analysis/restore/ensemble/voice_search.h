#pragma once

#include "analysis/repair/recording.h"
#include "analysis/track/track.h"

namespace recitar {

/// One analysis for each voice that melody.voices asks for or finds, the highest first. There is
/// always one, and if there is only one, it is analysePitch()'s.
std::vector<PitchAnalysis> findVoices(const Recording& recording, const Settings& settings,
                                      const Progress& progress = {});

/// For a search for pitch that should not hear these lines. It takes time only where they sound.
Recording withoutLines(const Recording& recording, const PitchTracks& lines,
                       const Progress& progress = {});

} // namespace recitar
