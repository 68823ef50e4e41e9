#pragma once

#include "analysis/envelope/frame.h"

namespace recitar {

/// The curve of the true envelope after each round: from the liftered spectrum to the result.
std::vector<Spectrum> trueEnvelopeRounds(const EnvelopeFrame& frame, const Settings& settings);

} // namespace recitar
