#pragma once

#include "analysis/io/audio/channels.h"
#include "analysis/signal/fft.h"
#include <optional>

namespace recitar {

struct Walls;

/// Finds the mix of a file's channels in which music stands out most. Music is what makes narrow
/// spectral peaks that come and go; hiss, clicks, rumble and hum do not. It keeps a few hundred
/// spectra, spread evenly over however much it is given.
class ChannelFinder {
public:
    ChannelFinder(int rate, int channels);

    /// Takes the next whole frames.
    void add(std::span<const float> interleaved);
    /// One of possibleMixes(); the sum unless another is clearly better and lacks none of the
    /// music.
    ChannelMix choose();
    /// Measures by how many samples the second channel lags the first, and takes that out of what
    /// it has kept. 0 if there is no such delay.
    double align();
    /// If the two channels hold one sound and different noise.
    std::optional<Walls> walls();

private:
    using Spectra = std::vector<std::complex<float>>;

    void keepPending();
    Spectra spectraOf(const ChannelMix& mix) const; ///< One stretch's bins after another's.

    Index m_channels;
    RealFft m_fft;
    std::vector<float> m_window;
    int m_rate;
    Range m_bins;
    std::vector<float> m_pending;
    Index m_toSkip = 0;          ///< Samples to pass over before the next stretch.
    Index m_stride = 1;          ///< One stretch in this many is kept.
    std::vector<Spectra> m_kept; ///< Each has one channel's bins after another's.
};

} // namespace recitar
