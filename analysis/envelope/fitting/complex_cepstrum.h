#pragma once

#include "analysis/base/range.h"

#include <span>
#include <vector>

namespace recitar {

/// The inverse transform of log |X| + i arg X (DAFX 8.2.3). Its even part is the real cepstrum.
/// What is minimum-phase in the frame lies at positive quefrencies, and the rest at negative ones.
struct ComplexCepstrum {
    /// In nepers. Quefrency 0 is at the middle, at size() / 2.
    std::vector<float> values;
    /// In radians, from 0 Hz to the top of the band: unwrapped, and without the frame's sign and
    /// its delay, which would hide all else.
    std::vector<float> phase;
    double band = 1; ///< As a part of half the rate. The values are one over it samples apart.
};

/// Of samples that are windowed already, over about this part of their band.
ComplexCepstrum complexCepstrum(std::span<const float> samples, double band = 1);

} // namespace recitar
