#pragma once

#include "analysis/signal/audio.h"

#include <complex>
#include <functional>

namespace recitar {

/// A gain in dB for each frequency in hertz.
using GainCurve = std::function<double(double)>;

/// A filter with a finite response, made from its gain. Output is made in blocks on a fixed grid,
/// so a sample is the same in whatever span it is made. It is immutable, so threads share it.
class Fir {
public:
    /// With the phase of the analogue circuit that has this gain: nothing sounds before its cause.
    /// The response ends where it has died away, and after half a second at the latest.
    static Fir minimumPhase(const GainCurve& gainDb, int rate);
    /// Delays no frequency. The response reaches `reachSeconds` both ways, so detail narrower than
    /// about 1 / `reachSeconds` hertz is smoothed.
    static Fir zeroPhase(const GainCurve& gainDb, int rate, double reachSeconds);

    /// The input that the output over `span` is made from.
    SampleRange inputFor(SampleRange span) const;
    /// `input` counts as zero where it does not cover inputFor(span).
    Excerpt apply(const Excerpt& input, SampleRange span) const;

private:
    /// The first `lead` taps weigh input that is still to come.
    Fir(std::span<const float> taps, Index lead);

    std::vector<std::complex<float>> m_gains;
    Index m_lead = 0;
    Index m_tail = 0;
    Index m_blockLength = 1;
};

} // namespace recitar
