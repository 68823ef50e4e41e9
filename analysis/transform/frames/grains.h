#pragma once

#include "analysis/signal/fft.h"
#include "analysis/track/track.h"

#include <map>

// The analysis and resynthesis that every transformation passes through: one Hann-windowed grain
// for each frame of the track, windowed again and overlapped. Unchanged grains give back the input.
namespace recitar::transform {

/// No grain is longer than this.
inline constexpr double longestGrainSeconds = 0.064;

/// The window that resolves the harmonics of a pitch, which is 0 for none.
inline double grainSecondsAt(double pitchHz)
{
    constexpr double periods = 5;
    constexpr double unvoicedSeconds = 0.0448;
    return pitchHz > 0 ? periods / pitchHz : unvoicedSeconds;
}

/// The spectrum of a windowed frame. Phases are those at its centre.
struct Grain {
    Index frame = 0;
    Index length = 0; ///< Of the window; the transform is at least twice as long.
    double stepHz = 0;
    std::vector<std::complex<float>> bins;

    /// The mean square of the sound under the window.
    double power() const { return power({0, std::ssize(bins)}); }
    /// The part of it that some of the bins hold.
    double power(Range band) const;
    /// The same frame and size, without sound.
    Grain silenced() const;
};

/// The frames whose grains can reach into a span.
FrameRange framesOver(SampleRange span, int rate);

class Grains {
public:
    /// The output is gathered over `span`.
    Grains(int rate, SampleRange span);

    /// The window may differ from frame to frame.
    Grain analyse(const Excerpt& sound, Index frame, double windowSeconds);
    /// Takes the grains of framesOver(span), in ascending order.
    void add(const Grain& grain);
    Excerpt finish();

private:
    struct Shape {
        explicit Shape(Index length);

        std::vector<float> window;
        RealFft fft;
    };
    Shape& shapeOf(Index length);

    int m_rate;
    Excerpt m_sum;
    Excerpt m_weights;
    std::map<Index, Shape> m_shapes;
    std::vector<float> m_scratch;
};

} // namespace recitar::transform
