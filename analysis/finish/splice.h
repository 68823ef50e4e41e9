#pragma once

#include "analysis/signal/lazy_audio.h"

namespace recitar {

/// Spans that are left out of a sound. Each join is a cross-fade of 10 ms.
class Splice {
public:
    /// Nothing is left out.
    Splice() = default;
    /// In any order; they may overlap.
    explicit Splice(std::vector<SampleRange> omitted);

    /// In order, and apart.
    const std::vector<SampleRange>& omitted() const { return m_omitted; }
    /// The same for another sound, in which each span lies somewhere else.
    Splice moved(const std::function<SampleRange(SampleRange)>& spanOf) const;
    /// Where a sample is once the spans are left out. One within them is at the join.
    Index placeOf(Index sample) const;
    SampleRange placeOf(SampleRange span) const { return {placeOf(span.begin), placeOf(span.end)}; }
    Index originOf(Index place) const;
    LazyAudio of(const LazyAudio& sound) const;

    bool operator==(const Splice&) const = default;

private:
    std::vector<SampleRange> m_omitted;
};

} // namespace recitar
