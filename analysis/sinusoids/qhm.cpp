#include "analysis/sinusoids/qhm.h"

#include "analysis/signal/kernels.h"
#include "analysis/sinusoids/demodulator.h"
#include "analysis/sinusoids/phasor.h"

#include <array>
#include <complex>
#include <deque>
#include <numbers>

namespace recitar {
namespace {

using Complex = std::complex<float>;
constexpr float twoPi = 2 * std::numbers::pi_v<float>;
/// Holds the slopes where two tracks come so close that the window cannot tell them apart.
constexpr float slopeRidge = 0.003F;

/// A partial's a and b, or what stands beside them in an equation.
struct Pair {
    Complex first;
    Complex second;

    Pair operator-(const Pair& other) const { return {first - other.first, second - other.second}; }
};

/// The 2 × 2 matrix [top, side; conj(side), bottom].
struct Hermitian {
    float top = 0;
    float bottom = 0;
    Complex side;

    Hermitian inverse() const
    {
        const float scale = 1 / (top * bottom - std::norm(side));
        return {bottom * scale, top * scale, -side * scale};
    }
    Pair operator*(const Pair& pair) const
    {
        return {top * pair.first + side * pair.second,
                std::conj(side) * pair.first + bottom * pair.second};
    }
};

/// Σ w²(t) t^m times each of a knot's sums, for m of 0, 1 and 2. The time t is -1 to 1.
class Moments {
public:
    void gather(const std::deque<Knot>& knots, double centre, double reach, Index count)
    {
        m_stride = std::ssize(knots.front().turns);
        m_values.assign(12 * m_stride, 0);
        std::array<float, 3> own{};
        for (const Knot& knot : knots) {
            const auto t = static_cast<float>((static_cast<double>(knot.sample) - centre) / reach);
            if (std::abs(t) < 1) {
                const float window = 0.5F + 0.5F * cosineOfTurns(t / 2);
                const float weight = window * window;
                add(m_values.data(), knot.sums.data(), ceilDivide(count, 8) * 8, m_stride, weight,
                    t);
                own = {own[0] + knot.area * weight, own[1] + knot.area * weight * t,
                       own[2] + knot.area * weight * t * t};
            }
        }
        m_own = {own[0], own[2] * (1 + slopeRidge), own[1]};
    }

    /// A partial's block on the diagonal of the normal equations.
    const Hermitian& own() const { return m_own; }
    /// Its right side.
    Pair sound(Index k) const { return {at(Knot::SoundReal, 0, k), at(Knot::SoundReal, 1, k)}; }
    /// The rows of the block that ties it to partial k + 1.
    std::array<Pair, 2> overlap(Index k) const
    {
        const Complex middle = at(Knot::OverlapReal, 1, k);
        return {Pair{at(Knot::OverlapReal, 0, k), middle},
                Pair{middle, at(Knot::OverlapReal, 2, k)}};
    }

private:
    RECITAR_VECTORISED static void add(float* values, const float* sums, Index count, Index stride,
                                       float weight, float t)
    {
        for (const Index part : {Knot::SoundReal, Knot::OverlapReal}) {
            float* out = values + part * stride;
            const float* in = sums + part * stride;
#pragma omp simd
            for (Index k = 0; k < count; ++k) {
                const float real = weight * in[k];
                const float imaginary = weight * in[stride + k];
                out[k] += real;
                out[stride + k] += imaginary;
                out[4 * stride + k] += t * real;
                out[5 * stride + k] += t * imaginary;
                if (part == Knot::OverlapReal) {
                    out[8 * stride + k] += t * t * real;
                    out[9 * stride + k] += t * t * imaginary;
                }
            }
        }
    }

    Complex at(Index part, Index power, Index k) const
    {
        const float* real = &m_values[(4 * power + part) * m_stride + k];
        return {real[0], real[m_stride]};
    }

