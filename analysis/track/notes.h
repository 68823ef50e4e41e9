#pragma once

#include "analysis/track/track.h"

// What counts as a note, for those who look for doubts.
namespace recitar::notes {

inline constexpr Index shortestNote = 12;
/// A jump this large between neighbouring frames starts another note.
inline constexpr double leapCents = 200;

/// Whether one note sounds both in this frame and in the one before.
inline bool continuesInto(const PitchTrack& track, Index frame)
{
    const PitchFrame before = frameOrSilence(track, frame - 1);
    const PitchFrame after = frameOrSilence(track, frame);
    return before.voiced() && after.voiced() &&
           std::abs(centsBetween(before.pitchHz, after.pitchHz)) < leapCents;
}

/// Whether both frames have a pitch, and it is the same note.
inline bool inUnison(const PitchFrame& one, const PitchFrame& other)
{
    constexpr double unisonCents = 60;
    return one.voiced() && other.voiced() &&
           std::abs(centsBetween(one.pitchHz, other.pitchHz)) < unisonCents;
}

/// The frames around `frame` up to a rest or a leap.
inline FrameRange noteAt(const PitchTrack& track, Index frame)
{
    FrameRange note{frame, frame + 1};
    while (continuesInto(track, note.begin)) {
        --note.begin;
    }
    while (continuesInto(track, note.end)) {
        ++note.end;
    }
    return note;
}

/// The runs of voiced frames without a leap.
inline std::vector<FrameRange> notesIn(const PitchTrack& track)
{
    std::vector<FrameRange> found;
    for (Index i = 0; i < std::ssize(track); ++i) {
        if (continuesInto(track, i)) {
            ++found.back().end;
        } else if (track[i].voiced()) {
            found.push_back({i, i + 1});
        }
    }
    return found;
}

/// Each frame counts by its doubt, and at least by `leastDoubt`.
inline double wrongSecondsOf(const PitchTrack& track, FrameRange frames, float leastDoubt)
{
    double wrong = 0;
    for (Index i = frames.begin; i < frames.end; ++i) {
        wrong += std::max(1 - track[i].confidence, leastDoubt) * frameSeconds;
    }
    return wrong;
}

} // namespace recitar::notes
