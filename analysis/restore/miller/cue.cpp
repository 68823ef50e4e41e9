#include "analysis/restore/miller/cue.h"

namespace recitar::miller {
namespace {

constexpr double finalGain = 1e-3;

/// The steps from `frame` to the first sung frame in a direction, or `limit` if it is further.
Index stepsToVoice(const PitchTrack& track, Index frame, Index direction, Index limit)
{
    Index steps = 0;
    while (steps < limit &&
           frameOrSilence(track, frame + direction * steps).voicing == Voicing::Silent) {
        ++steps;
    }
    return steps;
}

} // namespace

Cue cueAt(const PitchTrack& track, Index frame, double fadeSeconds)
{
    const double fadeFrames = fadeSeconds / frameSeconds;
    const Index limit = static_cast<Index>(2 * fadeFrames) + 1;
    const Index back = stepsToVoice(track, frame, -1, limit);
    const Index ahead = stepsToVoice(track, frame, 1, limit);
    const auto distance = static_cast<double>(std::min(back, ahead));
    if (distance > fadeFrames) {
        return {};
    }
    const Index source = back <= ahead ? frame - back : frame + ahead;
    const double length = std::min(fadeFrames, static_cast<double>(back + ahead) / 2);
    return {.voicing = track[source].voicing,
            .pitchHz =
                track[source].voiced() ? std::max<double>(track[source].pitchHz, lowestPitchHz) : 0,
            .source = source,
            .gain = distance > 0 ? std::pow(finalGain, distance / length) : 1};
}

} // namespace recitar::miller
