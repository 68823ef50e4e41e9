#pragma once

namespace recitar {

/// From the whole of `audio`, music and all. `read` gives it without its clicks.
NoiseFloors estimateNoiseFloors(const LazyAudio::Reader& read, const Audio& audio,
                                const Progress& progress);

/// From each of the `sides` of `audio` alone, music and all. They are in order, and `read` gives
/// them without their clicks.
NoiseFloors estimateNoiseFloors(const LazyAudio::Reader& read, const Audio& audio,
                                const std::vector<SampleRange>& sides, const Progress& progress);

} // namespace recitar
