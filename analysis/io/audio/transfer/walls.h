#pragma once

#include "analysis/base/progress.h"
#include "analysis/signal/storage/stored_audio.h"

// A stereo transfer of a mono record holds the music twice, with the noise of each wall. One mix of
// the channels, the sum or the difference, holds the music; the opposite one holds only noise.

namespace recitar {

struct Walls {
    bool vertical = false; ///< Whether the music is in the difference.
    /// The share of the music that is in the opposite mix, because the left channel is louder.
    float imbalance = 0;
};

/// Adds to the `music` mix, for each moment and band, that multiple of the `opposite` one which
/// leaves the least power. The multiple is bounded, so the result always lies between the two
/// walls: their mean where they are alike, and one alone where the other has a click or a scuff.
/// Returns by how much the left wall is the noisier as a rule, in dB.
double weighWalls(const LazyAudio& music, const LazyAudio& opposite, const Walls& walls,
                  const SampleSink& take, const Progress& progress);

} // namespace recitar
