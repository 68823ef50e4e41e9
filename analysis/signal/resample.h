#pragma once

#include "analysis/signal/lazy_audio.h"

namespace recitar {

/// The first `length` samples of a signal at another rate, aligned in time with it. The result has
/// length × toRate / fromRate samples, rounded. The signal is read a block at a time.
std::vector<float> resample(const LazyAudio::Reader& read, Index length, double fromRate,
                            double toRate, const Progress& progress = {});

/// The same, for a result that need not fit in memory: `take` gets it piece by piece.
void resampleInto(const std::function<void(std::span<const float>)>& take,
                  const LazyAudio::Reader& read, Index length, double fromRate, double toRate,
                  const Progress& progress = {});

Audio resample(const Audio& audio, int toRate, const Progress& progress = {});

} // namespace recitar
