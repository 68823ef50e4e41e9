#pragma once

#include "analysis/repair/recording.h"

namespace recitar {

/// Where the needle played one turn three times or more: the waveform is the same a turn later, of
/// 0.3 to 1.9 s, and at no shorter distance, as that of a held note would be.
std::vector<LockedGroove> findLockedGrooves(const VoiceBand& band, const Progress& progress);

} // namespace recitar
