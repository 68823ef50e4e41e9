#pragma once

#include "analysis/base/progress.h"
#include "analysis/signal/lazy_audio.h"

namespace recitar {

/// The spans in which a needle is in a groove, in order. Two that touch meet at a join, where the
/// surface noise steps to another level. What lies outside them is silence, dither or a fade.
/// A recording with no such step is one span. There is always at least one.
std::vector<SampleRange> sidesOf(const LazyAudio& audio, const Progress& progress);

} // namespace recitar
