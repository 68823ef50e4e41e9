#pragma once

#include "analysis/signal/grid.h"

namespace recitar::horn {

struct SteadyPartial {
    double hz = 0;
    float amplitude = 0;      ///< On the scale of the bins.
    std::complex<float> turn; ///< Its phase at the centre of the frame, with a size of 1.
};

/// The peaks of one row of a ShortTime's bins, each only as strong as it is `lag` rows before and
/// after, and as far as its phase runs evenly. So a click gives none, and noise gives weak ones.
std::vector<SteadyPartial> steadyPartials(const ComplexGrid& bins, Index row, Index lag,
                                          double binHz, double fromHz, double toHz);

/// From 0 for noise to 1 for notes: by the share of the power of those bins that the partials hold.
float tonalityOf(std::span<const SteadyPartial> partials, std::span<const std::complex<float>> row,
                 double binHz, double fromHz, double toHz);

} // namespace recitar::horn
