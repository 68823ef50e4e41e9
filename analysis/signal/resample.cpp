#include "analysis/signal/resample.h"

#include "analysis/base/error.h"

#include <soxr.h>

#include <memory>
#include <string>

namespace recitar {
namespace {

constexpr Index blockLength = 1 << 14;

void require(soxr_error_t error)
{
    if (error != nullptr) {
        throw Error(std::string("cannot resample: ") + error);
    }
}

} // namespace

void resampleInto(const std::function<void(std::span<const float>)>& take,
                  const LazyAudio::Reader& read, Index length, double fromRate, double toRate,
                  const Progress& progress)
{
    soxr_error_t error = nullptr;
    const std::unique_ptr<soxr, decltype(&soxr_delete)> resampler(
        soxr_create(fromRate, toRate, 1, &error, nullptr, nullptr, nullptr), soxr_delete);
    require(error);
    const Index all = std::llround(static_cast<double>(length) * toRate / fromRate);
    std::vector<float> made(static_cast<std::size_t>(blockLength * toRate / fromRate) + 1);
    for (Index position = 0, written = 0; written < all;) {
        progress.report(static_cast<double>(written) / static_cast<double>(all));
        // Zeros past the end push out what the filter still holds.
        const SampleRange span{position, position + blockLength};
        const Excerpt block = read(span.within({0, length}), progress.quiet()).part(span);
        std::size_t taken = 0;
        std::size_t count = 0;
        require(soxr_process(resampler.get(), block.samples.data(), block.samples.size(), &taken,
                             made.data(), std::min(std::ssize(made), all - written), &count));
        take(std::span(made).first(count));
        position += static_cast<Index>(taken);
        written += static_cast<Index>(count);
    }
}

std::vector<float> resample(const LazyAudio::Reader& read, Index length, double fromRate,
                            double toRate, const Progress& progress)
{
    if (fromRate == toRate) {
        return read({0, length}, progress.quiet()).samples;
    }
    std::vector<float> result;
    result.reserve(std::llround(static_cast<double>(length) * toRate / fromRate));
    resampleInto(
        [&](std::span<const float> made) { result.insert(result.end(), made.begin(), made.end()); },
        read, length, fromRate, toRate, progress);
    return result;
}

Audio resample(const Audio& audio, int toRate, const Progress& progress)
{
    return {toRate, resample(readerOf(audio.samples), audio.size(), audio.rate, toRate, progress)};
}

} // namespace recitar
