#include "analysis/restore/miller/cue.h"

#include <ranges>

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

double Fades::secondsBefore(Index frame) const
{
    const double time = frameTime(frame);
    for (const PhraseFade& fade : byHand | std::views::reverse) {
        if (time >= fade.fromSeconds - fadeLeewaySeconds && time <= fade.toSeconds) {
            return fade.inSeconds;
        }
    }
    return usualSeconds;
}

double Fades::secondsAfter(Index frame) const
{
    const double time = frameTime(frame);
    for (const PhraseFade& fade : byHand | std::views::reverse) {
        if (time >= fade.fromSeconds && time <= fade.toSeconds + fadeLeewaySeconds) {
            return fade.outSeconds;
        }
    }
    return usualSeconds;
}

Cue cueAt(const PitchTrack& track, Index frame, const Fades& fades)
{
    const double longest = fades.byHand.empty() ? fades.usualSeconds : longestFadeSeconds;
    const Index limit = static_cast<Index>(2 * longest / frameSeconds) + 1;
    const Index back = stepsToVoice(track, frame, -1, limit);
    const Index ahead = stepsToVoice(track, frame, 1, limit);
    const double out = fades.secondsAfter(frame - back) / frameSeconds;
    const double in = fades.secondsBefore(frame + ahead) / frameSeconds;
    const bool ending = static_cast<double>(back) * in <= static_cast<double>(ahead) * out;
    const double fadeFrames = ending ? out : in;
    const auto distance = static_cast<double>(ending ? back : ahead);
    if (distance > fadeFrames) {
        return {};
    }
    const Index source = ending ? frame - back : frame + ahead;
    const double share = fadeFrames > 0 ? fadeFrames / (in + out) : 0;
    const double length = std::min(fadeFrames, static_cast<double>(back + ahead) * share);
    return {.voicing = track[source].voicing,
            .pitchHz =
                track[source].voiced() ? std::max<double>(track[source].pitchHz, lowestPitchHz) : 0,
            .source = source,
            .gain = distance > 0 ? std::pow(finalGain, distance / length) : 1};
}

} // namespace recitar::miller
