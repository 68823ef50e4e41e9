#pragma once

#include "analysis/restore/stems.h"

// The stems of a side on which several lines sound at once.

namespace recitar {

/// A singer, or a solo instrument that is followed so that no singer is given its harmonics.
struct Line {
    std::shared_ptr<const PitchTrack> track;
    bool isInstrument = false;
};

struct EnsembleStems {
    StemSet together; ///< Its voice is all the singers.
    std::vector<Excerpt>
        apart; ///< One for each line; they sum to that voice. Silent for an instrument.
};

/// As separate(). A sample is the same in whatever span it is made.
EnsembleStems separateEnsemble(const Recording& recording, std::span<const Line> lines,
                               const Settings& settings, SampleRange span, bool voiceOnly,
                               const Progress& progress);

/// How much further than separate() that reads.
inline constexpr double ensembleReachSeconds = 0.15;

/// One track that sounds wherever one of them does. It stays with a line for as long as that has a
/// pitch.
PitchTrack leadingTrack(const PitchTracks& tracks);

} // namespace recitar
