#pragma once

#include "analysis/signal/grid.h"

namespace recitar {

/// By how many hertz the voice lies above the pitch that `measured` was demodulated with, at each
/// step. An error of δ turns harmonic k at k δ cycles a second, and the harmonics are believed as
/// far as their `power` stands above their `interference`. Where none does, the answer is 0.
std::vector<float> pitchMismatchHz(const ComplexGrid& measured, const Grid& power,
                                   const Grid& interference);

} // namespace recitar
