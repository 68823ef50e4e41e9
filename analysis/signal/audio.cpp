#include "analysis/signal/audio.h"

namespace recitar {

Excerpt::Excerpt(std::span<const float> signal, SampleRange span) : Excerpt(span)
{
    readPadded(signal, start, samples);
}

void Excerpt::read(Index first, std::span<float> out) const
{
    readPadded(samples, first - start, out);
}

void Excerpt::add(Index first, std::span<const float> values)
{
    const SampleRange shared = range().within({first, first + std::ssize(values)});
    for (Index n = shared.begin; n < shared.end; ++n) {
        (*this)[n] += values[n - first];
    }
}

Excerpt Excerpt::part(SampleRange span) const
{
    Excerpt result(span);
    read(span.begin, result.samples);
    return result;
}

void readPadded(std::span<const float> signal, Index first, std::span<float> out)
{
    const SampleRange wanted{first, first + std::ssize(out)};
    const SampleRange present = wanted.within({0, std::ssize(signal)});
    if (present != wanted) {
        std::ranges::fill(out, 0.0F);
    }
    if (!present.empty()) {
        std::ranges::copy(signal.subspan(present.begin, present.size()),
                          out.begin() + (present.begin - first));
    }
}

} // namespace recitar
