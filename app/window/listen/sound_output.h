#pragma once

#include "app/document/playing/play_stream.h"

#include <QString>

#include <atomic>
#include <mutex>
#include <stop_token>

namespace recitar {

/// One stretch of playback on one device at one speed. One thread runs it; any other may steer.
class SoundOutput {
public:
    struct Report {
        Index heard = 0;      ///< How many of the stream's samples.
        float peak = 0;       ///< Of those heard since the last report, before the volume.
        QString device;       ///< Empty until it is open.
        bool lost = false;    ///< The device or the server has gone, or could not be opened.
        bool stalled = false; ///< The device is there, but takes no sound.
    };

    SoundOutput(const LazyAudio& sound, SampleRange span, Index from, bool loops, float gain)
        : m_stream(sound, span, from, loops), m_rate(sound.rate), m_gain(gain)
    {
    }

    /// Returns after close(), or when the device fails. An empty `device` is the default one.
    void run(const QString& device, double speed);
    void close();

    PlayStream& stream() { return m_stream; }
    void setGain(float gain) { m_gain = gain; }
    Report report();

private:
    PlayStream m_stream;
    int m_rate;
    std::atomic<float> m_gain;
    std::stop_source m_stop;
    std::mutex m_mutex;
    Report m_report;
};

} // namespace recitar
