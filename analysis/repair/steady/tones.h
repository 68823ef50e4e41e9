#pragma once

#include "analysis/signal/lazy_audio.h"

namespace recitar {

/// Tones that are not the mains' and never stop, such as a motor's whine or an oscillator's
/// whistle.
///
/// A tone is a line that stands out for nearly all of a side, is not its main sound, and has no
/// harmonics, as a drone has. In a short side it must also be very even, and sound where nothing
/// else does. It is followed as a sine whose amplitude and phase wander. Each moment counts by the
/// inverse of what else sounds there, so a note that crosses the tone loses no more than the tone
/// itself.
class Tones {
public:
    /// None.
    Tones() = default;
    Tones(const LazyAudio& audio, const std::vector<SampleRange>& sides, const Progress& progress);

    std::vector<double> frequencies() const;
    /// Subtracts them from the part `span` of an excerpt. A sample is the same in any span.
    void removeFrom(Excerpt& excerpt, SampleRange span) const;

private:
    struct Tone {
        double hz = 0;
        Index firstFrame = 0;
        std::vector<std::complex<float>> amplitudes; ///< For each frame from that on.
    };

    int m_rate = 0;
    Index m_hop = 1;
    std::vector<Tone> m_tones;
};

} // namespace recitar
