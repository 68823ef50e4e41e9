#pragma once

#include "analysis/base/range.h"

#include <span>

/// Compiles a function for AVX2 as well, and picks at run time. Both give the same bits, because
/// neither fuses nor reorders the arithmetic. Only glibc's loader can make that choice.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_THREAD__)
#define RECITAR_VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define RECITAR_VECTORISED
#endif

// The inner loops that most of the time is spent in.
namespace recitar {

/// Eight floats that are added and multiplied side by side. They may lie at any address.
#ifdef __clang__
// Clang lowers the alignment only where it stands beside the name.
using Lanes [[gnu::aligned(4), gnu::may_alias]] = float __attribute__((vector_size(32)));
#else
using Lanes = float __attribute__((vector_size(32), aligned(4), may_alias));
#endif
inline constexpr Index laneCount = 8;

/// The eight floats from `first` on.
inline Lanes& lanesAt(float* first)
{
    return *reinterpret_cast<Lanes*>(first);
}

inline const Lanes& lanesAt(const float* first)
{
    return *reinterpret_cast<const Lanes*>(first);
}

inline float sum(const Lanes& lanes)
{
    return ((lanes[0] + lanes[4]) + (lanes[1] + lanes[5])) +
           ((lanes[2] + lanes[6]) + (lanes[3] + lanes[7]));
}

/// The order of the additions depends on the length alone.
float sum(std::span<const float> values);

/// Σ one[n] other[n] over `one`. The order of the additions depends on the length alone.
float dot(std::span<const float> one, const float* other);

/// out[n] += gain × in[n] over `out`.
void addScaled(std::span<float> out, const float* in, float gain);

/// out[n] ×= factors[n] over `out`.
void multiplyEach(std::span<float> out, const float* factors);

/// out[n] = Σ taps[j] in[n + j stride] over `out`.
void correlate(std::span<float> out, const float* in, std::span<const float> taps,
               Index stride = 1);

} // namespace recitar
