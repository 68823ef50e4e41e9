#pragma once

#include "analysis/sinusoids/qhm.h"

namespace recitar {

/// The sums that QHM needs, gathered around one sample with a triangular weight that reaches to
/// the knots before and after it. There are eight knots to a period, so a window is as good as
/// straight between them, and all the frames that overlap a knot share its work.
struct Knot {
    Index sample = 0;
    float area = 0; ///< The sum of the weights.
    /// For each partial, with e[k] = e^(jφ[k]):
    std::vector<float> sums;  ///< Σ x conj(e[k]) and Σ e[k + 1] conj(e[k]); see Part.
    std::vector<float> turns; ///< φ[k] / 2π at the knot.
    std::vector<float> hz;    ///< The frequency on the way to the knot.

    /// `sums` is four rows of `turns.size()` values.
    enum Part { SoundReal, SoundImaginary, OverlapReal, OverlapImaginary };
};

/// Walks along a sound, shifting it down by every frequency track of a basis.
class Demodulator {
public:
    /// The sound and the basis must outlive it.
    Demodulator(const Excerpt& sound, int rate, const Basis& basis, Index firstSample);

    /// Fills in the next knot, reusing its memory.
    void advance(Knot& knot);

private:
    /// Crosses the gap to the next knot.
    void cross();

    const Excerpt& m_sound;
    int m_rate;
    const Basis& m_basis;
    /// For each frame, the most partials of any frame whose window comes near it.
    std::vector<Index> m_needed;
    Index m_sample;
    Index m_gap = 0;
    Index m_count = 0;
    std::vector<float> m_hz;
    std::vector<float> m_turns;
    /// Real parts, then imaginary parts: of e at m_sample, and of the sums over the last gap that
    /// belong to the knots at its start and at its end.
    std::vector<float> m_phasors;
    std::vector<float> m_falling;
    std::vector<float> m_rising;
    std::vector<float> m_atKnot; ///< Scratch: m_phasors before a crossing.
};

} // namespace recitar
