#pragma once

#include "analysis/pipeline/graph/step.h"
#include "analysis/pitch/melody/tracker.h"

#include <array>

namespace recitar {

struct Cut;
class Recording;
class Transformation;

namespace horn {
struct Colour;
struct Curve;
struct Horn;
class Tone;
} // namespace horn

/// What a person has asked of one voice's sound.
struct Shaping {
    float gain = 1;
    EnvelopeEdits edits;
};

/// What the steps make, in the order of the work.
namespace output {

/// One sound for each voice. They are there only where a side has several; else the sum is the one.
using EachVoice = std::array<SoundName, mostVoices>;

inline constexpr ValueName<Transfer> transfer{"transfer"};
inline constexpr SoundName original{"original", "original sound"};
/// With the automatic repairs alone. Measurements of the whole side use it, so no edit changes
/// them.
inline constexpr ValueName<Recording> repaired{"repaired"};
/// With a person's repairs too.
inline constexpr ValueName<Recording> recording{"recording"};
/// What the tracker finds, for each voice. No step reads it: a side adopts it, and then owns the
/// tracks.
inline constexpr ValueName<std::vector<PitchAnalysis>> proposal{"proposal"};
inline constexpr ValueName<std::vector<Line>> voices{"voices"};
/// That of the chosen voice, for what studies it.
inline constexpr ValueName<PitchTrack> chosenTrack{"chosen track"};
/// These two are a person's work on each voice. They stand apart from the tracks, so that a change
/// of them does not separate the stems again.
inline constexpr ValueName<std::vector<std::vector<miller::PhraseFade>>> fades{"fades"};
inline constexpr ValueName<std::vector<Shaping>> shaping{"shaping"};
/// The LPC residual, and the times of its pulses.
inline constexpr ValueName<Audio> predictionError{"prediction error"};
inline constexpr ValueName<std::vector<double>> pitchMarks{"pitch marks"};

/// The singer's own waveform, and the accompaniment without any hiss.
inline constexpr SoundName separated{"separated"};
inline constexpr SoundName instruments{"instruments"};
inline constexpr EachVoice separatedApart{
    {{"separated 1"}, {"separated 2"}, {"separated 3"}, {"separated 4"}}};
/// The stems. The voice is that of the chosen engine.
inline constexpr SoundName voice{"voice", "voice"};
inline constexpr EachVoice voiceApart{{{"voice 1", "voice 1"},
                                       {"voice 2", "voice 2"},
                                       {"voice 3", "voice 3"},
                                       {"voice 4", "voice 4"}}};
inline constexpr SoundName accompaniment{"accompaniment"};
inline constexpr SoundName surface{"surface"};

/// The voices with their faders and the edits of their envelopes.
inline constexpr SoundName shaped{"shaped"};
inline constexpr EachVoice shapedApart{{{"shaped 1"}, {"shaped 2"}, {"shaped 3"}, {"shaped 4"}}};
inline constexpr ValueName<horn::Horn> horn{"horn"};
inline constexpr ValueName<horn::Horn> referenceHorn{"reference horn"};
/// What horn.flatten takes out at 100 %.
inline constexpr ValueName<horn::Curve> resonances{"resonances"};
inline constexpr SoundName flattened{"flattened"};
inline constexpr ValueName<horn::Colour> colour{"colour"};
inline constexpr ValueName<horn::Tone> tone{"tone"};
/// The accompaniment without its haze.
inline constexpr SoundName cleared{"cleared"};
/// These are there only while horn.extend is on. The first two go into the mix; the last is what
/// comes of them after the faders and the tone.
inline constexpr SoundName addedToVoice{"added to voice", "added harmonics alone"};
inline constexpr SoundName addedToAccompaniment{"added to accompaniment"};
inline constexpr SoundName addedInMix{"added in mix"};
inline constexpr SoundName added{"added", "invented sound alone"};
inline constexpr SoundName mix{"mix"};
/// The original less the mix of the stems; without phase, a difference of magnitudes.
inline constexpr SoundName removed{"removed", "what the restoration removed"};
inline constexpr SoundName toned{"toned"};
inline constexpr SoundName equalised{"equalised"};
inline constexpr SoundName reverberated{"reverberated"};

/// See musicSpan().
inline constexpr ValueName<SampleRange> music{"music"};
inline constexpr ValueName<Cut> cut{"cut"};
inline constexpr SoundName restored{"restored", "voice restored"};
inline constexpr SoundName voiceStem{"voice stem", "voice stem"};
inline constexpr EachVoice voiceStemApart{{{"voice stem 1", "stem of voice 1"},
                                           {"voice stem 2", "stem of voice 2"},
                                           {"voice stem 3", "stem of voice 3"},
                                           {"voice stem 4", "stem of voice 4"}}};
inline constexpr SoundName accompanimentStem{"accompaniment stem", "accompaniment stem"};
inline constexpr SoundName surfaceStem{"surface stem", "surface stem"};

inline constexpr ValueName<Audio> crossSound{"cross sound"};
inline constexpr ValueName<Audio> morphSound{"morph sound"};
inline constexpr ValueName<Transformation> transformation{"transformation"};
inline constexpr SoundName transformedUncut{"transformed uncut"};
inline constexpr SoundName transformed{"transformed", "transformed"};
/// That at its new length, as it is heard and exported.
inline constexpr SoundName stretched{"stretched", "transformed"};

} // namespace output
} // namespace recitar
