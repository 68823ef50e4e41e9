#pragma once

#include "analysis/signal/audio.h"

namespace recitar::transform {

/// repetitionHz() looks no further from its centre than this.
inline constexpr double periodicityReachSeconds = 0.03;

/// How alike the `length` samples from `first` are to those from each position in `others`: twice
/// their product over the sum of their energies, which is 1 for a copy.
std::vector<float> likeness(const Excerpt& sound, Index first, Index length, SampleRange others);

/// The position of the summit of a parabola through values[peak] and its neighbours.
double summit(std::span<const float> values, Index peak);

/// The rate, from 55 to 1400 Hz, at which the waveform around `centre` repeats; 0 if it does not.
double repetitionHz(const Excerpt& sound, Index centre, int rate);

} // namespace recitar::transform
