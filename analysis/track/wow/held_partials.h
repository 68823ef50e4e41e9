#pragma once

#include "analysis/base/progress.h"
#include "analysis/signal/lazy_audio.h"

namespace recitar {

/// A spectral peak that stays within a few per cent of one frequency.
struct HeldPartial {
    Index firstFrame = 0;
    std::vector<float> logHz; ///< For each frame.

    /// The mean of those, and their standard deviation.
    std::pair<double, double> meanAndScatter() const;
};

struct HeldPartials {
    double hopSeconds =
        0; ///< Frame i is centred on i times this. The window is four times as long.
    std::vector<HeldPartial> partials; ///< In order of their start.
};

/// A longer window parts the notes of a chord; a shorter one follows a cylinder's quick wow.
inline constexpr double partialWindowSeconds = 0.1;

/// Those from 120 Hz to 2.8 kHz that last for two and a half windows or more.
HeldPartials findHeldPartials(const LazyAudio& audio, double windowSeconds,
                              const Progress& progress);

} // namespace recitar
