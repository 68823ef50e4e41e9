#pragma once

#include "analysis/signal/fft.h"
#include "analysis/track/track.h"

// A voice at the frames of its track, harmonic by harmonic. training/horn.py measures the same.
namespace recitar::horn {

/// Third octaves from 79 Hz, the last of which ends at 7.6 kHz.
inline constexpr Index bandCount = 20;
/// 400 Hz to 2 kHz, which every record holds.
inline constexpr Range coreBands{7, 14};
double bandEdgeHz(Index edge);
/// Not limited to the bands that exist.
Index bandOf(double hz);

/// A power density in dB for each band.
using BandLevels = std::array<double, bandCount>;
/// Interpolated between the bands' centres, and held beyond them.
double levelAt(const BandLevels& levels, double hz);

/// Harmonic k is at place k − 1. They go up to 10 kHz, and are zero where the rate ends before.
struct HarmonicFrame {
    Voicing voicing = Voicing::Silent; ///< A silent frame has no harmonics.
    double spacingHz = 0;              ///< The pitch, or a fixed step where there is none.
    std::vector<float> powers;         ///< Within half the spacing of each harmonic.
    /// The sound at the frame's centre is the sum of their real parts.
    std::vector<std::complex<float>> amplitudes;

    bool voiced() const { return voicing == Voicing::Voiced; }
    Index count() const { return std::ssize(powers); }
    double hzOf(Index place) const { return static_cast<double>(place + 1) * spacingHz; }
    double densityDb(Index place) const;
    /// The density of the fundamental goes on down to 0 Hz.
    BandLevels bandLevels() const;
};

/// Each thread needs its own.
class HarmonicAnalyser {
public:
    /// A frame reads this far to either side.
    static constexpr double reachSeconds = 0.025;

    explicit HarmonicAnalyser(int rate);

    Index centreOf(Index frame) const { return std::llround(frameTime(frame) * m_rate); }
    HarmonicFrame analyse(const Excerpt& voice, const PitchFrame& pitch, Index frame);

private:
    double m_rate;
    RealFft m_fft;
};

} // namespace recitar::horn
