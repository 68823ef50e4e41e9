#pragma once

#include "analysis/base/progress.h"
#include "analysis/base/setting.h"
#include "analysis/signal/lazy_audio.h"

namespace recitar {

class Recording;

inline constexpr Setting cutFromSetting{
    .name = "cut.from",
    .label = "Start",
    .stage = Stage::Mix,
    .unit = "s",
    .minimum = 0,
    .maximum = 250000,
    .words = "auto",
    .initial = "0",
    .help = "Where what is written begins, at the corrected speed; auto leaves out the lead-in",
    .scope = Setting::Scope::Side,
    .isTime = true,
};

inline constexpr Setting cutToSetting{
    .name = "cut.to",
    .label = "End",
    .stage = Stage::Mix,
    .unit = "s",
    .minimum = 0,
    .maximum = 250000,
    .words = "end auto",
    .initial = "end",
    .help = "Where what is written ends, at the corrected speed; auto leaves out the run-out",
    .scope = Setting::Scope::Side,
    .isTime = true,
    .exceeds = &cutFromSetting,
};

inline constexpr Setting fadeInSetting{
    .name = "cut.fade-in",
    .label = "Fade in",
    .stage = Stage::Mix,
    .unit = "s",
    .minimum = 0,
    .maximum = 60,
    .initial = "0",
    .help = "How long the sound takes to rise from the start of the cut",
};

inline constexpr Setting fadeOutSetting = fadeInSetting.sibling(
    "cut.fade-out", "Fade out", "0", "How long the sound takes to fall to the end of the cut");

std::vector<Setting> cutSettings();

/// The span that is kept, and its fades, which are half a cosine. Fades that would overlap
/// are shortened alike until they meet.
struct Cut {
    SampleRange span;
    Index fadeIn = 0;
    Index fadeOut = 0;

    /// `music` stands for an end that is "auto". An end past that of the audio is that of the
    /// audio. Throws Error if nothing is left.
    static Cut of(const Settings& settings, const LazyAudio& audio, SampleRange music);

    float gainAt(Index sample) const;
    /// Fades `sound`, and silences it outside the span.
    void apply(Excerpt& sound) const;
};

/// Whether an end of the cut is left to musicSpan().
bool cutIsAutomatic(const Settings& settings);
/// Throws UsageError if the cut ends before it begins, whatever the recording.
void checkCut(const Settings& settings);
/// The settings with another span, and the same fades.
Settings withCut(Settings settings, double fromSeconds, double toSeconds);

/// Where held tones stand out of the surface noise, in order.
std::vector<SampleRange> passagesOfMusic(const Recording& recording, const Progress& progress = {});

/// The margins of musicSpan(), within which fades cost no music.
inline constexpr double leadInSeconds = 0.3;
inline constexpr double runOutSeconds = 0.8;

/// From just before the first of those passages until the last has died away. All of the recording
/// if there is none.
SampleRange musicSpan(const Recording& recording, const Progress& progress = {});

} // namespace recitar
