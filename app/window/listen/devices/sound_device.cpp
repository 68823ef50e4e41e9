#include "app/window/listen/devices/sound_device.h"

#include "app/window/listen/devices/pulse.h"

#include <QObject>

#define SDL_MAIN_HANDLED
#include <SDL.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <mutex>

namespace recitar {
namespace {

/// SDL lists the devices, but does not say which is the default.
constexpr const char* sdlDefault = "default";

/// SDL's sound, for as long as this lasts. Its list of devices is made when it starts.
class SdlSound {
public:
    SdlSound()
    {
        const std::scoped_lock lock(mutex);
        SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
        m_ready = SDL_InitSubSystem(SDL_INIT_AUDIO) == 0;
    }

    ~SdlSound()
    {
        const std::scoped_lock lock(mutex);
        if (m_ready) {
            SDL_QuitSubSystem(SDL_INIT_AUDIO);
        }
        // SDL keeps its last error for each thread, and frees that only for threads of its own.
        SDL_TLSCleanup();
    }

    SdlSound(const SdlSound&) = delete;
    SdlSound& operator=(const SdlSound&) = delete;

    std::vector<OutputDevice> devices() const
    {
        const std::scoped_lock lock(mutex);
        std::vector<OutputDevice> found;
        for (int place = 0, count = m_ready ? SDL_GetNumAudioDevices(0) : 0; place < count;
             ++place) {
            const QString name = SDL_GetAudioDeviceName(place, 0);
            found.push_back({name, name});
        }
        if (!found.empty()) {
            found.insert(found.begin(), {sdlDefault, QObject::tr("The system's choice"), true});
        }
        return found;
    }

    /// 0 if it fails. SDL converts the samples to what the device takes.
    SDL_AudioDeviceID open(const QString& device, const SDL_AudioSpec& format) const
    {
        const std::scoped_lock lock(mutex);
        const QByteArray name = device.toUtf8();
        return m_ready ? SDL_OpenAudioDevice(name == sdlDefault ? nullptr : name.constData(), 0,
                                             &format, nullptr, 0)
                       : 0;
    }

private:
    static inline std::mutex mutex;
    bool m_ready = false;
};

class SdlStream : public DeviceStream {
public:
    SdlStream(const QString& device, int rate)
        : m_name(device.isEmpty() ? sdlDefault : device),
          m_format{.freq = rate,
                   .format = AUDIO_F32SYS,
                   .channels = 1,
                   .samples = static_cast<Uint16>(
                       std::bit_floor(static_cast<unsigned>(rate * bufferedSeconds / 4)))},
          m_device(m_sound.open(m_name, m_format))
    {
        SDL_PauseAudioDevice(m_device, 0);
    }

    ~SdlStream() override { SDL_CloseAudioDevice(m_device); }
    SdlStream(const SdlStream&) = delete;
    SdlStream& operator=(const SdlStream&) = delete;

    bool serve(const std::function<void(std::span<float>)>& fill) override
    {
        constexpr Uint32 pollMs = 8;
        SDL_Delay(pollMs);
        if (m_device == 0 || SDL_GetAudioDeviceStatus(m_device) != SDL_AUDIO_PLAYING) {
            return false;
        }
        m_samples.resize(
            std::max<Index>(std::llround(bufferedSeconds * m_format.freq) - queued(), 0));
        if (m_samples.empty()) {
            return true;
        }
        fill(m_samples);
        m_written += std::ssize(m_samples);
        return SDL_QueueAudio(m_device, m_samples.data(),
                              static_cast<Uint32>(m_samples.size() * sizeof(float))) == 0;
    }

    Index heard() const override
    {
        return std::max<Index>(m_written - queued() - m_format.samples, 0);
    }
    QString device() const override { return m_name; }

private:
    Index queued() const { return SDL_GetQueuedAudioSize(m_device) / Index{sizeof(float)}; }

    SdlSound m_sound;
    QString m_name;
    SDL_AudioSpec m_format;
    SDL_AudioDeviceID m_device;
    Index m_written = 0;
    std::vector<float> m_samples;
};

} // namespace

std::vector<OutputDevice> outputDevices(const Progress& progress)
{
#ifdef RECITAR_PULSE
    if (std::vector<OutputDevice> devices = pulseDevices(progress); !devices.empty()) {
        return devices;
    }
#endif
    progress.check();
    return SdlSound().devices();
}

std::unique_ptr<DeviceStream> openDevice(const QString& device, int rate,
                                         [[maybe_unused]] const Progress& progress)
{
#ifdef RECITAR_PULSE
    if (auto stream = openPulse(device, rate, progress)) {
        return stream;
    }
#endif
    return std::make_unique<SdlStream>(device, rate);
}

} // namespace recitar
