#pragma once

#include "analysis/track/track.h"

// A transfer's speed, as the ratio in speedSetting: above 1 is faster and higher.
namespace recitar {

inline double speedFromCents(double cents)
{
    return std::exp2(cents / 1200);
}

struct Tuning {
    double cents = 0;     ///< How sharp the notes are of the nearest equal-tempered ones: ±50.
    double agreement = 0; ///< 0 if the notes are scattered, 1 if all are off by the same.

    /// Otherwise the notes are too scattered for their mean to say much.
    bool reliable() const { return agreement >= 0.3; }
    /// Multiply the present speed by this to bring the notes into tune.
    double correction() const { return speedFromCents(-cents); }
};

/// How the held notes lie against the scale whose A is `referenceHz`; nothing if under half a
/// second is held. Vibrato is averaged out. Whole semitones cannot be told: only the key tells
/// those.
std::optional<Tuning> tuningOf(const PitchTrack& track, double referenceHz = 440);

} // namespace recitar
