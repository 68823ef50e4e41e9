#pragma once

#include "analysis/base/setting.h"
#include "analysis/repair/findings.h"
#include "analysis/repair/steady/low_band.h"
#include "analysis/signal/lazy_audio.h"

namespace recitar {

/// The offset, hum and rumble of a recording, as far as the settings ask for them, as one signal to
/// subtract. It notes them in `findings`.
Upsampled findSteadyNoise(const LazyAudio& audio, const std::vector<SampleRange>& sides,
                          const Settings& settings, Findings& findings, const Progress& progress);

} // namespace recitar
