#pragma once

#include "analysis/base/setting.h"

// The alternatives that Miller tried. The defaults are those he settled on.
namespace recitar::miller {

inline constexpr Setting windowSetting{
    .name = "miller.window",
    .label = "Window",
    .unit = "s",
    .minimum = 0.02,
    .maximum = 0.11,
    .words = "adaptive",
    .initial = "0.0512",
    .appliesWhen = "engine=miller",
    .help = "Length of a frame and of its response: 0.0256 lets noise through, 0.1024 echoes; "
            "adaptive is Hammett's, which is long only where the voice is steady",
    .numberForWord = 0.1024,
};

inline constexpr Setting lifterSetting{
    .name = "miller.lifter",
    .label = "Lifter",
    .unit = "periods",
    .minimum = 0.25,
    .maximum = 12,
    .initial = "6",
    .appliesWhen = "miller.envelope=lifter",
    .help = "Width of the lifter: 1 stops just below the pitch peak; more adds pitch-synchronous "
            "reverberation, which steadies the voice",
};

inline constexpr Setting reverberationSetting{
    .name = "miller.reverberation",
    .label = "Echo each period",
    .minimum = 0.05,
    .maximum = 0.95,
    .words = "off",
    .initial = "off",
    .appliesWhen = "engine=miller",
    .help = "Direct pitch-synchronous reverberation, for a narrow lifter or an estimator: each "
            "response repeats a period earlier and later at this part of its height, and so on",
};

inline constexpr Setting phaseSetting{
    .name = "miller.phase",
    .label = "Phase",
    .kind = Setting::Kind::Choice,
    .words = "zero minimum maximum",
    .initial = "zero",
    .appliesWhen = "engine=miller",
    .help = "Whether each response lies around its pulse, after it or before it",
};

inline constexpr Setting smoothingSetting{
    .name = "miller.smoothing",
    .label = "Smoothing",
    .unit = "Hz",
    .minimum = 5,
    .maximum = 78,
    .words = "off",
    .initial = "off",
    .appliesWhen = "engine=miller",
    .help = "Cutoff of a low-pass filter on the envelope through time; Miller's best was 29.4",
};

inline constexpr Setting lowCutSetting{
    .name = "miller.low-cut",
    .label = "Low cut",
    .unit = "Hz",
    .minimum = 20,
    .maximum = 500,
    .initial = "60",
    .appliesWhen = "engine=miller",
    .help = "Rumble below this is removed from the responses",
};

inline constexpr Setting extensionSetting{
    .name = "miller.extension",
    .label = "Extend from",
    .unit = "Hz",
    .minimum = 1500,
    .maximum = 9000,
    .words = "off",
    .initial = "off",
    .appliesWhen = "engine=miller",
    .help = "Invents the spectrum from here to 10 kHz, falling 6 dB an octave; Miller used 4000",
};

inline constexpr Setting pulsesSetting{
    .name = "miller.pulses",
    .label = "Pulses",
    .kind = Setting::Kind::Choice,
    .words = "fractional whole",
    .initial = "fractional",
    .appliesWhen = "engine=miller",
    .help = "Whether a pulse lies at its exact time, or on the nearest sample, which makes the "
            "voice rough at a low rate",
};

inline constexpr Setting fadeSetting{
    .name = "miller.fade",
    .label = "Edge fade",
    .unit = "s",
    .minimum = 0,
    .maximum = 0.1,
    .initial = "0.05",
    .appliesWhen = "engine=miller",
    .help = "Each phrase is continued for this long at both ends, fading by 60 dB",
};

/// "lifter", then the names of the estimators.
std::vector<std::string_view> envelopeNames();

inline constexpr Setting envelopeSetting{
    .name = "miller.envelope",
    .label = "Envelope",
    .kind = Setting::Kind::Choice,
    .tableWords = envelopeNames,
    .initial = "lifter",
    .appliesWhen = "engine=miller",
    .help = "Where the responses come from: Miller's lifter, or any estimator with its settings",
};

} // namespace recitar::miller
