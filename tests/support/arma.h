#pragma once

#include "analysis/envelope/estimator.h"

#include <array>

// Stationary harmonic sounds whose envelope is known: two pairs of poles and two of zeros.
namespace recitar::test {

struct Arma {
    std::array<double, 2> poleRadii{0.9, 0.9};
    std::array<double, 2> zeroRadii{0.7, 0.7};
    /// As fractions of half the rate.
    std::array<double, 2> poleAngles{0.15, 0.55};
    std::array<double, 2> zeroAngles{0.35, 0.8};

    /// The level of a harmonic at this fraction of half the rate.
    double levelDb(double fraction) const;
};

/// Envelopes from gentle to sharp, with the same angles.
std::vector<Arma> armaEnvelopes();

/// Every harmonic below half the rate, at the envelope's level and minimum phase.
Audio armaSound(const Arma& arma, int rate, double seconds, double pitchHz);

struct EnvelopeError {
    double absoluteDb = 0;
    double shapeDb = 0; ///< Once the mean difference is removed.
};

/// The RMS difference from the first harmonic to the last.
EnvelopeError errorOf(const Spectrum& curve, const Arma& arma, int rate, double pitchHz);

/// The error of an estimator in the middle of a sound whose pitch it is told.
EnvelopeError errorOf(const Estimator& estimator, const Settings& settings, const Arma& arma,
                      int rate, double pitchHz);

} // namespace recitar::test
