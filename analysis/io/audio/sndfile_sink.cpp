#include "analysis/io/audio/sndfile_sink.h"
#include "analysis/base/system/system.h"

#include <cerrno>

namespace recitar {
namespace {

SndfileSink& of(void* data)
{
    return *static_cast<SndfileSink*>(data);
}

sf_count_t lengthOfSink(void* data)
{
    return os::sizeOf(of(data).descriptor) - of(data).start;
}

} // namespace

SF_VIRTUAL_IO SndfileSink::functions()
{
    return {
        .get_filelen = lengthOfSink,
        .seek = [](sf_count_t offset, int whence, void* data) -> sf_count_t {
            SndfileSink& sink = of(data);
            return sink.place = offset + (whence == SEEK_SET   ? 0
                                          : whence == SEEK_CUR ? sink.place
                                                               : lengthOfSink(data));
        },
        .read = [](void* bytes, sf_count_t count, void* data) -> sf_count_t {
            SndfileSink& sink = of(data);
            const Index got =
                std::max<Index>(os::readAt(sink.descriptor, sink.start + sink.place,
                                           std::span(static_cast<char*>(bytes), count)),
                                0);
            sink.place += got;
            return got;
        },
        .write = [](const void* bytes, sf_count_t count, void* data) -> sf_count_t {
            SndfileSink& sink = of(data);
            const std::string_view all(static_cast<const char*>(bytes), count);
            sf_count_t done = 0;
            while (done < count && sink.error == 0) {
                const Index written =
                    os::writeAt(sink.descriptor, sink.start + sink.place + done, all.substr(done));
                done += std::max<Index>(written, 0);
                sink.error = written < 0 && errno != EINTR ? errno : 0;
            }
            sink.place += done;
            return done;
        },
        .tell = [](void* data) -> sf_count_t { return of(data).place; },
    };
}

} // namespace recitar
