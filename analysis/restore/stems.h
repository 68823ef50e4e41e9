#pragma once

#include "analysis/restore/engines.h"

// The three parts of a recording, and their mix. A sample is the same in whatever span it is made.
namespace recitar {

inline constexpr Setting surfaceModelSetting{
    .name = "surface.model",
    .label = "Learned hiss removal",
    .kind = Setting::Kind::Toggle,
    .initial = "on",
    .help = "A learned model tells hiss and fine crackle from the music, in both stems",
    .inOlderProjects = "off",
};

inline constexpr Setting wearSetting{
    .name = "surface.wear",
    .label = "Worn groove",
    .kind = Setting::Kind::Toggle,
    .initial = "on",
    .appliesWhen = "surface.model=on",
    .help =
        "Where the groove is found to be worn, also takes out the noise that rises with loud notes",
};

inline constexpr Setting reductionSetting{
    .name = "surface.reduction",
    .label = "Hiss reduction",
    .unit = "dB",
    .minimum = 0,
    .maximum = 60,
    .words = "full",
    .initial = "30",
    .help = "How far the hiss goes down behind the accompaniment; what stays is even, and has no "
            "clicks or hum",
    .inOlderProjects = "full",
};

inline constexpr Setting voiceSetting{
    .name = "mix.voice",
    .label = "Voice",
    .stage = Stage::Mix,
    .unit = "dB",
    .minimum = -60,
    .maximum = 12,
    .words = "off",
    .initial = "0",
    .help = "Gain of the voice; 0 is its level on the record",
};

inline constexpr Setting accompanimentSetting =
    voiceSetting.sibling("mix.accompaniment", "Accompaniment", "off",
                         "Gain of the instruments; 0 keeps them as they were recorded");

inline constexpr Setting surfaceSetting =
    voiceSetting.sibling("mix.surface", "Surface", "off",
                         "Gain of hiss and clicks; a little keeps the rests from sounding dead");

/// The three gains.
std::vector<Setting> mixSettings();

/// Linear.
struct StemGains {
    float voice = 0;
    float accompaniment = 0;
    float surface = 0;
};

StemGains stemGainsOf(const Settings& settings);

/// Over one span. A stem that was not asked for is empty.
struct StemSet {
    Excerpt voice;
    Excerpt accompaniment;
    Excerpt surface;

    Excerpt mixed(StemGains gains, SampleRange span) const;
};

} // namespace recitar
