#pragma once

#include "analysis/base/setting.h"
#include "tests/quality/restoration/mixtures.h"

namespace recitar::quality {

/// The power of the reference in an estimate over that of all else, whatever the estimate's gain.
/// In dB, from -40 to 40.
double distortionRatioDb(const Audio& reference, const Audio& estimate);

/// How well Recitar does on one mixture.
struct Scores {
    /// The percentage of frames that are rightly voiced or not and, if voiced, within 50 cents.
    double pitch = 0;
    /// The percentage of the wrong frames that lie in the least confident fifth.
    double doubted = 0;
    double voiceDb = 0;     ///< With the automatic track.
    double correctedDb = 0; ///< With the reference track.
    double musicDb = 0;     ///< Of voice and accompaniment together.
};

Scores scoreMixture(const Mixture& mixture, const PitchTrack& reference, const Settings& settings);

} // namespace recitar::quality
