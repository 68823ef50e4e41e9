#pragma once

#include "analysis/track/analysis_input.h"

#include <optional>

// How evenly a voice repeats itself. The waveform is matched with itself one period later, near the
// period that the track gives, as in Praat's methods by cross-correlation.
namespace recitar {

struct Cycles {
    /// The frames with the pitch at which they repeat. The window is a third as long as a
    /// tracker's, so this keeps the depth of a vibrato.
    PitchTrack track;
    /// The mean over the voiced frames of 10 log10(r / (1 - r)), where r is the correlation.
    std::optional<double> harmonicsToNoiseDb;
    /// The mean difference between neighbouring cycles, as a part of the mean cycle: in length,
    /// and in amplitude. These are Praat's "local" measures.
    std::optional<double> jitter;
    std::optional<double> shimmer;
};

/// `frames` lie within the track.
Cycles measureCycles(const AnalysisInput& input, FrameRange frames);

} // namespace recitar
