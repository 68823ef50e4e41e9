#pragma once

#include "analysis/repair/noise_floor.h"
#include "analysis/restore/stems.h"

namespace recitar {

inline constexpr Setting bedSetting = voiceSetting.sibling(
    "mix.bed", "Bed", "off",
    "Even noise with the spectrum of the record's own surface, and none of its clicks, so "
    "that rests do not sound dead; 0 is as loud as the hiss on the record");

/// Noise with the density of `floor`, times `gain`. A sample is the same in whatever span it is
/// made.
Excerpt surfaceBed(const NoiseFloor& floor, int rate, float gain, SampleRange span);

} // namespace recitar
