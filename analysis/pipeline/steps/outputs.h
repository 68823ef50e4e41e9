#pragma once

#include "analysis/pipeline/graph/step.h"

namespace recitar {

struct Cut;
class Recording;
class Transformation;

namespace horn {
struct Curve;
struct Horn;
} // namespace horn

/// What the steps make, in the order of the work.
namespace output {

inline constexpr ValueName<Transfer> transfer{"transfer"};
inline constexpr SoundName original{"original", "original sound"};
/// With the automatic repairs alone. Measurements of the whole side use it, so no edit changes
/// them.
inline constexpr ValueName<Recording> repaired{"repaired"};
/// With a person's repairs too.
inline constexpr ValueName<Recording> recording{"recording"};
/// What the tracker finds. No step reads it: a side adopts it, and then owns the track.
inline constexpr ValueName<PitchAnalysis> proposal{"proposal"};
inline constexpr ValueName<std::vector<Voice>> voices{"voices"};
/// These two are a person's work on the leading voice. They stand apart from the track, so that a
/// change of them does not separate the stems again.
inline constexpr ValueName<std::vector<miller::PhraseFade>> fades{"fades"};
inline constexpr ValueName<EnvelopeEdits> envelopeEdits{"envelope edits"};
/// The LPC residual, and the times of its pulses.
inline constexpr ValueName<Audio> predictionError{"prediction error"};
inline constexpr ValueName<std::vector<double>> pitchMarks{"pitch marks"};

/// The singer's own waveform, and the accompaniment without any hiss.
inline constexpr SoundName separated{"separated"};
inline constexpr SoundName instruments{"instruments"};
/// The stems. The voice is that of the chosen engine.
inline constexpr SoundName voice{"voice", "voice"};
inline constexpr SoundName accompaniment{"accompaniment"};
inline constexpr SoundName surface{"surface"};

/// The voice with the edits of its envelope.
inline constexpr SoundName shaped{"shaped"};
inline constexpr ValueName<horn::Horn> horn{"horn"};
inline constexpr ValueName<horn::Horn> referenceHorn{"reference horn"};
/// What horn.flatten takes out at 100 %.
inline constexpr ValueName<horn::Curve> resonances{"resonances"};
inline constexpr SoundName flattened{"flattened"};
/// It is there only while horn.extend is on.
inline constexpr SoundName added{"added", "added harmonics alone"};

inline constexpr SoundName mix{"mix"};
/// The original less the mix of the stems; without phase, a difference of magnitudes.
inline constexpr SoundName removed{"removed", "what the restoration removed"};
inline constexpr SoundName equalised{"equalised"};
inline constexpr SoundName reverberated{"reverberated"};

/// See musicSpan().
inline constexpr ValueName<SampleRange> music{"music"};
inline constexpr ValueName<Cut> cut{"cut"};
inline constexpr SoundName restored{"restored", "voice restored"};
inline constexpr SoundName voiceStem{"voice stem", "voice stem"};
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
