#pragma once

#include "analysis/signal/audio.h"
#include "analysis/signal/fft.h"
#include "analysis/signal/grid.h"

namespace recitar {

/// The short-time Fourier transform and its inverse, with Hann windows a quarter of their length
/// apart. Frame i is centred on sample i × hop(), wherever the work starts.
///
/// The power of a bin is a density (per hertz, two-sided), so transforms of one duration give the
/// same bins at any rate. Each thread needs its own.
class ShortTime {
public:
    /// `length` is a multiple of four.
    ShortTime(double rate, Index length);

    Index hop() const { return m_fft.size() / 4; }
    double hopSeconds() const { return static_cast<double>(hop()) / m_rate; }
    Index binCount() const { return m_fft.size() / 2 + 1; }
    double binHz() const { return m_rate / static_cast<double>(m_fft.size()); }

    /// The frames whose windows touch `span`.
    FrameRange framesOver(SampleRange span) const;
    /// The samples under the windows of `frames`.
    SampleRange samplesUnder(FrameRange frames) const;

    /// The bins of one frame. They last until the next call.
    std::span<const std::complex<float>> analyse(const Excerpt& signal, Index frame);
    /// A row for each frame.
    ComplexGrid analyse(const Excerpt& signal, FrameRange frames);
    /// The signal over `span` from the rows of frames that begin at `firstFrame`.
    Excerpt synthesise(const ComplexGrid& bins, Index firstFrame, SampleRange span);

private:
    double m_rate;
    RealFft m_fft;
    std::vector<float> m_analysisWindow;
    std::vector<float> m_synthesisWindow;
};

/// A length for ShortTime that transforms quickly and lasts about `seconds`.
Index shortTimeLength(double rate, double seconds);

} // namespace recitar
