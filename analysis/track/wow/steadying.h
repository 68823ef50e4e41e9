#pragma once

#include "analysis/signal/lazy_audio.h"
#include "analysis/track/wow.h"

namespace recitar {

/// What withoutWow() gives, if it is read in pieces of the size below.
LazyAudio steadiedSound(const LazyAudio& audio, const Wow& wow);
inline constexpr Index steadyingPieceSize = 1 << 16;

} // namespace recitar
