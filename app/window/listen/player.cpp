#include "app/window/listen/player.h"

#include "app/window/listen/sound_output.h"

#include <QThread>

#include <utility>

namespace recitar {
namespace {

constexpr int pollMs = 16;

/// Has the next `length` samples rendered, going round to the start of the span.
void readAhead(const LazyAudio& sound, SampleRange span, Index from, Index length,
               const Progress& progress)
{
    sound.read(span.within({from, from + length}), progress.urgent());
    sound.read(span.within({span.begin, span.begin + from + length - span.end}), progress.urgent());
}

} // namespace

Player::Player(JobBoard& board)
    : m_startJob(board, tr("Preparing to play")), m_changeJob(board), m_aheadJob(board),
      m_deviceJob(board)
{
    m_timer.setTimerType(Qt::PreciseTimer);
    connect(&m_timer, &QTimer::timeout, this, &Player::poll);
    connect(&m_startJob, &Job::abandoned, this, &Player::stop);
}

Player::~Player()
{
    closeOutput();
    for (QThread* thread : findChildren<QThread*>()) {
        thread->wait();
    }
}

void Player::play(const Programme& programme, SampleRange span, Index from)
{
    m_programme = programme;
    m_span = span;
    open(from, false);
    if (!std::exchange(m_playing, true)) {
        emit playingChanged();
    }
}

void Player::open(Index from, bool afterLoss)
{
    closeOutput();
    m_position = from;
    m_startJob.start(
        [programme = m_programme, span = m_span, from](const Progress& progress) {
            std::pair<LazyAudio, std::vector<OutputDevice>> ready{{}, outputDevices(progress)};
            if (!ready.second.empty()) {
                ready.first = programme(span, progress.urgent());
                readAhead(ready.first, span, from, ready.first.rate, progress);
            }
            return ready;
        },
        [this, afterLoss](const auto& ready) { begin(ready.first, ready.second, afterLoss); });
}

void Player::begin(const LazyAudio& sound, const std::vector<OutputDevice>& devices, bool afterLoss)
{
    if (devices.empty()) {
        stop();
        afterLoss ? emit failed(tr("Playback stopped, because the sound device or the sound server "
                                   "has gone. Press Space to try again."))
                  : emit
                    foundNoDevice();
        return;
    }
    const bool present = std::ranges::count(devices, m_chosenDevice, &OutputDevice::name) > 0;
    const auto usual = std::ranges::find(devices, true, &OutputDevice::isDefault);
    const QString standIn = !present && !m_chosenDevice.isEmpty() && usual != devices.end()
                                ? usual->description
                                : QString();
    if (std::exchange(m_standIn, standIn) != standIn && !standIn.isEmpty()) {
        emit diverted(
            tr("The chosen output device is not there, so the sound goes to %1.").arg(standIn));
    }
    m_sound = sound;
    m_output = std::make_shared<SoundOutput>(sound, m_span, m_position, m_loops, m_gain);
    QThread* thread =
        QThread::create([output = m_output, device = present ? m_chosenDevice : QString(),
                         speed = m_speed] { output->run(device, speed); });
    thread->setParent(this);
    connect(thread, &QThread::finished, thread, &QObject::deleteLater);
    thread->start();
    m_polls = 0;
    m_timer.start(pollMs);
    if (std::exchange(m_changeWanted, false)) {
        change(m_programme);
    }
}

void Player::change(const Programme& programme)
{
    if (!m_playing) {
        return;
    }
    m_programme = programme;
    if (!m_output) {
        m_changeWanted = true;
        return;
    }
    m_changeJob.follow(
        [programme, span = m_span, output = m_output](const Progress& progress) {
            LazyAudio sound = programme(span, progress.urgent());
            readAhead(sound, span, output->stream().position(), sound.rate, progress);
            return sound;
        },
        [this](const LazyAudio& sound) {
            m_sound = sound;
            m_output->stream().exchange(sound);
            m_polls = 0;
        });
}

void Player::setLooping(bool loops)
{
    m_loops = loops;
    if (m_output) {
        m_output->stream().setLooping(loops);
    }
}

void Player::setSpeed(double speed)
{
    if (std::exchange(m_speed, speed) != speed && m_playing) {
        open(m_position, false);
    }
}

void Player::setGain(double gain)
{
    m_gain = static_cast<float>(gain);
    if (m_output) {
        m_output->setGain(m_gain);
    }
}

void Player::setDevice(const QString& name)
{
    if (std::exchange(m_chosenDevice, name) != name && m_playing) {
        open(m_position, false);
    }
}

void Player::stop()
{
    closeOutput();
    m_programme = {};
    if (std::exchange(m_playing, false)) {
        m_startJob.cancel();
        emit playingChanged();
    }
}

void Player::closeOutput()
{
    m_timer.stop();
    m_changeJob.cancel();
    m_aheadJob.cancel();
    m_changeWanted = false;
    m_device.clear();
    m_sound = {};
    if (const auto output = std::exchange(m_output, nullptr)) {
        output->close();
    }
}

/// The server moves the sound when the default changes, or when its device goes.
void Player::noteDevice(const QString& name)
{
    const QString earlier = std::exchange(m_device, name);
    if (earlier.isEmpty()) {
        emit began();
        return;
    }
    m_deviceJob.start([](const Progress& progress) { return outputDevices(progress); },
                      [this, name](const std::vector<OutputDevice>& devices) {
                          const auto found = std::ranges::find(devices, name, &OutputDevice::name);
                          if (found != devices.end()) {
                              emit diverted(
                                  tr("The sound now goes to %1.").arg(found->description));
                          }
                      });
}

void Player::poll()
{
    const SoundOutput::Report report = m_output->report();
    // Only an output that did play is tried again, or this would never end.
    if (report.lost && report.heard > 0) {
        open(m_position, true);
        return;
    }
    if (report.lost || report.stalled) {
        stop();
        emit failed(
            report.lost
                ? tr("The sound device could not be opened. Play > Output device offers others.")
                : tr("Playback stopped, because the sound device takes no sound. Play > Output "
                     "device offers others."));
        return;
    }
    if (report.device != m_device) {
        noteDevice(report.device);
    }
    const auto position = m_output->stream().positionAfter(report.heard);
    if (!position) {
        stop();
        emit finished();
        return;
    }
    if (m_polls++ % 30 == 0) {
        m_aheadJob.follow(
            [sound = m_sound, span = m_span, output = m_output](const Progress& progress) {
                readAhead(sound, span, output->stream().position(), Index{3} * sound.rate,
                          progress);
                return true;
            },
            [](bool) {});
    }
    m_position = *position;
    emit peaked(report.peak);
    emit moved(*position);
}

} // namespace recitar
