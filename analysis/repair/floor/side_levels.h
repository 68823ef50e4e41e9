#pragma once

#include "analysis/repair/noise_floor.h"

namespace recitar {

/// The power densities that a side has in cells of 0.26 s by 23 Hz. Each grid has a row for each
/// stretch of about four seconds and a column for each band. A stretch of digital silence is zeros.
struct SideLevels {
    /// Quantiles of the stretch's cells: the least, and those at 15, 50 and 85 %.
    Grid lowest;
    Grid low;
    Grid middle;
    Grid high;
    Grid quiet; ///< The mean of the moments that are quietest as a whole: a pause, if there is one.
    Grid mean;  ///< Of all moments, but for the excess of rare loud ones.
    Grid broad; ///< The least of means over some hundred hertz, which partials and noise both fill.
    double stretchSeconds = 1;
    double columnHz = 1;
};

/// `read` gives `samples` without their clicks.
SideLevels measureSide(const LazyAudio::Reader& read, const LazyAudio& recorded,
                       const Progress& progress);

/// The quantile of each column. Without rows, `out` stays as it is.
void columnQuantiles(const Grid& values, double fraction, std::span<float> out);

/// The stretches among `rows` that are not digital silence.
Grid soundingOf(const Grid& levels, Range rows);

/// A low quantile of each stretch and its neighbours. The hush before the needle drops and after
/// it lifts says nothing about the disc, so the result is never far below all of one side.
Grid acrossStretches(const Grid& own, const Progress& progress);

} // namespace recitar
