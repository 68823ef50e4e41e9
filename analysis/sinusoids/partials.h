#pragma once

#include "analysis/signal/audio.h"

// A sound as sinusoids whose amplitude and frequency vary.
namespace recitar {

/// A sinusoid at one instant: amplitude × cos(phase).
struct Partial {
    float hz = 0;
    float amplitude = 0; ///< 1 is full scale.
    float phase = 0;     ///< In radians, from -π to π.
};

/// Frame n lies at n × stepSeconds + offsetSeconds.
struct FrameGrid {
    double stepSeconds = 0.002;
    double offsetSeconds = 0;

    double timeOf(Index frame) const
    {
        return static_cast<double>(frame) * stepSeconds + offsetSeconds;
    }
    /// In frames, with a fraction.
    double positionOf(double seconds) const { return (seconds - offsetSeconds) / stepSeconds; }
};

/// Partials of one number, in successive frames, make one sinusoid. Partial 0 is the slow offset
/// of the signal: its frequency is 0, and its phase 0 or π.
struct PartialLayer {
    FrameGrid grid;
    Index firstFrame = 0;
    std::vector<std::vector<Partial>> frames;

    Range range() const { return {firstFrame, firstFrame + std::ssize(frames)}; }
    /// Empty outside range().
    std::span<const Partial> at(Index frame) const
    {
        return range().contains(frame) ? frames[frame - firstFrame] : std::span<const Partial>();
    }
};

/// Each layer models what those before it left.
using Decomposition = std::vector<PartialLayer>;

/// Adds `gain` times the sound of a layer to `out`. Between two frames, a partial's amplitude is a
/// straight line and its frequency a Catmull-Rom spline. Its phase is the integral of that, plus
/// half a period of a sine in frequency that makes it meet the next frame's phase. A partial that
/// one of the frames lacks fades in or out.
void addPartials(Excerpt& out, const PartialLayer& layer, int rate, float gain = 1);

} // namespace recitar
