#pragma once

#include "analysis/signal/grid.h"

namespace recitar {

/// What is expected of each harmonic's complex amplitude, step by step. The amplitude is
/// size × d, where d has unit variance and keeps `memory` of itself from one step to the next:
///     measured[i] = size[i] d[i] + interference,   d[i+1] = memory[i] d[i] + innovation.
struct AmplitudeModel {
    Grid size;
    Grid memory;       ///< Below 1.
    Grid interference; ///< Its variance; above 0.
};

/// The most likely amplitudes, with what is needed to improve the model.
struct SmoothedAmplitudes {
    ComplexGrid amplitude;
    Grid variance; ///< Of the error in `amplitude`.
    /// The share of the interference that is expected to show in measured − amplitude.
    Grid freedom;
    /// For each step, the innovations' power as found and as expected, over all harmonics. The
    /// first exceeds the second where the voice changes faster than the model allows.
    std::vector<float> changeFound;
    std::vector<float> changeExpected;
};

/// A Kalman filter forwards and de Jong's disturbance smoother backwards, for every harmonic.
/// The band that it keeps around a harmonic opens by itself as the interference falls.
SmoothedAmplitudes smoothAmplitudes(const ComplexGrid& measured, const AmplitudeModel& model);

} // namespace recitar
