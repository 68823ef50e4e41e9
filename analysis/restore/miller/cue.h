#pragma once

#include "analysis/track/track.h"

#include <span>

namespace recitar::miller {

/// What the vocoder plays in one frame.
struct Cue {
    Voicing voicing = Voicing::Silent;
    double pitchHz = 0;
    Index source = 0; ///< The frame whose response is used.
    double gain = 0;
};

/// How long one phrase takes to begin and to end, as a person has set it.
struct PhraseFade {
    double fromSeconds = 0;
    double toSeconds = 0;
    double inSeconds = 0;
    double outSeconds = 0;

    bool operator==(const PhraseFade&) const = default;
};

inline constexpr double longestFadeSeconds = 0.3;
/// A phrase keeps its fades while a correction moves its ends by no more than this.
inline constexpr double fadeLeewaySeconds = 0.1;

/// The fades of all the phrases.
struct Fades {
    /// Where `phrases` overlap, the last counts. They must outlive this.
    Fades(double usual, std::span<const PhraseFade> phrases = {})
        : usualSeconds(usual), byHand(phrases)
    {
    }

    /// Before the first sung frame of a run, and after the last.
    double secondsBefore(Index frame) const;
    double secondsAfter(Index frame) const;

    double usualSeconds;
    std::span<const PhraseFade> byHand;
};

/// A sung frame plays itself. A silent frame within the fade of a sung one repeats that (Miller
/// 1973, 5.3), at a gain that falls exponentially to 1/1000 at the end of the fade. Two fades that
/// would overlap share the gap in proportion. Depends on the frames within twice the longest fade.
Cue cueAt(const PitchTrack& track, Index frame, const Fades& fades);

} // namespace recitar::miller
