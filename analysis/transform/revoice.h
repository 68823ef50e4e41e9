#pragma once

#include "analysis/transform/passage.h"

namespace recitar::transform {

/// The factor by which the settings multiply the pitch.
double pitchRatio(const Settings& settings);

/// Whether the settings change pitch or formants.
bool revoices(const Settings& settings);

/// Pitch shift and formant change (DAFX 8.3.2 and 8.3.4). Each partial moves to its new frequency
/// and is scaled by the wanted envelope there over the sound's own where it came from.
Sound revoiced(Sound sound, const Settings& settings);

} // namespace recitar::transform
