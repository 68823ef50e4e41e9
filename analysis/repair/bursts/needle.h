#pragma once

#include "analysis/signal/lazy_audio.h"

#include <optional>

namespace recitar {

/// What to subtract where a side meets silence at `edge`, if the needle thumps as it drops or lifts
/// there. `inwards` is 1 at the start of a side and −1 at its end. The thump is turned down to the
/// noise of the groove beside it. A chord does not boom so, and stays.
std::optional<Excerpt> needlePatch(const LazyAudio& audio, Index edge, int inwards,
                                   int repairVersion);

} // namespace recitar
