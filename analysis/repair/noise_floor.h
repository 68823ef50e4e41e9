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
    /// Steady noise. Music leaves gaps in time and between its partials, and noise does not. So
    /// this is a low quantile over a few seconds, then over neighbouring frequencies, then over
    /// the neighbouring stretches.
    NoiseFloor noise;
    /// Noise and accompaniment: the broad spectrum of the quiet moments, in which a singer
    /// breathes and instruments play on.
    NoiseFloor background;
};

/// From each of the `sides` of `audio` alone, music and all. They are in order, and `read` gives
/// them without their clicks.
NoiseFloors estimateNoiseFloors(const LazyAudio::Reader& read, const Audio& audio,
                                const std::vector<SampleRange>& sides, const Progress& progress);

/// From a span that holds nothing but noise.
NoiseFloor measureNoise(const LazyAudio::Reader& read, SampleRange span, int rate);

} // namespace recitar
