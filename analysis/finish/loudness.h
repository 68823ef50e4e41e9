#pragma once

#include "analysis/base/progress.h"
#include "analysis/base/setting.h"
#include "analysis/signal/lazy_audio.h"

#include <optional>

// Loudness and true peak as in ITU-R BS.1770, measured by libebur128.
namespace recitar {

inline constexpr Setting loudnessSetting{
    .name = "export.loudness",
    .label = "Loudness",
    .stage = Stage::Export,
    .unit = "LUFS",
    .minimum = -50,
    .maximum = -5,
    .words = "off",
    .initial = "off",
    .help = "Brings what is written to this integrated loudness; broadcasters ask for -23",
};

inline constexpr Setting ceilingSetting{
    .name = "export.ceiling",
    .label = "True-peak ceiling",
    .stage = Stage::Export,
    .unit = "dB",
    .minimum = -20,
    .maximum = 0,
    .initial = "-1",
    .appliesWhen = "export.loudness!=off",
    .help = "No peak goes above this, not even between the samples",
};

inline constexpr Setting limiterSetting{
    .name = "export.limiter",
    .label = "Limit the peaks",
    .stage = Stage::Export,
    .kind = Setting::Kind::Toggle,
    .initial = "on",
    .appliesWhen = "export.loudness!=off",
    .help = "Turns down the moments that would pass the ceiling; off turns down the whole, which "
            "then falls short of the loudness",
};

inline constexpr Setting albumGainSetting{
    .name = "export.album",
    .label = "One gain for all files",
    .stage = Stage::Export,
    .kind = Setting::Kind::Toggle,
    .initial = "off",
    .help = "Sets the level of all the songs together, so that a soft one stays softer; off sets "
            "that of each alone",
};

std::vector<Setting> loudnessSettings();

/// Sounds that are measured as if one followed the other.
using Programme = std::span<const LazyAudio>;

/// In LUFS, of so many equal `channels`. Nothing for silence, and for less than 0.4 s.
std::optional<double> integratedLoudness(Programme sounds, int channels = 1,
                                         const Progress& progress = {});

/// Linear.
double truePeak(Programme sounds, const Progress& progress = {});

/// What brings sounds to export.loudness, under the ceiling.
struct Levelling {
    double gain = 1;
    /// If there is one, the peaks are limited to it after the gain, and then all is times `trim`.
    std::optional<double> ceiling;
    double trim = 1;
    std::string note; ///< What the user should be told, if anything.

    LazyAudio of(const LazyAudio& sound) const;
};

/// The one gain that comes nearest to export.loudness and keeps `peak` under the ceiling.
Levelling gainForLoudness(std::optional<double> loudness, double peak, const Settings& settings);

/// One for all of `sounds`, as export.channels plays them, with the limiter if that is on and
/// needed.
Levelling levellingFor(Programme sounds, const Settings& settings, const Progress& progress = {});

struct LevelForecast {
    std::optional<double> loudness; ///< In LUFS.
    double limitingDb = 0;
};

/// What an export would make of each of `sounds`, with one gain for all.
std::vector<LevelForecast> forecastLevels(Programme sounds, const Settings& settings,
                                          const Progress& progress = {});

} // namespace recitar
