#pragma once

#include "analysis/pitch/melody/cues.h"
#include "analysis/track/track.h"

// The three logistic regressions of the tracker without its model. Each is linear in its weights,
// so training finds the term of a weight by setting it alone.
namespace recitar {

/// A weight's place. Each regression begins with its bias.
namespace cue {
enum Weight : std::uint8_t {
    // evidenceOfAnySinger
    anyBias,
    anyLevel,
    anyKept,
    anyCoverage,
    anyLength,
    anySalience,
    anyFaintness,
    anyDominance,
    anyMovement,
    anyMismatch,
    anyFullness,
    anyExplained,
    anyHigh,
    anyLow,
    // evidenceOfThisSinger
    thisBias,
    thisKept,
    thisMismatch,
    thisFaintness,
    thisMovement,
    thisDominance,
    thisFullness,
    thisNearPitch,
    thisFarPitch,
    thisHigher,
    thisLouder,
    thisClearer,
    thisBrighter,
    thisBrightnessGap,
    thisMovementGap,
    thisStillness,
    thisTimbre,
    thisActivity,
    // The confidence of decideSteps
    rightBias,
    rightByEdge,
    rightByVoice,
    rightBySilence,
    rightBySurround,
    count
};
} // namespace cue

using CueWeights = std::array<float, cue::count>;

/// Those in resources/models/1/cues.txt.
const CueWeights& fittedCueWeights();

Grid evidenceOfAnySinger(const Cues& cues, const CueWeights& w);
Grid evidenceOfThisSinger(const PitchPeaks& peaks, const Cues& cues, const Grid& posteriors,
                          const CueWeights& w);
std::vector<PitchFrame> decideSteps(const PitchPeaks& peaks, const Grid& logOdds,
                                    const Grid& posteriors, const CueWeights& w);

} // namespace recitar
