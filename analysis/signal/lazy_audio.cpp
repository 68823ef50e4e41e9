#include "analysis/signal/lazy_audio.h"

namespace recitar {

LazyAudio::Reader readerOf(std::span<const float> samples)
{
    return [samples](SampleRange span, const Progress&) { return Excerpt(samples, span); };
}

Audio::operator LazyAudio() const
{
    return {rate, size(), readerOf(samples)};
}

LazyAudio::Reader shifted(LazyAudio::Reader read, Index first)
{
    return [read = std::move(read), first](SampleRange span, const Progress& progress) {
        Excerpt excerpt = read({span.begin + first, span.end + first}, progress);
        excerpt.start = span.begin;
        return excerpt;
    };
}

LazyAudio lazyAudioOf(const std::shared_ptr<const Audio>& audio)
{
    return {audio->rate, audio->size(),
            [audio](SampleRange span, const Progress&) { return Excerpt(audio->samples, span); }};
}

LazyAudio amplified(const LazyAudio& sound, double gain)
{
    return {sound.rate, sound.length, [sound, gain](SampleRange span, const Progress& progress) {
                Excerpt result = sound.read(span, progress);
                for (float& sample : result.samples) {
                    sample *= static_cast<float>(gain);
                }
                return result;
            }};
}

Audio readWhole(const LazyAudio& audio, const Progress& progress)
{
    return {audio.rate, std::move(audio.read(audio.range(), progress).samples)};
}

} // namespace recitar
