#pragma once

#include "analysis/transform/frames/passage.h"

namespace recitar::transform {

/// The sound with every frequency multiplied by `ratio` and its timing kept: short pieces are
/// resampled, and spliced where their waveforms agree. No piece moves more than 7 ms in time, or
/// twice that just after an anchor. With `originOf`, which gives the sample of the sound that a
/// sample of the result belongs to, the timing is that instead.
PitchedAudio spliced(PitchedAudio sound, double ratio,
                     std::function<Index(Index)> originOf = std::identity());

} // namespace recitar::transform
