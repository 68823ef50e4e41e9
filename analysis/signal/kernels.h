#pragma once

#include "analysis/base/range.h"

#include <span>

/// Compiles a function for AVX2 as well, and picks at run time. Both give the same bits, because
/// neither fuses nor reorders the arithmetic.
#if defined(__x86_64__) && defined(__GNUC__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define RECITAR_VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define RECITAR_VECTORISED
#endif

// The inner loops that most of the time is spent in.
namespace recitar {

/// Σ one[n] other[n] over `one`. The order of the additions depends on the length alone.
float dot(std::span<const float> one, const float* other);

/// out[n] += gain × in[n] over `out`.
void addScaled(std::span<float> out, const float* in, float gain);

/// out[n] = Σ taps[j] in[n + j] over `out`.
void correlate(std::span<float> out, const float* in, std::span<const float> taps);

} // namespace recitar
