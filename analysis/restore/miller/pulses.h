#pragma once

#include "analysis/repair/recording.h"
#include "analysis/restore/miller/cue.h"
#include "analysis/track/track.h"

namespace recitar::miller {

/// The pulses' phase is fixed afresh at every multiple of this many frames.
inline constexpr Index anchorFrames = 64;

/// The times, ascending, of the pulses that sound around `frames`: one a period, from the frame
/// before each voiced run to the frame after it.
///
/// Counting periods from the start of a phrase would let an edit move every later pulse. Instead,
/// at each anchor the pulses are aligned with the peaks of the recording's own energy, and what
/// the track's pitch gains or loses on the way to the next anchor is spread evenly between the two.
/// That is next to nothing where the track is right, and at most half a period (1.2 Hz) elsewhere.
std::vector<double> pulseTimes(const Recording& recording, const PitchTrack& track,
                               const Fades& fades, FrameRange frames);

/// Adds a band-limited impulse at a fractional position, which lies at least pulseReach samples
/// inside `out`. It is flat within 0.1 dB up to 0.44 of the rate.
void addPulse(std::span<float> out, double position, double height);

inline constexpr Index pulseReach = 32;

} // namespace recitar::miller
