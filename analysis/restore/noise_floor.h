#pragma once

#include "analysis/signal/grid.h"
#include "analysis/signal/resample.h"

namespace recitar {

/// The power density of a recording's steady noise, which drifts slowly along a side.
///
/// Music leaves gaps in time and between its partials, and noise does not. So the floor of each
/// few seconds is a low quantile over time, then one over neighbouring frequencies, then one over
/// the neighbouring stretches.
class NoiseFloor {
public:
    /// No noise.
    NoiseFloor() = default;
    /// Estimated from a whole signal, music and all.
    NoiseFloor(const SignalReader& read, Index length, int rate, const Progress& progress);
    /// Measured over a span that holds nothing but noise.
    static NoiseFloor measured(const SignalReader& read, SampleRange span, int rate);

    /// The density, on the scale of ShortTime, at one time and frequency. Never zero.
    float at(double seconds, double hz) const;
    /// The same for `rows` times that are `rowSeconds` apart, from number `firstRow` on, and for
    /// the first `columns` multiples of `columnHz`.
    Grid over(Range rows, double rowSeconds, Index columns, double columnHz) const;

private:
    float ofStretch(Index stretch, double hz) const;

    Grid m_density; ///< A row for each stretch.
    double m_stretchSeconds = 1;
    double m_columnHz = 1;
};

} // namespace recitar
