#pragma once

#include "analysis/base/range.h"

#include <vector>

namespace recitar {

/// A Hann window that peaks at sample length / 2. Of an even length, it is the periodic one,
/// whose copies sum to a constant at any hop that divides half the length.
std::vector<float> hannWindow(Index length);

/// The square root of hannWindow(), for use before and after a transform.
std::vector<float> sineWindow(Index length);

} // namespace recitar
