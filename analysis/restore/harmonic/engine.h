#pragma once

#include "analysis/repair/recording.h"
#include "analysis/track/track.h"

namespace recitar {

inline constexpr Setting harmonicModelSetting{
    .name = "harmonic.model",
    .label = "Learned gains",
    .kind = Setting::Kind::Toggle,
    .initial = "on",
    .help = "A learned model keeps consonants and breath, and turns down instruments on the "
            "harmonics. With the miller engine it shapes only the other two stems",
    .inOlderProjects = "off",
};

/// No sample of the voice depends on a frame of the track that is further away than this.
inline constexpr double harmonicReachSeconds = 0.685;

/// The singer's own waveform over one span: the harmonics, and as much of the breath, consonants
/// and onsets around them as stands clear of the interference. A sample is the same in whatever
/// span it is made.
Excerpt harmonicVoice(const Recording& recording, const PitchTrack& track, const Settings& settings,
                      SampleRange span, const Progress& progress);

/// The same from the `partials` of one or more singers together, which harmonicPart() has made over
/// partialsInput(). Their `track` sounds wherever one of them does.
Excerpt voiceAround(const Excerpt& partials, const Recording& recording, const PitchTrack& track,
                    const Settings& settings, SampleRange span, const Progress& progress);

/// The samples of the voice band whose partials a span of the voice needs.
SampleRange partialsInput(const Recording& recording, SampleRange span);

} // namespace recitar
