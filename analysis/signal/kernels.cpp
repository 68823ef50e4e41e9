#include "analysis/signal/kernels.h"

#include <array>
#include <iterator>

namespace recitar {

RECITAR_VECTORISED float dot(std::span<const float> one, const float* other)
{
    constexpr Index lanes = 16;
    std::array<float, lanes> sums{};
    const Index whole = std::ssize(one) / lanes * lanes;
    for (Index n = 0; n < whole; n += lanes) {
#pragma omp simd
        for (Index lane = 0; lane < lanes; ++lane) {
            sums[lane] += one[n + lane] * other[n + lane];
        }
    }
    float total = 0;
    for (Index n = whole; n < std::ssize(one); ++n) {
        total += one[n] * other[n];
    }
    for (Index lane = 0; lane < lanes / 4; ++lane) {
        total += (sums[lane] + sums[lane + 8]) + (sums[lane + 4] + sums[lane + 12]);
    }
    return total;
}

RECITAR_VECTORISED void addScaled(std::span<float> out, const float* in, float gain)
{
    const Index count = std::ssize(out);
#pragma omp simd
    for (Index n = 0; n < count; ++n) {
        out[n] += gain * in[n];
    }
}

RECITAR_VECTORISED void correlate(std::span<float> out, const float* in,
                                  std::span<const float> taps)
{
    constexpr Index lanes = 32;
    const Index whole = std::ssize(out) / lanes * lanes;
    for (Index n = 0; n < whole; n += lanes) {
        std::array<float, lanes> sums{};
        for (Index j = 0; j < std::ssize(taps); ++j) {
#pragma GCC unroll 32
            for (Index lane = 0; lane < lanes; ++lane) {
                sums[lane] += taps[j] * in[n + j + lane];
            }
        }
        std::ranges::copy(sums, out.begin() + n);
    }
    for (Index n = whole; n < std::ssize(out); ++n) {
        float sum = 0;
        for (Index j = 0; j < std::ssize(taps); ++j) {
            sum += taps[j] * in[n + j];
        }
        out[n] = sum;
    }
}

} // namespace recitar
