#pragma once

#include "analysis/signal/lazy_audio.h"
#include "analysis/track/track.h"

#include <span>

namespace recitar {

/// What one pass of the tracker found. It may go from one singer to another at any moment.
struct TrackedLine {
    const PitchAnalysis* analysis = nullptr;
    const LazyAudio* harmonics = nullptr;
};

/// Deals the frames of some lines out to as many voices, the highest first, so that each singer
/// stays in one. A voice should move smoothly, and keep to its own range and timbre, which are
/// learned from the side. `rate` is that of the harmonics.
std::vector<PitchAnalysis> sortIntoVoices(std::span<const TrackedLine> lines, double rate);

/// What the tracker `found`, dealt out frame by frame as these tracks have it, so that a person's
/// swaps outlast another analysis. It stays as it is if there are fewer tracks.
std::vector<PitchAnalysis> inOrderOf(const PitchTracks& tracks,
                                     std::span<const PitchAnalysis> found);

} // namespace recitar
