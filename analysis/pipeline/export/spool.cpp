#include "analysis/pipeline/export/spool.h"

#include <unistd.h>

namespace recitar {

void Spool::append(std::span<const float> samples)
{
    m_file->write({reinterpret_cast<const char*>(samples.data()), samples.size_bytes()});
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
                constexpr Index width = sizeof(float);
                // One call gives at most 2 GiB, and may give less.
                for (Index at = inside.begin * width; at < inside.end * width;) {
                    char* into =
                        reinterpret_cast<char*>(block.samples.data()) + (at - span.begin * width);
                    const ssize_t got = pread(file->descriptor(), into, inside.end * width - at,
                                              first * width + at);
                    if (got > 0) {
                        at += got;
                    } else if (got == 0 || errno != EINTR) {
                        file->fail(got == 0 ? EIO : errno);
                    }
                }
                return block;
            }};
}

} // namespace recitar
