#pragma once

#include "analysis/base/progress.h"
#include "analysis/signal/audio.h"

#include <functional>

namespace recitar {

/// Gives any stretch of a signal.
using SignalReader = std::function<Excerpt(SampleRange)>;

/// Reads the signal whose sample 0 is sample `first` of another.
SignalReader shifted(SignalReader read, Index first);

/// The first `length` samples of a signal at another rate, aligned in time with it. The result has
/// length × toRate / fromRate samples, rounded. The signal is read a block at a time.
std::vector<float> resample(const SignalReader& read, Index length, double fromRate, double toRate,
                            const Progress& progress = {});

Audio resample(const Audio& audio, int toRate, const Progress& progress = {});

} // namespace recitar
