#pragma once

#include "analysis/signal/lazy_audio.h"
#include "app/document/job.h"
#include "app/window/listen/devices/sound_device.h"

#include <QTimer>

namespace recitar {

class SoundOutput;

/// Plays a LazyAudio on the chosen device, or while that is away on the default one. The device is
/// fed from a thread of its own, and what is about to be heard is rendered ahead of it.
class Player : public QObject {
    Q_OBJECT

public:
    /// Gives the sound to play over a span. It runs on another thread, so it may measure it first.
    using Programme = std::function<LazyAudio(SampleRange span, const Progress&)>;

    explicit Player(JobBoard& board);
    ~Player() override;

    /// Starts at `from`, which lies within `span`.
    void play(const Programme& programme, SampleRange span, Index from);
    /// Goes over to another sound as soon as that is ready, and plays on until then.
    void change(const Programme& programme);
    void setLooping(bool loops);
    /// Below 1 is slower, at the same pitch.
    void setSpeed(double speed);
    void setGain(double gain);
    /// By OutputDevice::name; empty for whichever is the default.
    void setDevice(const QString& name);
    void stop();
    bool playing() const { return m_playing; }

signals:
    void playingChanged();
    /// The sample that is being heard.
    void moved(recitar::Index position);
    /// The end of the span was reached.
    void finished();
    /// The largest magnitude heard since the last one, before the gain.
    void peaked(float peak);
    /// The device has begun to take the sound.
    void began();
    /// The sound goes to another device than it did, or than the chosen one.
    void diverted(const QString& message);
    /// Nothing could be played at all.
    void foundNoDevice();
    /// Playback had to stop.
    void failed(const QString& message);

private:
    void open(Index from, bool afterLoss);
    void begin(const LazyAudio& sound, const std::vector<OutputDevice>& devices, bool afterLoss);
    void noteDevice(const QString& name);
    void closeOutput();
    void poll();

    std::shared_ptr<SoundOutput> m_output;
    Programme m_programme;
    LazyAudio m_sound;
    bool m_changeWanted = false; ///< The programme changed before the output began.
    Index m_position = 0;
    double m_speed = 1;
    float m_gain = 1;
    QString m_chosenDevice;
    QString m_device;  ///< In use; empty until the output has opened it.
    QString m_standIn; ///< The last that the user was told stands in for the chosen one.
    SampleRange m_span;
    bool m_loops = false;
    bool m_playing = false;
    int m_polls = 0;
    QTimer m_timer;
    Job m_startJob;
    Job m_changeJob;
    Job m_aheadJob;
    Job m_deviceJob;
};

} // namespace recitar
