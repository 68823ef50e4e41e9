#pragma once

#include "analysis/base/range.h"

#include <cmath>
#include <iterator>
#include <span>
#include <vector>

namespace recitar {

struct LazyAudio;

/// One channel of sound. Full scale is ±1.
struct Audio {
    int rate = 0;
    std::vector<float> samples;

    Index size() const { return std::ssize(samples); }
    SampleRange range() const { return {0, size()}; }
    double seconds() const { return rate > 0 ? static_cast<double>(size()) / rate : 0; }
    /// The sample nearest to a time, which is also the number of samples in a duration.
    Index sampleAt(double time) const { return std::llround(time * rate); }

    /// A view, which this must outlive.
    operator LazyAudio() const;
};

/// A stretch of a longer signal that knows where it lies. The signal counts as zero outside it.
struct Excerpt {
    Index start = 0;
    std::vector<float> samples;

    Excerpt() = default;
    /// Silence over `span`.
    explicit Excerpt(SampleRange span) : start(span.begin), samples(span.size()) {}
    /// The part `span` of `signal`, whose first sample is number 0.
    Excerpt(std::span<const float> signal, SampleRange span);

    SampleRange range() const { return {start, start + std::ssize(samples)}; }
    /// By position in the longer signal, which must lie within range().
    float& operator[](Index position) { return samples[position - start]; }
    float operator[](Index position) const { return samples[position - start]; }

    /// Fills `out` with the samples from `first` on.
    void read(Index first, std::span<float> out) const;
    /// Adds `values`, which begin at `first`, where they fall within range().
    void add(Index first, std::span<const float> values);
    Excerpt part(SampleRange span) const;
};

/// Fills `out` with `signal` from `first` on, and with zeros where that lies outside it.
void readPadded(std::span<const float> signal, Index first, std::span<float> out);

} // namespace recitar
