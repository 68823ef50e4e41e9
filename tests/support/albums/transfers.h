#pragma once

#include "tests/support/discs.h"

// Transfers that hold several sides.

namespace recitar::test {

/// Notes for so long, between a second of lead-in and one of run-out.
inline Audio sideOf(double seconds, double pitchHz, double level, double hiss)
{
    const auto pitch = [=](double t) {
        const bool sings = t > 1 && t < 1 + seconds && std::fmod(t - 1, 2) < 1.8;
        return sings ? pitchHz * std::exp2(std::fmod(std::floor((t - 1) / 2), 3) / 6 +
                                           0.03 * sineAt(5.5, t))
                     : 0;
    };
    return withHiss(harmonicSound(8000, seconds + 2, pitch, [=](double hz) { return level / hz; }),
                    hiss, std::llround(pitchHz));
}

/// A loud side of 14 s, a second of silence, and a side that is 12 dB softer.
inline Audio twoSides()
{
    return joined(joined(sideOf(12, 220, 30, 0.004), silence(8000, 1)),
                  sideOf(12, 220.1, 7.5, 0.002));
}

} // namespace recitar::test
