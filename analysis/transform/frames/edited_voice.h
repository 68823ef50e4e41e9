#pragma once

#include "analysis/transform/envelope_edit.h"
#include "analysis/transform/frames/passage.h"

// A voice through a person's edits of its envelope. Each frame is filtered by its edited true
// envelope over its own, so an edit follows a formant that moves. No setting changes this.

namespace recitar::transform {

/// An edit changes no sample that is further from its span than this.
inline constexpr double editSpreadSeconds = 0.04;

/// A `span` of the voice. Only near an edit is anything beyond the span read, and then no more than
/// passageReachSeconds of it.
Excerpt editedVoice(const PitchedAudio& voice, const EnvelopeEdits& edits, SampleRange span,
                    const Progress& progress);

/// The envelopes, before any edit, at some of these frames: those with a known pitch, or if none
/// has one, any.
std::map<Index, Spectrum> someEnvelopes(const PitchedAudio& voice, FrameRange frames,
                                        const Progress& progress);

/// Their mean in dB after the edits. Empty if there are none.
Spectrum meanEnvelope(const std::map<Index, Spectrum>& envelopes, const EnvelopeEdits& edits);

} // namespace recitar::transform
