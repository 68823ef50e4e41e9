#pragma once

#include "analysis/base/progress.h"

#include <QString>

#include <functional>
#include <memory>
#include <span>
#include <vector>

// Sound goes to PulseAudio or PipeWire where one answers, and else through SDL. Qt 6.4's own output
// keeps one connection for good and never learns that a device has gone, so here each use connects
// afresh. All of it waits for the system, so none of it is for the GUI thread.
namespace recitar {

/// How much sound waits in a device.
inline constexpr double bufferedSeconds = 0.12;

struct OutputDevice {
    QString name; ///< The system's own, which lasts.
    QString description;
    bool isDefault = false;
};

/// Mono samples on their way to a device.
class DeviceStream {
public:
    virtual ~DeviceStream() = default;

    /// Waits a few milliseconds, and has `fill` give the samples that the device has room for.
    /// False once the stream has failed, or could not be opened.
    virtual bool serve(const std::function<void(std::span<float>)>& fill) = 0;

    /// How many samples have left the loudspeaker.
    virtual Index heard() const = 0;
    virtual QString device() const = 0;
};

/// Empty if nothing can play.
std::vector<OutputDevice> outputDevices(const Progress& progress);

/// An empty `device` is the default one.
std::unique_ptr<DeviceStream> openDevice(const QString& device, int rate, const Progress& progress);

} // namespace recitar
