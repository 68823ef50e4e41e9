#pragma once

#include "analysis/base/setting.h"
#include "analysis/signal/lazy_audio.h"

// The curves with which discs are cut and played. Each is 0 dB at 1 kHz.
namespace recitar {

inline constexpr Setting undoRiaaSetting{
    .name = "source.undo-riaa",
    .label = "Undo RIAA",
    .stage = Stage::Source,
    .kind = Setting::Kind::Toggle,
    .initial = "off",
    .help = "Takes out the curve of an ordinary phono preamplifier, before the speed is corrected",
};

/// The names of the usual curves.
std::vector<std::string_view> playbackCurveNames();

inline constexpr Setting playbackCurveSetting{
    .name = "source.curve",
    .label = "Playback curve",
    .stage = Stage::Source,
    .kind = Setting::Kind::Choice,
    .words = "flat custom",
    .tableWords = playbackCurveNames,
    .initial = "flat",
    .help = "The record's own curve, applied after the speed is corrected; flat suits acoustic "
            "records, and transfers that have their curve already",
};

inline constexpr Setting turnoverSetting{
    .name = "source.turnover",
    .label = "Bass turnover",
    .stage = Stage::Source,
    .unit = "Hz",
    .minimum = 100,
    .maximum = 1000,
    .words = "off",
    .initial = "300",
    .appliesWhen = "source.curve=custom",
    .help = "Below this the bass rises by 6 dB an octave",
};

inline constexpr Setting rollOffSetting{
    .name = "source.roll-off",
    .label = "Roll-off at 10 kHz",
    .stage = Stage::Source,
    .unit = "dB",
    .minimum = -24,
    .maximum = 0,
    .initial = "0",
    .appliesWhen = "source.curve=custom",
    .help = "The gain of the treble cut at 10 kHz",
};

/// |H| for H(s) = (s + ω_turnover) / ((s + ω_shelf) (1 + s / ω_treble)). A corner of 0 is absent.
struct PlaybackCurve {
    double shelfHz = 0;
    double turnoverHz = 0;
    double trebleHz = 0;

    double gainDb(double hz) const;
};

PlaybackCurve playbackCurveOf(const Settings& settings);

/// Each is empty unless the settings ask for it. Its rounding depends on the spans that are read.
LazyAudio withoutRiaa(const LazyAudio& audio, const Settings& settings);
LazyAudio withPlaybackCurve(const LazyAudio& audio, const Settings& settings);
inline constexpr Index curvePieceSize = 1 << 19;

} // namespace recitar
