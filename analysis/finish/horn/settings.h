#pragma once

#include "analysis/base/setting.h"

namespace recitar {

inline constexpr Setting flattenSetting{
    .name = "horn.flatten",
    .label = "Flatten resonances",
    .stage = Stage::Mix,
    .unit = "%",
    .minimum = 0,
    .maximum = 100,
    .initial = "0",
    .help = "How much of the horn's resonances is taken out of the voice",
};

inline constexpr Setting hornReferenceSetting{
    .name = "horn.reference",
    .label = "Reference",
    .stage = Stage::Mix,
    .kind = Setting::Kind::Path,
    .appliesWhen = "horn.flatten!=0",
    .help = "A modern recording of like singing, whose average spectrum the voice then takes; "
            "without one, only resonances that no singer has are flattened",
};

inline constexpr Setting extendSetting{
    .name = "horn.extend",
    .label = "Add the missing band",
    .stage = Stage::Mix,
    .kind = Setting::Kind::Toggle,
    .initial = "off",
    .help = "Invents the fundamental and the high harmonics that the record lacks",
};

inline constexpr Setting extendLowSetting{
    .name = "horn.low",
    .label = "Added lows",
    .stage = Stage::Mix,
    .unit = "dB",
    .minimum = -24,
    .maximum = 6,
    .words = "off",
    .initial = "0",
    .appliesWhen = "horn.extend=on",
    .help = "Level of the lowest harmonics, against that which is predicted",
};

inline constexpr Setting extendHighSetting = extendLowSetting.sibling(
    "horn.high", "Added highs", "0",
    "Level of the high harmonics and consonants, against that which is predicted");

/// The path of the reference, if there is one and it is in use.
inline std::string hornReferenceOf(const Settings& settings)
{
    return settings.number(flattenSetting) > 0 ? settings.text(hornReferenceSetting) : "";
}

inline std::vector<Setting> hornSettings()
{
    return {flattenSetting, hornReferenceSetting, extendSetting, extendLowSetting,
            extendHighSetting};
}

} // namespace recitar
