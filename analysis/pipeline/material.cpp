#include "analysis/pipeline/material.h"

#include "analysis/signal/math/kernels.h"
#include "analysis/signal/spectrum.h"
#include "analysis/track/speech.h"

#include <algorithm>
#include <cmath>

namespace recitar {
namespace {

constexpr double leastVoicedShare = 0.02;

} // namespace

Material materialOf(const Recording& recording, const PitchTrack& track)
{
    const double voiced = frameTime(std::ranges::count_if(track, &PitchFrame::voiced));
    const bool hasVoice = voiced > leastVoicedShare * frameTime(std::ssize(track));
    return {.hasSurfaceNoise = recording.findings().surfaceNoise,
            .hasVoice = hasVoice,
            .isSpeech = hasVoice && isSpoken(track)};
}

} // namespace recitar
