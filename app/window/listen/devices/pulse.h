#pragma once

#include "app/window/listen/devices/sound_device.h"

// The sound server, through libpulse, which PipeWire serves too. Both give nothing if no server
// answers.
namespace recitar {

std::vector<OutputDevice> pulseDevices(const Progress& progress);

/// With no device named, the server keeps the stream on whichever is the default.
std::unique_ptr<DeviceStream> openPulse(const QString& device, int rate, const Progress& progress);

} // namespace recitar
