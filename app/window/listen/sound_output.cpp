#include "app/window/listen/sound_output.h"

#include "app/window/listen/devices/sound_device.h"
#include "app/window/listen/slow_stream.h"

#include <QElapsedTimer>

#include <deque>
#include <utility>

namespace recitar {
namespace {

/// A device that sleeps can take two seconds to wake.
constexpr qint64 longestStallMs = 4000;

} // namespace

void SoundOutput::run(const QString& device, double speed)
{
    SlowStream source(m_stream, m_rate, speed);
    const auto sink = openDevice(device, m_rate, Progress(m_stop.get_token()));
    // The peak of each block waits until the block is heard.
    std::deque<std::pair<Index, float>> peaks;
    Index written = 0;
    float gain = m_gain;
    QElapsedTimer sinceFed;
    sinceFed.start();
    const auto fill = [&](std::span<float> samples) {
        source.pull(samples);
        // The gain glides over the block, so that the slider makes no clicks.
        const float wanted = m_gain;
        const float step = (wanted - gain) / static_cast<float>(samples.size());
        float peak = 0;
        for (float& sample : samples) {
            peak = std::max(peak, std::abs(sample));
            gain += step;
            sample = gain * std::clamp(sample, -1.0F, 1.0F);
        }
        gain = wanted;
        peaks.emplace_back(written, peak);
        written += std::ssize(samples);
        sinceFed.restart();
    };
    bool stalled = false;
    while (!stalled && !m_stop.stop_requested() && sink->serve(fill)) {
        const Index heard = sink->heard();
        const std::scoped_lock lock(m_mutex);
        m_report.heard =
            std::max<Index>(m_report.heard, std::llround(static_cast<double>(heard) * speed));
        m_report.device = sink->device();
        for (; !peaks.empty() && peaks.front().first < heard; peaks.pop_front()) {
            m_report.peak = std::max(m_report.peak, peaks.front().second);
        }
        stalled = sinceFed.hasExpired(longestStallMs);
    }
    const std::scoped_lock lock(m_mutex);
    (stalled ? m_report.stalled : m_report.lost) = true;
}

void SoundOutput::close()
{
    m_stream.abort();
    m_stop.request_stop();
}

SoundOutput::Report SoundOutput::report()
{
    const std::scoped_lock lock(m_mutex);
    Report now = m_report;
    m_report.peak = 0;
    return now;
}

} // namespace recitar
