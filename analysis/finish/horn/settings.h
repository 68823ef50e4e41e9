#pragma once

#include "analysis/base/setting.h"
#include "analysis/signal/spectrum.h"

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
    .help = "Invents the bass, the high harmonics and the consonants that the record lacks",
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

inline constexpr Setting toneSetting{
    .name = "horn.tone",
    .label = "Even out the tone",
    .stage = Stage::Mix,
    .kind = Setting::Kind::Toggle,
    .initial = "off",
    .help = "Takes the colour that horn and transfer gave the side out of the whole mix",
};
inline constexpr Setting clearSetting =
    toneSetting.sibling("horn.clear", "Clear between the notes", "off",
                        "Takes out the haze between the partials of the accompaniment");
inline constexpr Setting amountSetting{
    .name = "horn.amount",
    .label = "Amount",
    .stage = Stage::Mix,
    .unit = "%",
    .minimum = 0,
    .maximum = 100,
    .initial = "100",
    .help = "How far the remastering goes: the tone, the clearing and the missing band",
};
inline constexpr Setting lowEdgeSetting{
    .name = "horn.low-edge",
    .label = "Record's band from",
    .stage = Stage::Mix,
    .unit = "Hz",
    .minimum = 60,
    .maximum = 400,
    .words = "auto",
    .initial = "auto",
    .help = "Below this, the record is taken to hold no music",
    .scope = Setting::Scope::Side,
};
inline constexpr Setting highEdgeSetting{
    .name = "horn.high-edge",
    .label = "Record's band to",
    .stage = Stage::Mix,
    .unit = "Hz",
    .minimum = 2000,
    .maximum = 8000,
    .words = "auto",
    .initial = "auto",
    .help = "Above this, the record is taken to hold only noise and distortion",
    .scope = Setting::Scope::Side,
};

/// What Remaster switches on.
inline constexpr std::array remasterSettings{&toneSetting, &clearSetting, &extendSetting};

inline bool remasters(const Settings& settings)
{
    return std::ranges::any_of(remasterSettings,
                               [&](const Setting* part) { return settings.isOn(*part); });
}

inline Settings withRemaster(Settings settings, bool on)
{
    for (const Setting* part : remasterSettings) {
        settings.set(*part, on ? "on" : "off");
    }
    return settings;
}

/// The linear gain of what is invented at one end: extendLowSetting or extendHighSetting.
inline double inventedGain(const Settings& settings, const Setting& end)
{
    return settings.is(end, "off")
               ? 0
               : dbToGain(settings.number(end)) * settings.number(amountSetting) / 100;
}

/// The path of the reference, if there is one and it is in use.
inline std::string hornReferenceOf(const Settings& settings)
{
    return settings.number(flattenSetting) > 0 ? settings.text(hornReferenceSetting) : "";
}

} // namespace recitar
