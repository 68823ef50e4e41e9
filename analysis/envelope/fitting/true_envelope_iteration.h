#pragma once

#include "analysis/base/range.h"

#include <functional>
#include <vector>

// The iteration of the true envelope, for one spectrum or for a patch of successive ones.
namespace recitar {

/// Levels in dB from 0 Hz to the top of a band, for each of some frames. All are of one size.
using Curves = std::vector<std::vector<float>>;

struct TrueEnvelopeRules {
    double order = 1;       ///< The highest quefrency kept.
    Index timeOrder = 1;    ///< How many cosines along time are kept.
    double toleranceDb = 1; ///< How far a level may stand above the result.
    bool hamming = true;    ///< Ends with the Hamming lifter, which does not ring.
    /// The weight of one more cosine along time, so that the order need not be whole.
    double timeFraction = 0;
    /// If there is one, it sees the curves before each round, and the result.
    std::function<void(const Curves&)> watch;
};

/// V ← lifter(max(levels, V)), from V = lifter(start), until no level stands more than the
/// tolerance above V. As V is already smooth, a round adds the liftered excess to it; that step
/// is lengthened by the part of the excess that the lifter removed, which saves most rounds.
/// The Hamming lifter lowers sharp peaks, so the excess that it leaves is added back the same way.
Curves iterateTrueEnvelope(const Curves& levels, Curves start, const TrueEnvelopeRules& rules);

} // namespace recitar
