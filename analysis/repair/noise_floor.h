#pragma once

#include "analysis/signal/grid.h"
#include "analysis/signal/resample.h"

namespace recitar {

/// A power density, on the scale of ShortTime, that drifts slowly along a side. Never zero.
class NoiseFloor {
public:
    /// Some 200 dB below full scale.
    static constexpr float leastDensity = 1e-24F;

    /// No noise.
    NoiseFloor() = default;
    /// `density` has a row for each stretch of time and a column for each band.
    NoiseFloor(Grid density, double stretchSeconds, double columnHz);

    /// Those of several sides as one. Each is that of its span of `sides` alone, in seconds from
    /// that span's start, and holds on until halfway to the next.
    static NoiseFloor ofSides(const std::vector<NoiseFloor>& floors,
                              const std::vector<SampleRange>& sides, int rate);

    float at(double seconds, double hz) const;
    /// The density at the multiples `rows` of `rowSeconds`, and the first `columns` multiples of
    /// `columnHz`.
    Grid over(Range rows, double rowSeconds, Index columns, double columnHz) const;

private:
    struct Side {
        Grid density;
        double stretchSeconds = 1;
        double columnHz = 1;
        double startSeconds = 0;
        double holdsFromSeconds = 0;

        double placeOf(double seconds) const;
        float ofStretch(Index stretch, double hz) const;
    };

    const Side& sideAt(double seconds) const;

    std::vector<Side> m_sides{Side{}};
};

/// What a recording falls back to between its loud sounds.
struct NoiseFloors {
    /// The mean density of the surface noise, from the gaps that music leaves in time and between
    /// its partials.
    NoiseFloor noise;
    /// Noise and accompaniment: the broad spectrum of the quiet moments, in which a singer
    /// breathes and instruments play on.
    NoiseFloor background;
};

/// From a span that holds nothing but noise.
NoiseFloor measureNoise(const LazyAudio::Reader& read, SampleRange span, int rate);

} // namespace recitar
