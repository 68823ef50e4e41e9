#pragma once

#include "analysis/signal/audio.h"
#include "analysis/signal/fft.h"

namespace recitar {

/// No level is reported below this, so that silence is finite.
inline constexpr float floorDb = -200;

/// A level at every multiple of `stepHz` from 0 Hz up. A full-scale sine is 0 dB.
struct Spectrum {
    double stepHz = 1;
    std::vector<float> levelDb;

    /// Interpolated between bins, and held beyond the ends.
    float at(double hz) const;
};

/// Hann-windowed spectra of frames of one length. Each thread needs its own.
class SpectrumAnalyser {
public:
    /// The transform is at least `padding` times as long as the window.
    SpectrumAnalyser(int rate, double windowSeconds, double padding = 2);

    double stepHz() const { return m_stepHz; }
    Index binCount() const { return std::ssize(m_power); }
    Index windowLength() const { return std::ssize(m_window); }

    /// Power of the frame centred on sample `centre`; a full-scale sine peaks at 1. The result
    /// lasts until the next call.
    std::span<const float> power(std::span<const float> signal, Index centre);
    Spectrum spectrum(std::span<const float> signal, Index centre);

private:
    std::vector<float> m_window;
    RealFft m_fft;
    double m_stepHz;
    std::vector<float> m_power;
};

/// 10 log10(power), but at least floorDb.
inline float powerToDb(float power)
{
    return power > 1e-20F ? 10 * std::log10(power) : floorDb;
}

inline double dbToGain(double db)
{
    return std::pow(10.0, db / 20);
}

} // namespace recitar
