#pragma once

#include <cmath>

// Trigonometry that the compiler can vectorise, and that is the same with every C library.
namespace recitar {

/// `turns` less the nearest whole number, for less than 2²² of them.
inline float wrappedTurns(float turns)
{
    constexpr float shift = 0x1.8p23F; // Beside this, a float has no bits left for a fraction.
    return turns - ((turns + shift) - shift);
}

/// cos(2π turns), within 3e-7: Taylor's series of the sine to degree 11.
inline float cosineOfTurns(float turns)
{
    const float x = 6.28318531F * (0.25F - std::abs(wrappedTurns(turns)));
    const float square = x * x;
    float sum = -1.0F / 39916800;
    sum = sum * square + 1.0F / 362880;
    sum = sum * square - 1.0F / 5040;
    sum = sum * square + 1.0F / 120;
    sum = sum * square - 1.0F / 6;
    return x + x * square * sum;
}

inline float sineOfTurns(float turns)
{
    return cosineOfTurns(turns - 0.25F);
}

/// atan2(imaginary, real) / 2π, within 1e-6: a polynomial fitted to the first eighth of a turn.
inline float turnsOf(float real, float imaginary)
{
    const float across = std::abs(real);
    const float up = std::abs(imaginary);
    const float ratio = (up > across ? across : up) / ((up > across ? up : across) + 1e-30F);
    const float square = ratio * ratio;
    float sum = -0.001873166F;
    sum = sum * square + 0.008406708F;
    sum = sum * square - 0.018565240F;
    sum = sum * square + 0.030823452F;
    sum = sum * square - 0.052943744F;
    sum = sum * square + 0.159151733F;
    const float quarter = up > across ? 0.25F - ratio * sum : ratio * sum;
    const float half = real < 0 ? 0.5F - quarter : quarter;
    return imaginary < 0 ? -half : half;
}

} // namespace recitar
