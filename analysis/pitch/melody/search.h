#pragma once

#include "analysis/pitch/melody/salience/peaks.h"
#include "analysis/signal/lazy_audio.h"

// The search for pitch: how far it reaches, and how its steps lie among the frames of the track.
namespace recitar {

/// Those of melody.lowest and melody.highest, with room for vibrato. Throws UsageError if the one
/// is not below the other.
PitchLimits searchLimits(const Settings& settings);

/// Enough that every frame lies on a step or between two.
inline Index stepCount(const LazyAudio& audio)
{
    return frameCount(audio) / framesPerStep + 1;
}

PitchTrack framesOfSteps(std::span<const PitchFrame> steps, Index frames);

} // namespace recitar
