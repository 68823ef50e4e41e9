#pragma once

#include "analysis/repair/hand_repair.h"
#include "analysis/signal/lazy_audio.h"
#include <optional>

namespace recitar {

/// What to subtract from `audio` for a Mend or a box. It reaches less than 70 ms
/// beyond the repair's span, and is empty if that lies outside the audio.
Excerpt handPatch(const LazyAudio& audio, const HandRepair& repair);

/// What to subtract from `audio` for `span` to be that of one `wall` alone, without its clicks if
/// there is a threshold for them. The wall is given the level and the polarity of the sound.
Excerpt wallPatch(const LazyAudio& audio, const LazyAudio& wall, SampleRange span,
                  std::optional<double> clickThresholdDb);

} // namespace recitar
