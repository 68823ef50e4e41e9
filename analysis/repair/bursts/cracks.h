#pragma once

#include "analysis/repair/bursts/burst_finder.h"
#include "analysis/signal/lazy_audio.h"

namespace recitar {

struct Cracks {
    std::vector<Burst> mended;
    std::vector<Burst> doubtful; ///< More like damage than most, but left alone.
    std::vector<Burst>
        strokes; ///< Of drums, in which the declicker has found clicks that are none.
    std::vector<CrackRun> runs;
};

/// The bursts of a `band` that is without its `clicks`. The declicker takes a loud crack for one
/// click after another, and bridges it poorly, so such runs of clicks are put back first.
std::vector<Burst> burstsBeside(const Clicks& clicks, VoiceBand band, int rate,
                                const Progress& progress);

/// Tells damage from music. A burst is a crack if it is plainly one, or if it might be and falls
/// in step with plain ones that come once a turn. `edgeSeconds` are where a needle drops or lifts,
/// so that the noise before a burst there says nothing of the noise after it. `quietDb` is the
/// quiet of the whole side, against its loud passages.
Cracks judgeBursts(std::vector<Burst> bursts, std::span<const double> edgeSeconds, float quietDb,
                   int repairVersion);

/// What to subtract for each crack, given in order: its span is interpolated, and its low tail
/// turned down to the level of the sound around it. `audio` is without its `clicks`.
std::vector<Excerpt> crackPatches(const LazyAudio& audio, const Clicks& clicks,
                                  std::span<const Burst> cracks, const Progress& progress);

} // namespace recitar
