#pragma once

#include "analysis/repair/recording.h"

namespace recitar {

/// By how many dB a `restored` sound has less hiss than its recording, from 300 to 3200 Hz. It is
/// measured at some places along the side, in the cells where the recording holds no more than its
/// noise floor: in pauses, and between the partials. Nothing if there are too few such cells, as in
/// a recording without hiss.
std::optional<double> hissTakenDb(const Recording& recording, const LazyAudio& restored,
                                  const Progress& progress);

} // namespace recitar
