#include "analysis/repair/steady/low_band.h"

#include "analysis/base/parallel.h"
#include "analysis/signal/math/kernels.h"
#include "analysis/signal/resample.h"

#include <numbers>

namespace recitar {
namespace {

/// The modified Bessel function of order 0, which libc++ lacks: the sum of ((x / 2)^k / k!)².
double besselZero(double x)
{
    double total = 1;
    double term = 1;
    for (int k = 1; term > 1e-18 * total; ++k) {
        term *= x * x / (4.0 * k * k);
        total += term;
    }
    return total;
}

constexpr Index tapCount = 10;
constexpr double kaiserBeta = 5.6;

} // namespace

LowBand lowBandOf(const LazyAudio& audio, int leastRate, const Progress& progress)
{
    // Pieces overlap by more than the resampler's filter is long.
    constexpr Index pieceSize = 1 << 17;
    constexpr Index overlap = 512;
    const Index decimation = std::max(1, audio.rate / leastRate);
    LowBand band{.decimation = decimation,
                 .rate = audio.rate / static_cast<double>(decimation),
                 .samples = std::vector<float>(ceilDivide(audio.length, decimation))};
    forEachPiece({0, std::ssize(band.samples)}, pieceSize, progress, [&](Range piece) {
        const Range wide = piece.widened(overlap);
        const std::vector<float> made = resample(shifted(audio.read, wide.begin * decimation),
                                                 wide.size() * decimation, audio.rate, band.rate);
        std::copy_n(made.begin() + overlap, piece.size(), band.samples.begin() + piece.begin);
    });
    return band;
}

Upsampled::Upsampled(LowBand band) : m_band(std::move(band)), m_taps(m_band.decimation, tapCount)
{
    constexpr Index half = tapCount / 2;
    for (Index phase = 0; phase < m_taps.rows(); ++phase) {
        for (Index tap = 0; tap < tapCount; ++tap) {
            const double away = static_cast<double>(tap - half + 1) -
                                static_cast<double>(phase) / static_cast<double>(m_taps.rows());
            const double angle = std::numbers::pi * away;
            const double height = std::sqrt(std::max(0.0, 1 - away * away / (half * half)));
            m_taps(phase, tap) = static_cast<float>((angle == 0 ? 1 : std::sin(angle) / angle) *
                                                    besselZero(kaiserBeta * height));
        }
        const float total = sum(m_taps.row(phase));
        for (float& tap : m_taps.row(phase)) {
            tap /= total;
        }
    }
}

void Upsampled::removeFrom(Excerpt& excerpt, SampleRange span) const
{
    if (m_band.samples.empty()) {
        return;
    }
    // Blocks that fit the processor's cache.
    constexpr Index blockSize = 512;
    const Index step = m_band.decimation;
    std::vector<float> near(blockSize + tapCount);
    std::vector<float> made(blockSize);
    for (Index first = floorDivide(span.begin, step); first * step < span.end; first += blockSize) {
        for (Index i = 0; i < std::ssize(near); ++i) {
            near[i] = m_band.samples[std::clamp<Index>(first + i - tapCount / 2 + 1, 0,
                                                       std::ssize(m_band.samples) - 1)];
        }
        for (Index phase = 0; phase < step; ++phase) {
            correlate(made, near.data(), m_taps.row(phase));
            const Range own = m_band.within({span.begin - phase, span.end - phase})
                                  .within({first, first + blockSize});
            for (Index i = own.begin; i < own.end; ++i) {
                excerpt[i * step + phase] -= made[i - first];
            }
        }
    }
}

} // namespace recitar
