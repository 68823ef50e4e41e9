#pragma once

#include "analysis/repair/noise_floor.h"
#include "analysis/signal/lazy_audio.h"

namespace recitar {

/// From each of the `sides` of `audio` alone, music and all. They are in order, and `read` gives
/// them without their clicks.
NoiseFloors floorsOfSides(const LazyAudio::Reader& read, const LazyAudio& audio,
                          const std::vector<SampleRange>& sides, int modelsVersion,
                          const Progress& progress);

} // namespace recitar
