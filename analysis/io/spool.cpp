#include "analysis/io/spool.h"

namespace recitar {

void Spool::append(std::span<const float> samples)
{
    m_file->writeAt(m_length * Index{sizeof(float)},
                    {reinterpret_cast<const char*>(samples.data()), samples.size_bytes()});
    m_length += std::ssize(samples);
}

LazyAudio Spool::keep(const LazyAudio& sound, const Progress& progress)
{
    const Index start = m_length;
    for (Index first = 0; first < sound.length; first += batchLength) {
        const SampleRange batch = sound.range().within({first, first + batchLength});
        append(sound.read(batch, progress.share(batch, sound.range())).samples);
    }
    return soundFrom(start, sound.rate);
}

LazyAudio Spool::soundFrom(Index first, int rate) const
{
    return {rate, m_length - first,
            [file = m_file, first, length = m_length - first](SampleRange span, const Progress&) {
                Excerpt block(span);
                const SampleRange inside = span.within({0, length});
                const std::span<float> into =
                    std::span(block.samples)
                        .subspan(inside.empty() ? 0 : inside.begin - span.begin, inside.size());
                file->readAt((first + inside.begin) * Index{sizeof(float)},
                             {reinterpret_cast<char*>(into.data()), into.size_bytes()});
                return block;
            }};
}

} // namespace recitar
