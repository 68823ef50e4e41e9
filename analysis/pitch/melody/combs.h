#pragma once

#include "analysis/pitch/melody/chirps.h"

namespace recitar {

struct PitchLimits {
    double lowHz = 0;
    double highHz = 0;
};

/// How well one pitch explains a step, at the glide that suits it best.
struct Salience {
    float value = 0;
    int lane = 0;
};

/// A comb for every pitch on a fine logarithmic grid. A comb sums how far each harmonic rises
/// above the valleys beside it, so it needs no fundamental. Neighbouring harmonics that both rise
/// count extra, which the octave below cannot claim; the octave above has harmonics in its valleys.
class Combs {
public:
    /// Bins of ChirpSpectra. Tooth k is harmonic k, and its valley lies above it.
    struct Tooth {
        int peak = 0;
        int valley = 0;
        float weight = 0;
    };

    /// The grid reaches a little beyond the limits.
    explicit Combs(PitchLimits limits);

    Index size() const { return std::ssize(m_pitchHz); }
    float pitchHz(Index comb) const { return m_pitchHz[comb]; }
    std::span<const Tooth> teeth(Index comb) const { return m_teeth[comb]; }

    /// One for each comb.
    std::vector<Salience> salience(const ChirpSpectra& spectra) const;

private:
    std::vector<float> m_pitchHz;
    std::vector<std::vector<Tooth>> m_teeth;
};

} // namespace recitar
