#pragma once

#include "analysis/io/audio/audio_file.h"
#include "analysis/signal/lazy_audio.h"

namespace recitar {

/// What to subtract from `audio` to bridge its `missing` samples, which are in order.
///
/// A dropout is bridged as a crack is. Clipped peaks come back with each period, and leave no clean
/// sound to fit a model to. So, after Janssen, Veldhuis and Vries, a short model and all the
/// missing samples of a block are estimated in turn; no clipped sample ends up within its bound.
std::vector<Excerpt> gapPatches(const LazyAudio& audio, std::span<const MissingSamples> missing,
                                const Progress& progress);

} // namespace recitar
