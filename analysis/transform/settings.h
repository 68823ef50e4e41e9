#pragma once

#include "analysis/base/setting.h"
#include "analysis/transform/warp.h"

// A transformation is nothing but its settings, so projects, undo and `--set` need no more.
namespace recitar::transform {

std::vector<std::string_view> estimatorChoices();

inline constexpr Setting sourceSetting{
    .name = "transform.source",
    .label = "Apply to",
    .stage = Stage::Transform,
    .kind = Setting::Kind::Choice,
    .words = "original restored",
    .initial = "original",
    .help = "The sound that is transformed",
};

inline constexpr Setting fromSetting{
    .name = "transform.from",
    .label = "From",
    .stage = Stage::Transform,
    .unit = "s",
    .maximum = 1e6,
    .initial = "0",
    .help = "Where the transformation begins; the sound before is left as it is",
    .scope = Setting::Scope::Side,
    .isTime = true,
};

inline constexpr Setting toSetting{
    .name = "transform.to",
    .label = "To",
    .stage = Stage::Transform,
    .unit = "s",
    .maximum = 1e6,
    .words = "end",
    .initial = "end",
    .help = "Where the transformation ends; the sound after is left as it is",
    .scope = Setting::Scope::Side,
    .isTime = true,
    .exceeds = &fromSetting,
};

inline constexpr Setting bypassSetting{
    .name = "transform.bypass",
    .label = "Bypass",
    .stage = Stage::Transform,
    .kind = Setting::Kind::Toggle,
    .initial = "off",
    .help = "Passes the sound through, and keeps the other settings",
};

inline constexpr Setting estimatorSetting{
    .name = "transform.estimator",
    .label = "Estimator",
    .stage = Stage::Transform,
    .kind = Setting::Kind::Choice,
    .tableWords = estimatorChoices,
    .initial = "true-envelope",
    .help = "Supplies the envelopes, with its own settings",
};

inline constexpr Setting depthSetting{
    .name = "transform.depth",
    .label = "Whitening depth",
    .stage = Stage::Transform,
    .unit = "dB",
    .minimum = 0,
    .maximum = 80,
    .initial = "50",
    .help = "Cross-synthesis and interpolation flatten a sound this far below its strongest band; "
            "less keeps hiss down",
};

inline constexpr Setting leewaySetting{
    .name = "transform.leeway",
    .label = "Level leeway",
    .stage = Stage::Transform,
    .unit = "dB",
    .minimum = 0,
    .maximum = 12,
    .initial = "2.8",
    .help = "How far a change of pitch or formants may move the loudness, so that the harmonics "
            "stay on the envelope",
};

inline constexpr Setting semitonesSetting{
    .name = "shift.semitones",
    .label = "Pitch",
    .stage = Stage::Transform,
    .unit = "semitones",
    .minimum = -24,
    .maximum = 24,
    .initial = "0",
    .help = "Shifts the pitch; length and timing stay",
};

inline constexpr Setting keepFormantsSetting = bypassSetting.sibling(
    "shift.keep-formants", "Keep formants", "on",
    "Off, the formants move with the pitch, as on a record played at another speed");

inline constexpr Setting shiftMethodSetting{
    .name = "shift.method",
    .label = "Pitch by",
    .stage = Stage::Transform,
    .kind = Setting::Kind::Choice,
    .words = "vocoder resample",
    .initial = "vocoder",
    .help =
        "The phase vocoder suits any sound; resampling splices the waveform, and suits one voice",
};

inline constexpr Setting stretchSetting{
    .name = "stretch.ratio",
    .label = "Length",
    .stage = Stage::Transform,
    .minimum = 0.25,
    .maximum = 4,
    .initial = "1",
    .help = "Multiplies the length of the span; pitch and formants stay",
};

inline constexpr Setting formantSetting{
    .name = "formant.ratio",
    .label = "Formants",
    .stage = Stage::Transform,
    .minimum = 0.5,
    .maximum = 2,
    .initial = "1",
    .help = "Multiplies the formants' frequencies: above 1 the singer seems smaller",
};

inline constexpr Setting formantMethodSetting{
    .name = "formant.method",
    .label = "Formants by",
    .stage = Stage::Transform,
    .kind = Setting::Kind::Choice,
    .words = "scale resample allpass",
    .initial = "scale",
    .help = "Scale the envelope, take it from a resampled frame, or warp it as an allpass does, "
            "which keeps the top of the band in place",
};

inline constexpr Setting curveSetting{
    .name = "formant.curve",
    .label = "Warp curve",
    .stage = Stage::Transform,
    .kind = Setting::Kind::Text,
    .words = "pairs of frequencies in Hz that both ascend, such as 700:600,1200:1500",
    .isValid = isWarpCurve,
    .help = "Moves the envelope at each first frequency to the second, after the ratio",
};

inline constexpr Setting crossFileSetting{
    .name = "cross.file",
    .label = "Second sound",
    .stage = Stage::Transform,
    .kind = Setting::Kind::Path,
    .help = "Cross-synthesis: the input keeps its pitch and takes this file's envelope",
};

inline constexpr Setting crossMethodSetting{
    .name = "cross.method",
    .label = "Method",
    .stage = Stage::Transform,
    .kind = Setting::Kind::Choice,
    .words = "envelope channel filter-bank lpc",
    .initial = "envelope",
    .help = "By the estimator's envelope, by a channel vocoder on the spectrum or of real filters, "
            "or by filtering the LPC residual",
};

inline constexpr Setting whitenSetting = bypassSetting.sibling(
    "cross.whiten", "Whiten", "on",
    "Removes the source's own envelope first; off, the two envelopes multiply");

inline constexpr Setting swapSetting =
    bypassSetting.sibling("cross.swap", "Swap roles", "off",
                          "The second sound gives the pitch, and the input the envelope");

inline constexpr Setting channelsSetting{
    .name = "cross.channels",
    .label = "Per octave",
    .stage = Stage::Transform,
    .kind = Setting::Kind::Integer,
    .minimum = 1,
    .maximum = 12,
    .initial = "3",
    .appliesWhen = "cross.method=channel|filter-bank",
    .help = "More channels make the words clearer; none is narrower than 200 Hz",
};

inline constexpr Setting memorySetting{
    .name = "cross.memory",
    .label = "Order as time",
    .stage = Stage::Transform,
    .unit = "s",
    .minimum = 0.0005,
    .maximum = 0.004,
    .initial = "0.0015",
    .appliesWhen = "cross.method=lpc",
    .help = "How far back the envelope's predictor looks: 0.001 is a resonance for every kilohertz",
};

inline constexpr Setting sourceMemorySetting{
    .name = "cross.source-memory",
    .label = "Source's order",
    .stage = Stage::Transform,
    .unit = "s",
    .minimum = 0.0001,
    .maximum = 0.004,
    .words = "same",
    .initial = "same",
    .appliesWhen = "cross.method=lpc",
    .help = "The same for the predictor that whitens the source: a short one takes out its slope, "
            "and leaves its resonances",
};

inline constexpr Setting morphFileSetting = crossFileSetting.sibling(
    "morph.file", "Second sound", "",
    "Spectral interpolation: mixes excitations and envelopes with this file's, separately");

inline constexpr Setting excitationSetting{
    .name = "morph.excitation",
    .label = "Excitation",
    .stage = Stage::Transform,
    .maximum = 1,
    .initial = "0.5",
    .help = "The second sound's share of the excitation, which carries the pitch",
};

inline constexpr Setting excitationEndSetting{
    .name = "morph.excitation-end",
    .label = "Excitation end",
    .stage = Stage::Transform,
    .maximum = 1,
    .words = "same",
    .initial = "same",
    .help = "A number makes the share a ramp over the span, which ends at this",
};

inline constexpr Setting envelopeSetting = excitationSetting.sibling(
    "morph.envelope", "Envelope", "0.5",
    "The second sound's share of the envelope, which carries the vowel and the loudness");

inline constexpr Setting envelopeEndSetting = excitationEndSetting.sibling(
    "morph.envelope-end", "Envelope end", "same",
    "A number makes the share a ramp over the span, which ends at this");

} // namespace recitar::transform
