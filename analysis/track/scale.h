#pragma once

#include "analysis/base/setting.h"
#include "analysis/track/track.h"

#include <optional>
#include <string>

namespace recitar {

// The notes of equal temperament, and those that a track holds.

inline constexpr Setting referenceASetting{
    .name = "tuning.reference",
    .label = "Reference A",
    .stage = Stage::Envelope,
    .unit = "Hz",
    .minimum = 380,
    .maximum = 500,
    .initial = "440",
    .help = "The pitch that the musicians tuned to, which notes and cents are read against",
    .scope = Setting::Scope::Side};

struct ScaleNote {
    std::string name; ///< Such as "C♯4". Empty below C0.
    int cents = 0;    ///< How far the pitch is above it.
};

ScaleNote nearestNote(double hz, double referenceHz);

/// The middle of the longest stretch that stays on one note, vibrato and all. Nothing if no frame
/// is voiced.
std::optional<Index> bestHeldFrame(const PitchTrack& track);

} // namespace recitar
