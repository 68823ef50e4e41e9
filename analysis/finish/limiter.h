#pragma once

#include "analysis/signal/lazy_audio.h"

namespace recitar {

/// `audio` times `gain`, turned down smoothly around each peak that would pass `ceiling`, at a
/// sample or between two. Both are linear. Nothing is delayed.
/// A read begins over a second early, so long spans cost least.
LazyAudio limited(const LazyAudio& audio, double gain, double ceiling);

} // namespace recitar
