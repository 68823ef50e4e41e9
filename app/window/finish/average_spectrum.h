#pragma once

#include "analysis/signal/lazy_audio.h"
#include "analysis/signal/spectrum.h"

namespace recitar {

/// The mean power of a sound, smoothed over a sixth of an octave. Of a long
/// side it takes pieces that are spread evenly. Empty for silence.
Spectrum averageSpectrum(const LazyAudio& sound, const Progress& progress);

} // namespace recitar
