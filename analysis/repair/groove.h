#pragma once

#include "analysis/repair/noise_floor.h"

namespace recitar {

/// How noise and music behave in one band over a whole recording, as natural logarithms of ratios
/// of power. The valleys of a spectrum are what lies between its partials.
struct GrooveBand {
    float rise = 0; ///< The valleys in loud passages, over those in quiet ones.
    float middleRise =
        0;           ///< The same for passages that are only fairly loud, which drums do not fill.
    float share = 0; ///< The valleys in loud passages, over the mean density of the music there.
    float peaks = 0; ///< The band over its valleys, where that is high. Near 0.5 without partials.
    float swing = 0; ///< The band at its loudest, over the noise floor.
    /// The valleys under loud notes, over those in quiet passages. Drums and claps do not count.
    float noteRise = 0;
};

struct Groove {
    static constexpr double bandHz = 400;

    /// Side by side from 0 Hz, up to 8 kHz or half the rate. There is at least one.
    std::vector<GrooveBand> bands;

    const GrooveBand& at(double hz) const;
    /// Whether loud notes bring strong noise with them, in bands where they have no partials.
    bool worn() const;
};

Groove measureGroove(const LazyAudio& audio, const NoiseFloor& floor,
                     const std::vector<SampleRange>& sides, const Progress& progress);

} // namespace recitar
