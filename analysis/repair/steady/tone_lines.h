#pragma once

#include "analysis/signal/lazy_audio.h"

namespace recitar {

/// The frequencies of the Tones in one side, strongest first.
std::vector<double> findToneLines(const LazyAudio& audio, SampleRange side,
                                  const Progress& progress);

} // namespace recitar
