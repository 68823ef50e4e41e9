#pragma once

namespace recitar {

/// From the whole of `audio`, music and all. `read` gives it without its clicks.
NoiseFloors estimateNoiseFloors(const LazyAudio::Reader& read, const Audio& audio,
                                const Progress& progress);

} // namespace recitar