    Index m_stride = 0;
    std::vector<float> m_values;
    Hermitian m_own;
};

Complex product(const Pair& row, const Pair& column)
{
    return row.first * column.first + row.second * column.second;
}

Pair conjugate(const Pair& pair)
{
    return {std::conj(pair.first), std::conj(pair.second)};
}

/// Block elimination from the highest partial down, and substitution back up.
void solve(const Moments& moments, std::vector<Pair>& unknowns, std::vector<Hermitian>& inverses)
{
    const Index last = std::ssize(unknowns) - 1;
    const Hermitian& own = moments.own();
    inverses.resize(unknowns.size());
    inverses[last] = own.inverse();
    unknowns[last] = moments.sound(last);
    for (Index k = last - 1; k >= 0; --k) {
        const auto [upper, lower] = moments.overlap(k);
        const Pair first = inverses[k + 1] * conjugate(upper);
        const Pair second = inverses[k + 1] * conjugate(lower);
        Hermitian taken{product(upper, first).real(), product(lower, second).real(),
                        product(upper, second)};
        Pair carried{product(conjugate(first), unknowns[k + 1]),
                     product(conjugate(second), unknowns[k + 1])};
        if (k == 0) {
            // The negative frequencies add the conjugate of all this.
            taken = {2 * taken.top, 2 * taken.bottom, 2 * taken.side.real()};
            carried = {2 * carried.first.real(), 2 * carried.second.real()};
        }
        const Hermitian left{own.top - taken.top, own.bottom - taken.bottom, own.side - taken.side};
        // Where tracks crowd together and nothing is left, the chain is cut.
        const bool solvable = left.top > 0 && left.top * left.bottom - std::norm(left.side) >
                                                  0.01F * own.top * own.bottom;
        inverses[k] = solvable ? left.inverse() : Hermitian{};
        unknowns[k] = moments.sound(k) - carried;
    }
    unknowns[0] = inverses[0] * unknowns[0];
    for (Index k = 1; k <= last; ++k) {
        const auto [upper, lower] = moments.overlap(k - 1);
        unknowns[k] =
            inverses[k] * (unknowns[k] - Pair{product(conjugate(upper), unknowns[k - 1]),
                                              product(conjugate(lower), unknowns[k - 1])});
    }
}

/// `knot` is the first at or after the frame, which lies `earlierSeconds` before it.
RECITAR_VECTORISED void readOut(std::span<Partial> partials, const Pair* unknowns,
                                const BasisFrame& frame, const Knot& knot, float earlierSeconds)
{
    const auto hzPerSlope = static_cast<float>(1 / (std::numbers::pi * frame.windowSeconds));
    const auto mostHz = static_cast<float>(frame.spacingHz / 2);
    const float* hz = frame.hz.data();
    const float* knotHz = knot.hz.data();
    const float* knotTurns = knot.turns.data();
    const auto* values = reinterpret_cast<const float*>(unknowns);
    const Index count = std::ssize(partials);
#pragma omp simd
    for (Index k = 0; k < count; ++k) {
        const float real = values[4 * k];
        const float imaginary = values[4 * k + 1];
        const float power = real * real + imaginary * imaginary;
        const float errorHz = hzPerSlope *
                              (real * values[4 * k + 3] - imaginary * values[4 * k + 2]) /
                              (power + 1e-30F);
        const float limited = errorHz > mostHz ? mostHz : errorHz;
        partials[k].hz = hz[k] + (limited < -mostHz ? -mostHz : limited);
        partials[k].amplitude = 2 * std::sqrt(power);
        partials[k].phase = twoPi * wrappedTurns(turnsOf(real, imaginary) + knotTurns[k] -
                                                 knotHz[k] * earlierSeconds);
    }
    partials[0] = {0, std::abs(values[0]), values[0] < 0 ? twoPi / 2 : 0};
}

} // namespace

PartialLayer fitPartials(const Excerpt& sound, int rate, const Basis& basis)
{
    PartialLayer layer{.grid = basis.grid, .firstFrame = basis.firstFrame};
    if (basis.frames.empty()) {
        return layer;
    }
    double longestReach = 0;
    for (const BasisFrame& frame : basis.frames) {
        longestReach = std::max(longestReach, frame.windowSeconds / 2 * rate);
    }
    const double start = basis.grid.timeOf(basis.firstFrame) * rate - longestReach;
    Demodulator demodulator(sound, rate, basis, std::llround(start) - 64);
    std::deque<Knot> knots;
    Moments moments;
    std::vector<Pair> unknowns;
    std::vector<Hermitian> inverses;
    for (const BasisFrame& frame : basis.frames) {
        const double centre = basis.grid.timeOf(layer.range().end) * rate;
        const double reach = frame.windowSeconds / 2 * rate;
        while (knots.empty() || static_cast<double>(knots.back().sample) < centre + reach) {
            Knot knot;
            if (!knots.empty() &&
                static_cast<double>(knots.front().sample) < centre - longestReach) {
                knot = std::move(knots.front());
                knots.pop_front();
            }
            demodulator.advance(knot);
            knots.push_back(std::move(knot));
        }
        moments.gather(knots, centre, reach, frame.count);
        unknowns.resize(frame.count);
        solve(moments, unknowns, inverses);
        const Knot& next = *std::ranges::partition_point(
            knots, [&](const Knot& knot) { return static_cast<double>(knot.sample) < centre; });
        readOut(layer.frames.emplace_back(frame.count), unknowns.data(), frame, next,
                static_cast<float>((static_cast<double>(next.sample) - centre) / rate));
    }
    return layer;
}

} // namespace recitar
