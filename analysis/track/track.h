#pragma once

#include "analysis/signal/audio.h"

#include <array>
#include <optional>
#include <string_view>

namespace recitar {

/// Frame i is centred on i times this.
inline constexpr double frameSeconds = 0.0064;

/// No track holds a pitch below this.
inline constexpr double lowestPitchHz = 20;

/// What the singer does in a frame. Silent means no voice, whatever else sounds.
enum class Voicing : std::uint8_t { Silent, Unvoiced, Voiced };

struct PitchFrame {
    float pitchHz = 0; ///< 0 unless voiced.
    Voicing voicing = Voicing::Silent;
    float confidence = 1; ///< 0 to 1: how likely class and pitch are to be right.
    bool manual = false;  ///< A person set it, so analysis leaves it alone.

    bool voiced() const { return voicing == Voicing::Voiced; }
    bool operator==(const PitchFrame&) const = default;
};

/// One frame every frameSeconds; frameCount() of them for a recording.
using PitchTrack = std::vector<PitchFrame>;

/// Those of several lines that sound at once. None is null.
using PitchTracks = std::vector<const PitchTrack*>;

/// A pitch that a tracker considered. Unused places have a pitch of 0.
struct Candidate {
    float pitchHz = 0;
    float strength = 0; ///< 0 to 1.
};

/// A frame's candidates, strongest first.
using Candidates = std::array<Candidate, 5>;

/// What a tracker finds: the automatic track, and the candidates of each of its frames.
struct PitchAnalysis {
    PitchTrack track;
    std::vector<Candidates> candidates;
};

inline double frameTime(Index frame)
{
    return static_cast<double>(frame) * frameSeconds;
}

/// The frame nearest to a time.
inline Index frameAt(double seconds)
{
    return std::llround(seconds / frameSeconds);
}

/// The number of frames whose centres lie within the audio or at its end; at least one.
Index frameCount(const Audio& audio);
Index frameCount(const LazyAudio& audio);

/// Frame `index`, or a silent frame outside the track.
inline PitchFrame frameOrSilence(const PitchTrack& track, Index index)
{
    return index >= 0 && index < std::ssize(track) ? track[index] : PitchFrame{};
}

/// The pitch at a time, interpolated between voiced frames; 0 if the nearest frame is not voiced.
double pitchAt(const PitchTrack& track, double seconds);

/// The longest runs of one class, in order.
std::vector<FrameRange> runsOf(const PitchTrack& track, Voicing voicing);

/// "voiced", "unvoiced" or "silent".
std::string_view voicingName(Voicing voicing);

/// How far `hz` lies above `referenceHz`.
inline double centsBetween(double referenceHz, double hz)
{
    return 1200 * std::log2(hz / referenceHz);
}

} // namespace recitar
