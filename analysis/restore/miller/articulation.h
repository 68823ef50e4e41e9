#pragma once

#include "analysis/repair/recording.h"
#include "analysis/signal/spectrum.h"
#include "analysis/track/track.h"

#include <map>

namespace recitar::miller {

/// "Just below the pitch peak", as a part of the period. miller.lifter counts in these.
inline constexpr double belowPeak = 0.9;

/// What the vocal tract does in one frame.
struct Articulation {
    std::vector<float> logMagnitude; ///< Natural log, at each bin; its shape alone counts.
    float logPower = 0;              ///< Natural log of the mean square that the voice has.
    Index windowLength = 0; ///< Of the frame, and so of its response. 0 for the analyser's own.
};

/// Measures the articulation of sung frames, by Miller's lifter or an estimator, and smooths it
/// through time (1973, 4.1 and 4.3). Frames are asked for in ascending order.
class ArticulationAnalyser {
public:
    ArticulationAnalyser(const Recording& recording, const PitchTrack& track,
                         const Settings& settings, Progress progress);

    Index fftSize() const { return m_fft.size(); }
    /// The longest that a frame can have.
    Index windowLength() const { return m_spectra.windowLength(); }
    /// The bins that the level is measured in: above the low cut and below the extension.
    Range measuredBins() const { return m_measuredBins; }

    Articulation at(Index frame);
    /// The highest quefrency that the lifter keeps at a pitch, which is 0 for none.
    double lifterSeconds(double pitchHz) const;

private:
    const Articulation& unsmoothed(Index frame);
    void measureBlock(FrameRange block);
    std::vector<Spectrum> estimate(FrameRange block, std::span<const Index> frames) const;
    void lifter(std::span<const float> power, double pitchHz, std::span<float> logMagnitude);
    SpectrumAnalyser& spectraFor(const Excerpt& sound, Index frame);
    double voicePower(std::span<const float> power, Index length, Index frame,
                      double pitchHz) const;

    const Recording& m_recording;
    const PitchTrack& m_track;
    const Settings& m_settings;
    Progress m_progress;
    SpectrumAnalyser m_spectra;
    std::vector<SpectrumAnalyser> m_shorter; ///< For an adaptive window, each half the last.
    RealFft m_fft;
    Range m_measuredBins;
    double m_lifterPeriods;
    std::vector<float> m_smoothing;
    std::map<Index, Articulation> m_measured;
};

} // namespace recitar::miller
