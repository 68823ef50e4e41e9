#pragma once

#include "analysis/track/track.h"

namespace recitar {

/// Why a span deserves a look.
enum class Doubt { OctaveJump, Steady, Weak, VeryShort, MaybeSung, Leap, Break, Scattered, Swap };

/// For people: "octave jump", "steady like an instrument" and so on.
std::string_view doubtName(Doubt doubt);

struct DoubtfulSpan {
    FrameRange frames;
    Doubt reason = Doubt::Weak;
    double wrongSeconds = 0; ///< How much of it is expected to be wrong.
};

/// The spans of a track that are most likely wrong, worst first. They do not overlap, and hold no
/// frame that a person set, so marking a span's frames as manual accepts it.
std::vector<DoubtfulSpan> doubtfulSpans(const PitchTrack& track);

/// The power around each frame, in the band where a voice is loud.
std::vector<float> framePowers(const Audio& audio);

/// The same spans and the breaks in a note through which the sound goes on, joined where one look
/// settles several, and by what would be heard:
/// `wrongSeconds` counts for more where the record is louder than the singer usually is, and for
/// less where it is quieter. `powers` are from framePowers.
std::vector<DoubtfulSpan> audibleDoubts(const PitchTrack& track, std::span<const float> powers);

/// Where two voices may have changed places: the one that is usually lower lies above the other,
/// or one sings alone in what is the other's range and not its own. They hold no frame that a
/// person set.
std::vector<DoubtfulSpan> doubtfulSwaps(const PitchTrack& one, const PitchTrack& other);

} // namespace recitar
