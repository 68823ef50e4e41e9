#pragma once

#include "analysis/signal/audio.h"
#include "analysis/signal/grid.h"

namespace recitar {

/// The phase φ(t) of a moving pitch, and the two ways between a waveform and the complex
/// amplitudes c_k(t) of its harmonics:  x(t) = 2 Re Σ c_k(t) exp(i k φ(t)).
///
/// Amplitudes have a row for each step of the pitch curve, and harmonic k in column k − 1.
class Carrier {
public:
    /// The pitch is given every `stepSamples` from sample `first`, and is linear in between.
    Carrier(std::span<const float> pitchHz, Index first, Index stepSamples, double rate);

    /// The amplitudes of the harmonics below `topHz`, each measured under a Hann window that
    /// holds a whole number of periods, so that no harmonic leaks into another.
    ComplexGrid demodulate(const Excerpt& signal, Index harmonics, double topHz) const;
    /// The width in hertz of the band that demodulate() lets through around each harmonic.
    float bandwidthHz(Index step) const;
    /// The waveform from the first step to the last.
    Excerpt modulate(const ComplexGrid& amplitudes) const;
    /// The samples that demodulate() reads.
    SampleRange range() const { return m_cosine.range(); }

private:
    double periodsAt(Index step) const;

    std::vector<float> m_pitchHz;
    Index m_first;
    Index m_step;
    std::vector<double> m_cycles; ///< φ / 2π over range().
    Excerpt m_cosine;
    Excerpt m_sine;
};

} // namespace recitar
