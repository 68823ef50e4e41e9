#pragma once

#include "analysis/base/setting.h"

// The settings of the automatic repairs.
namespace recitar {

inline constexpr Setting declickSetting{
    .name = "declick.threshold",
    .label = "Click threshold",
    .stage = Stage::Preparation,
    .unit = "dB",
    .minimum = 8,
    .maximum = 40,
    .words = "off",
    .initial = "12",
    .help = "How far a click must stand out to be repaired; lower repairs more",
};

inline constexpr Setting cracksSetting{
    .name = "repair.cracks",
    .label = "Cracks and thumps",
    .stage = Stage::Preparation,
    .kind = Setting::Kind::Toggle,
    .initial = "on",
    .help = "Mends bursts of up to 20 ms with their low tails, and the needle's drop and lift",
    .inOlderProjects = "off",
};

inline constexpr Setting humSetting = cracksSetting.sibling(
    "repair.hum", "Hum and whistles", "on",
    "Takes out hum near 50 or 60 Hz with its harmonics, and other tones that never stop");

inline constexpr Setting rumbleSetting =
    cracksSetting.sibling("repair.rumble", "Rumble and offset", "on",
                          "Takes out an offset, and steady noise below the lowest of the music");

inline constexpr Setting sidesSetting = cracksSetting.sibling(
    "noise.sides", "Noise of each side", "on",
    "Measures the noise without the silence around a side, and anew after a join");

inline constexpr Setting gapsSetting = cracksSetting.sibling(
    "repair.gaps", "Dropouts and clipping", "on",
    "Bridges samples that were lost, clipped or wrapped round when the record was transferred");

/// The shortest stretch that the next two may enclose.
inline constexpr double shortestNoiseSeconds = 0.15;

inline constexpr Setting noiseFromSetting{
    .name = "noise.from",
    .label = "Noise from",
    .stage = Stage::Preparation,
    .unit = "s",
    .maximum = 250000,
    .words = "auto",
    .initial = "auto",
    .help = "Start of a stretch that holds only surface noise; auto needs none",
    .scope = Setting::Scope::Side,
    .isTime = true,
};

inline constexpr Setting noiseToSetting{
    .name = "noise.to",
    .label = "Noise to",
    .stage = Stage::Preparation,
    .unit = "s",
    .maximum = 250000,
    .words = "auto",
    .initial = "auto",
    .help = "End of that stretch; if only one end is given, the other is the file's",
    .scope = Setting::Scope::Side,
    .isTime = true,
    .exceeds = &noiseFromSetting,
    .byAtLeast = shortestNoiseSeconds,
};

/// The settings above.
std::vector<Setting> recordingSettings();

} // namespace recitar
