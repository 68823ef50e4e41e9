#pragma once

#include "analysis/envelope/estimator.h"

// The maxima of an envelope, followed through time: formant tracks, where the method is good.
namespace recitar {

struct RidgePoint {
    double seconds = 0;
    double hz = 0;
    double levelDb = 0;
};

/// At successive times.
using Ridge = std::vector<RidgePoint>;

/// The maxima within the band that stand at least 3 dB above the valleys on both sides of them, and
/// within 60 dB of the highest. Their frequencies ascend.
std::vector<EnvelopePeak> crestsOf(const Envelope& envelope);

/// Joins the crests of successive times where each is the other's nearest, and no further away than
/// a formant moves. Ridges of fewer than four points are left out.
std::vector<Ridge> joinCrests(std::span<const std::vector<EnvelopePeak>> crests,
                              std::span<const double> seconds);

} // namespace recitar
