#pragma once

#include "analysis/sinusoids/demodulator.h"

#include <array>
#include <deque>

// The least squares of QHM at one frame. The time t runs from -1 to 1 across its window w.
namespace recitar {

/// Σ w²(t) t^m times each of the knots' sums, for m of 0, 1 and 2.
class Moments {
public:
    /// For the first `count` partials, under a window that reaches so many samples either side.
    void gather(const std::deque<Knot>& knots, double centre, double reach, Index count);

    Index count() const { return m_count; }
    /// Of the weights alone.
    float own(Index power) const { return m_own.at(power); }
    /// One value for each partial.
    const float* row(Index part, Index power) const
    {
        return &m_values[(4 * power + part) * m_stride];
    }

private:
    Index m_count = 0;
    Index m_stride = 0;
    std::vector<float> m_values;
    std::array<float, 3> m_own{};
};

/// Each step of the solution waits for the one before, so several frames are solved side by side.
inline constexpr Index framesSideBySide = 4;

/// For each frame, four values a partial: the real and imaginary parts of a, then those of b.
using Coefficients = std::array<std::vector<float>, framesSideBySide>;

/// Solves one to framesSideBySide frames, by block elimination from the highest partial down and
/// substitution back up.
void solveFrames(std::span<const Moments> frames, Coefficients& solutions);

} // namespace recitar
