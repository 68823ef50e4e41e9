#pragma once

#include "analysis/base/range.h"

#include <complex>
#include <memory>
#include <span>

namespace recitar {

/// The DFT of a real signal, with its own two buffers. Plans are cached, so one is cheap to make;
/// each thread needs its own. Results are the same on every run.
class RealFft {
public:
    explicit RealFft(Index size);

    Index size() const { return m_size; }
    /// size() samples, at first zero.
    std::span<float> time() { return {m_time.get(), static_cast<std::size_t>(m_size)}; }
    /// size() / 2 + 1 bins, at first zero.
    std::span<std::complex<float>> bins()
    {
        return {m_bins.get(), static_cast<std::size_t>(m_size / 2 + 1)};
    }

    /// bins[k] = Σ time[n] e^(-2πi kn / size). Leaves time() as it was.
    void forward();
    /// Undoes forward(), the factor 1 / size included. Overwrites bins().
    void inverse();

private:
    struct Plans;
    struct Release {
        void operator()(void* buffer) const;
    };
    static const Plans& plansFor(Index size);

    Index m_size;
    const Plans* m_plans;
    std::unique_ptr<float, Release> m_time;
    std::unique_ptr<std::complex<float>, Release> m_bins;
};

/// The smallest size of at least `count` that transforms quickly: 4, 5 or 6 times a power of two.
Index fastFftSize(Index count);

} // namespace recitar
