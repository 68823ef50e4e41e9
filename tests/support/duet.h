#pragma once

#include "tests/support/vowels.h"

#include <numbers>

// A singer and a reed that take turns: the singer from 0.5, 5.5 and 10.5 s, and the reed from 3, 8
// and 13 s, for two seconds each.
namespace recitar::test {

inline double singerPitch(double t)
{
    const double note = std::array{220, 262, 196, 247}.at(static_cast<int>(t * 1.5) % 4);
    return t > 0.5 && std::fmod(t - 0.5, 5) < 2
               ? note * std::exp2(0.05 * std::sin(2 * std::numbers::pi * 5.6 * t))
               : 0;
}

inline double reedPitch(double t)
{
    return t > 3 && std::fmod(t - 3, 5) < 2
               ? std::array{523, 587, 659}.at(static_cast<int>(t * 2) % 3)
               : 0;
}

inline double eitherPitch(double t)
{
    return singerPitch(t) + reedPitch(t);
}

inline Audio singerAndReed()
{
    return mixed(
        mixed(vowel(16000, 15.5, singerPitch),
              harmonicSound(16000, 15.5, reedPitch, [](double hz) { return 1e4 / (hz * hz); })),
        whiteNoise(16000, 15.5, 0.001));
}

// Two who sing at once for eight seconds, each with a vibrato of their own.

inline double upperPitch(double t)
{
    return t > 0.5 && t < 7.5 && std::fmod(t - 0.5, 2.4) < 2.1
               ? std::array{440, 494, 415, 466}.at(static_cast<int>(t * 1.3) % 4) *
                     std::exp2(0.04 * std::sin(2 * std::numbers::pi * 6.3 * t))
               : 0;
}

inline double lowerPitch(double t)
{
    return t > 0.8 && t < 7.5 && std::fmod(t - 0.8, 3.5) < 3.1
               ? std::array{262, 277, 294}.at(static_cast<int>(t * 0.9) % 3) *
                     std::exp2(0.05 * std::sin(2 * std::numbers::pi * 5.2 * t))
               : 0;
}

inline Audio upperSinger()
{
    return vowel(16000, 8, upperPitch);
}

inline Audio lowerSinger()
{
    return vowel(16000, 8, lowerPitch);
}

inline Audio twoSingers()
{
    return mixed(mixed(upperSinger(), lowerSinger()), whiteNoise(16000, 8, 0.001));
}

/// The share of the frames with a pitch in which the track has it within 50 cents.
inline double shareRight(const PitchTrack& track, const Curve& pitchHz)
{
    double right = 0;
    double all = 0;
    for (Index i = 0; i < std::ssize(track); ++i) {
        const double hz = pitchHz(frameTime(i));
        all += hz > 0;
        right += hz > 0 && track[i].voiced() && std::abs(centsBetween(hz, track[i].pitchHz)) < 50;
    }
    return right / all;
}

} // namespace recitar::test
