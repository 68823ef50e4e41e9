#pragma once

#include "analysis/restore/miller/articulation.h"
#include "analysis/restore/miller/homomorphic.h"

namespace recitar::miller {

/// Turns articulations into the filters that the excitation passes through: lows removed, the
/// response Hann-windowed (Miller 1973, 5.1), its level set and its spectrum extended (4.2).
class ResponseDesigner {
public:
    ResponseDesigner(const ArticulationAnalyser& analyser, int rate, const Settings& settings);

    /// The samples that the longest response covers, relative to its pulse.
    SampleRange extent() const { return m_extent; }

    /// The gain at each bin. It gives the articulation's power to pulses of height √period, or
    /// where `pitchHz` is 0 to noise of unit variance. It lasts until the next call.
    std::span<const std::complex<float>> design(Articulation articulation, double pitchHz);

private:
    void shapeWindow(Index length);
    void windowResponse();
    double powerIn(Range bins, double pitchHz);
    void extend(double pitchHz);

    RealFft m_fft;
    double m_stepHz;
    Phase m_phase;
    SampleRange m_extent;
    Range m_measuredBins;
    bool m_extends;
    Index m_windowLength = 0;
    std::vector<float> m_window; ///< Wrapped around, as the response is.
    std::vector<float> m_logLowCut;
    double m_echo; ///< The decay of the direct reverberation; 0 if it is off.
};

} // namespace recitar::miller
