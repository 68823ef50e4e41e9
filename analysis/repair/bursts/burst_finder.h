#pragma once

#include "analysis/repair/recording.h"

namespace recitar {

/// A short span that the sound on both sides of it fails to predict. Its measures are in dB.
struct Burst {
    double fromSeconds = 0;
    double toSeconds = 0;
    double coreSeconds = 0; ///< How long even noise of the same peakedness would be.
    /// Its prediction error in its first half over that in the second. A drum or a consonant dies
    /// away; a crack stops.
    float decay = 0;
    /// How far the error stays above its earlier level for the 40 ms after it.
    float aftermath = 0;
    /// How far it stands above the sound before and after it: below 250 Hz, from there to 3 kHz,
    /// and higher up. Damage does not keep to the band of the music.
    float low = 0;
    float middle = 0;
    float high = 0;
    /// The energy that it adds, over that of 10 ms of the side's loud passages.
    float size = 0;
    /// The quietest moment within a second or two, over the same passages.
    float quiet = 0;

    /// For each of four bands, against the sound before it: its own level, that 35 and 75 ms later,
    /// and then the share of what it adds that lies in the band.
    std::array<float, 16> course{};
    float odds = 0; ///< The log odds that it is damage, once it has been judged.

    double seconds() const { return toSeconds - fromSeconds; }
};

/// All that might be damage, in order. Most are music.
std::vector<Burst> findBursts(const VoiceBand& band, const Progress& progress);

} // namespace recitar
