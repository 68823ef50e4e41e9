#ifdef RECITAR_PULSE

#include "app/window/listen/devices/pulse.h"

#include "analysis/base/error.h"

#include <QDeadlineTimer>

#include <pulse/pulseaudio.h>

namespace recitar {
namespace {

constexpr int pollMicroseconds = 8'000;
constexpr auto bufferMicroseconds = static_cast<pa_usec_t>(1e6 * bufferedSeconds);
/// A server that takes longer than this to answer has hung.
constexpr int answerMs = 5000;

class PulseConnection {
public:
    explicit PulseConnection(Progress progress)
        : m_progress(std::move(progress)), m_loop(pa_mainloop_new(), pa_mainloop_free),
          m_context(m_loop ? pa_context_new(pa_mainloop_get_api(m_loop.get()), "Recitar") : nullptr,
                    close)
    {
        m_ready = m_context &&
                  pa_context_connect(context(), nullptr, PA_CONTEXT_NOFLAGS, nullptr) == 0 &&
                  waitUntil([this] { return pa_context_get_state(context()) == PA_CONTEXT_READY; });
    }

    bool ready() const { return m_ready; }
    pa_context* context() const { return m_context.get(); }

    /// Handles what the server has sent. False if the connection is lost, or a stop is requested.
    bool poll()
    {
        return pa_mainloop_prepare(m_loop.get(), pollMicroseconds) >= 0 &&
               pa_mainloop_poll(m_loop.get()) >= 0 && pa_mainloop_dispatch(m_loop.get()) >= 0 &&
               PA_CONTEXT_IS_GOOD(pa_context_get_state(context())) != 0 && !stopped();
    }

    bool waitUntil(const std::function<bool()>& done)
    {
        for (const QDeadlineTimer latest(answerMs); !done();) {
            if (latest.hasExpired() || !poll()) {
                return false;
            }
        }
        return true;
    }

    /// After this, the operation's callback is not called again.
    void finish(pa_operation* operation)
    {
        if (operation != nullptr) {
            if (!waitUntil([operation] {
                    return pa_operation_get_state(operation) != PA_OPERATION_RUNNING;
                })) {
                pa_operation_cancel(operation);
            }
            pa_operation_unref(operation);
        }
    }

private:
    /// Without an exception, which would leave the server's objects half released.
    bool stopped() const
    {
        try {
            m_progress.check();
            return false;
        } catch (const Cancelled&) {
            return true;
        }
    }

    static void close(pa_context* context)
    {
        pa_context_disconnect(context);
        pa_context_unref(context);
    }

    Progress m_progress;
    std::unique_ptr<pa_mainloop, void (*)(pa_mainloop*)> m_loop;
    std::unique_ptr<pa_context, void (*)(pa_context*)> m_context;
    bool m_ready = false;
};

class PulseStream : public DeviceStream {
public:
    PulseStream(const QString& device, int rate, std::unique_ptr<PulseConnection> connection);
    ~PulseStream() override;
    PulseStream(const PulseStream&) = delete;
    PulseStream& operator=(const PulseStream&) = delete;

    bool serve(const std::function<void(std::span<float>)>& fill) override;
    Index heard() const override;
    QString device() const override;

private:
    std::unique_ptr<PulseConnection> m_connection;
    pa_stream* m_stream = nullptr;
    int m_rate;
    std::vector<float> m_samples;
};

} // namespace

std::unique_ptr<DeviceStream> openPulse(const QString& device, int rate, const Progress& progress)
{
    auto connection = std::make_unique<PulseConnection>(progress);
    return connection->ready() ? std::make_unique<PulseStream>(device, rate, std::move(connection))
                               : nullptr;
}

std::vector<OutputDevice> pulseDevices(const Progress& progress)
{
    using Devices = std::vector<OutputDevice>;
    Devices devices;
    PulseConnection connection(progress);
    if (!connection.ready()) {
        return devices;
    }
    const auto takeSink = [](pa_context*, const pa_sink_info* sink, int, void* list) {
        if (sink != nullptr) {
            static_cast<Devices*>(list)->push_back({sink->name, sink->description});
        }
    };
    const auto takeDefault = [](pa_context*, const pa_server_info* server, void* list) {
        for (OutputDevice& device : *static_cast<Devices*>(list)) {
            device.isDefault =
                server != nullptr && device.name == QString(server->default_sink_name);
        }
    };
    connection.finish(pa_context_get_sink_info_list(connection.context(), takeSink, &devices));
    connection.finish(pa_context_get_server_info(connection.context(), takeDefault, &devices));
    return devices;
}

PulseStream::PulseStream(const QString& device, int rate,
                         std::unique_ptr<PulseConnection> connection)
    : m_connection(std::move(connection)), m_rate(rate)
{
    const pa_sample_spec format{PA_SAMPLE_FLOAT32NE, static_cast<std::uint32_t>(rate), 1};
    m_stream = pa_stream_new(m_connection->context(), "Playback", &format, nullptr);
    if (m_stream == nullptr) {
        return;
    }
    constexpr auto any = static_cast<std::uint32_t>(-1);
    const pa_buffer_attr buffer{
        any, static_cast<std::uint32_t>(pa_usec_to_bytes(bufferMicroseconds, &format)), any, any,
        any};
    // The server would take a stream on the default device along to a new default.
    const int flags = PA_STREAM_ADJUST_LATENCY | PA_STREAM_INTERPOLATE_TIMING |
                      PA_STREAM_AUTO_TIMING_UPDATE |
                      (device.isEmpty() ? PA_STREAM_NOFLAGS : PA_STREAM_DONT_MOVE);
    const QByteArray name = device.toUtf8();
    if (pa_stream_connect_playback(m_stream, device.isEmpty() ? nullptr : name.constData(), &buffer,
                                   static_cast<pa_stream_flags_t>(flags), nullptr, nullptr) == 0) {
        m_connection->waitUntil(
            [this] { return pa_stream_get_state(m_stream) != PA_STREAM_CREATING; });
    }
}

PulseStream::~PulseStream()
{
    if (m_stream != nullptr) {
        pa_stream_disconnect(m_stream);
        pa_stream_unref(m_stream);
    }
}

bool PulseStream::serve(const std::function<void(std::span<float>)>& fill)
{
    if (m_stream == nullptr || !m_connection->poll() ||
        pa_stream_get_state(m_stream) != PA_STREAM_READY) {
        return false;
    }
    m_samples.resize(pa_stream_writable_size(m_stream) / sizeof(float));
    if (m_samples.empty()) {
        return true;
    }
    fill(m_samples);
    return pa_stream_write(m_stream, m_samples.data(), m_samples.size() * sizeof(float), nullptr, 0,
                           PA_SEEK_RELATIVE) == 0;
}

Index PulseStream::heard() const
{
    pa_usec_t time = 0;
    return pa_stream_get_time(m_stream, &time) == 0 ? static_cast<Index>(time) * m_rate / 1'000'000
                                                    : 0;
}

QString PulseStream::device() const
{
    return pa_stream_get_device_name(m_stream);
}

} // namespace recitar

#endif
