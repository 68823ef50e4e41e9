#include "analysis/pipeline/export/spool.h"

#include <unistd.h>

namespace recitar {

void Spool::append(std::span<const float> samples)
{
    m_file->write({reinterpret_cast<const char*>(samples.data()), samples.size_bytes()});
    m_length += std::ssize(samples);
}

LazyAudio Spool::sound(int rate) const
{
    return {rate, m_length, [file = m_file, length = m_length](SampleRange span, const Progress&) {
                Excerpt block(span);
                const SampleRange inside = span.within({0, length});
                constexpr Index width = sizeof(float);
                // One call gives at most 2 GiB, and may give less.
                for (Index at = inside.begin * width; at < inside.end * width;) {
                    char* into =
                        reinterpret_cast<char*>(block.samples.data()) + (at - span.begin * width);
                    const ssize_t got =
                        pread(file->descriptor(), into, inside.end * width - at, at);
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
