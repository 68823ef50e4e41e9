#pragma once

#include "analysis/signal/lazy_audio.h"
#include "analysis/track/wow.h"

namespace recitar {

/// The speed through a recording: its wow and, from repair.version 2 on, its flutter and its drift.
Wow measureSpeed(const LazyAudio& audio, int repairVersion, const Progress& progress);

} // namespace recitar
