#pragma once

#include "analysis/base/progress.h"
#include "analysis/signal/audio.h"

#include <memory>

namespace recitar {

/// Audio that is read by span, and so need not be in memory: a file, a restoration, an effect on
/// another. It never changes, and any thread may read it. A read can take long.
struct LazyAudio {
    /// Gives any span, with zeros where there is no sound.
    using Reader = std::function<Excerpt(SampleRange, const Progress&)>;

    int rate = 0;
    Index length = 0;
    Reader read;

    // As those of Audio.
    Index size() const { return length; }
    SampleRange range() const { return {0, length}; }
    double seconds() const { return rate > 0 ? static_cast<double>(length) / rate : 0; }
    Index sampleAt(double time) const { return std::llround(time * rate); }

    explicit operator bool() const { return read != nullptr; }
};

/// Reads samples that must outlive it.
LazyAudio::Reader readerOf(std::span<const float> samples);
/// Reads the signal whose sample 0 is sample `first` of another.
LazyAudio::Reader shifted(LazyAudio::Reader read, Index first);

LazyAudio lazyAudioOf(const std::shared_ptr<const Audio>& audio);
LazyAudio amplified(const LazyAudio& sound, double gain);

Audio readWhole(const LazyAudio& audio, const Progress& progress = {});

} // namespace recitar
