#pragma once

#include "analysis/signal/lazy_audio.h"

#include <deque>
#include <mutex>
#include <optional>

namespace recitar {

/// The samples that go to the sound device: a span of a LazyAudio, once or in a loop, with a short
/// fade at each end and a cross-fade wherever the sound is exchanged. One thread pulls; any other
/// may steer.
class PlayStream {
public:
    /// Starts at `from`, which lies within `span`.
    PlayStream(LazyAudio sound, SampleRange span, Index from, bool loops);

    /// Goes on from the same place in another sound of the same rate.
    void exchange(LazyAudio sound);
    void setLooping(bool loops);
    /// Makes a pull that waits for samples return, and all later ones give silence.
    void abort();

    /// The next samples, and silence once the span has ended.
    void pull(std::span<float> out);

    /// Where in the sound the next pull begins.
    Index position() const;
    /// Where in the sound the stream's sample number `count` lies; nothing if it is past the end.
    std::optional<Index> positionAfter(Index count) const;

private:
    /// The stream's sample `count` was the sound's sample `position`.
    struct Mark {
        Index count = 0;
        Index position = 0;
    };

    Index pullPart(std::span<float> out);

    const SampleRange m_span;
    const Index m_fadeLength;
    std::stop_source m_stop;

    // Only the thread that pulls touches these.
    LazyAudio m_sound;
    LazyAudio m_fading;
    Index m_fadeLeft = 0;

    mutable std::mutex m_mutex;
    LazyAudio m_next;
    bool m_loops;
    Index m_position;
    Index m_count = 0;
    std::deque<Mark> m_passes;
    bool m_ended = false;
};

} // namespace recitar
