#include "app/document/playing/play_stream.h"

#include <utility>

namespace recitar {

PlayStream::PlayStream(LazyAudio sound, SampleRange span, Index from, bool loops)
    : m_span(span), m_fadeLength(std::max(sound.rate / 250, 1)), m_sound(std::move(sound)),
      m_loops(loops), m_position(from), m_passes{{0, from}}
{
}

void PlayStream::exchange(LazyAudio sound)
{
    const std::scoped_lock lock(m_mutex);
    m_next = std::move(sound);
}

void PlayStream::setLooping(bool loops)
{
    const std::scoped_lock lock(m_mutex);
    m_loops = loops;
}

void PlayStream::abort()
{
    m_stop.request_stop();
}

void PlayStream::pull(std::span<float> out)
{
    try {
        while (!out.empty()) {
            const Index count = pullPart(out);
            if (count == 0) {
                break;
            }
            out = out.subspan(count);
        }
    } catch (const std::exception&) {
        // Whatever failed here also fails in the job that renders ahead, which reports it.
        const std::scoped_lock lock(m_mutex);
        m_ended = true;
    }
    std::ranges::fill(out, 0.0F);
}

Index PlayStream::pullPart(std::span<float> out)
{
    const Index crossFadeLength = 4 * m_fadeLength;
    std::unique_lock lock(m_mutex);
    if (m_position >= m_span.end && m_loops && !m_ended && !m_span.empty()) {
        m_position = m_span.begin;
        m_passes.push_back({m_count, m_position});
        if (m_passes.size() > 1000) {
            m_passes.pop_front();
        }
    }
    m_ended = m_ended || m_position >= m_span.end || m_stop.stop_requested();
    if (m_ended) {
        return 0;
    }
    if (m_next && m_fadeLeft == 0) {
        m_fading = std::exchange(m_sound, std::exchange(m_next, {}));
        m_fadeLeft = crossFadeLength;
    }
    const Index count = m_fadeLeft > 0 ? std::min(std::ssize(out), m_fadeLeft) : std::ssize(out);
    const SampleRange part = m_span.within({m_position, m_position + count});
    const Index passStart = m_passes.back().position;
    lock.unlock();

    const Progress progress = Progress(m_stop.get_token()).urgent();
    Excerpt samples = m_sound.read(part, progress);
    if (m_fadeLeft > 0) {
        const Excerpt earlier = m_fading.read(part, progress);
        for (Index n = part.begin; n < part.end; ++n) {
            const float left =
                static_cast<float>(m_fadeLeft--) / static_cast<float>(crossFadeLength);
            samples[n] += left * (earlier[n] - samples[n]);
        }
    }
    if (m_fadeLeft == 0) {
        m_fading = {};
    }
    for (Index n = part.begin; n < part.end; ++n) {
        const Index fromEdge = std::min({n - passStart, m_span.end - 1 - n, m_fadeLength});
        const float gain = static_cast<float>(fromEdge) / static_cast<float>(m_fadeLength);
        out[n - part.begin] = std::clamp(gain * samples[n], -1.0F, 1.0F);
    }

    lock.lock();
    m_position = part.end;
    m_count += part.size();
    return part.size();
}

Index PlayStream::position() const
{
    const std::scoped_lock lock(m_mutex);
    return m_position;
}

std::optional<Index> PlayStream::positionAfter(Index count) const
{
    const std::scoped_lock lock(m_mutex);
    if (m_ended && count >= m_count) {
        return std::nullopt;
    }
    count = std::min(count, m_count);
    auto pass = m_passes.rbegin();
    while (pass->count > count && std::next(pass) != m_passes.rend()) {
        ++pass;
    }
    return pass->position + std::max<Index>(count - pass->count, 0);
}

} // namespace recitar
