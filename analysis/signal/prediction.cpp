#include "analysis/signal/prediction.h"

#include "analysis/signal/linear.h"

#include <cmath>
#include <numbers>
#include <numeric>

namespace recitar {
namespace {

using Complex = std::complex<double>;

/// Prediction stops gaining at 120 dB, where only rounding is left to predict.
constexpr double leastError = 1e-12;

/// Raises the order by one: a[i] += k a[p - i].
void addStage(Predictor& predictor, double reflection)
{
    std::vector<double>& a = predictor.coefficients;
    a.push_back(0);
    for (Index low = 0, high = std::ssize(a) - 1; low <= high; ++low, --high) {
        const double first = a[low];
        const double second = a[high];
        a[low] = first + reflection * second;
        a[high] = second + reflection * first;
    }
    predictor.lattice.push_back(reflection);
    predictor.errorPower *= 1 - reflection * reflection;
}

double withinUnit(double reflection)
{
    return std::clamp(reflection, -1 + 1e-9, 1 - 1e-9);
}

/// Newton's step for a root of z^p A(z).
Complex newtonStep(std::span<const double> coefficients, Complex z)
{
    Complex value = 0;
    Complex slope = 0;
    for (const double coefficient : coefficients) {
        slope = slope * z + value;
        value = value * z + coefficient;
    }
    return std::norm(slope) > 0 ? value / slope : Complex{};
}

} // namespace

std::vector<double> autocorrelation(std::span<const double> samples, Index order)
{
    std::vector<double> lags(order + 1);
    for (Index k = 0; k <= std::min(order, std::ssize(samples) - 1); ++k) {
        lags[k] = dot(samples.subspan(k), samples.data());
    }
    return lags;
}

Predictor levinson(std::span<const double> lags)
{
    Predictor predictor{.errorPower = lags[0]};
    const std::vector<double> reversed(lags.rbegin(), lags.rend());
    const Index order = std::ssize(lags) - 1;
    for (Index stage = 1; stage <= order; ++stage) {
        const bool spent = predictor.errorPower <= leastError * lags[0];
        const double sum = dot(predictor.coefficients, &reversed[order - stage]);
        addStage(predictor, spent ? 0 : withinUnit(-sum / predictor.errorPower));
    }
    return predictor;
}

Predictor burg(std::span<const double> samples, Index order, std::span<const double> weights)
{
    const Index count = std::ssize(samples);
    const std::vector<double> equal(weights.empty() ? count : 0, 1.0);
    if (weights.empty()) {
        weights = equal;
    }
    // At each stage forward[n + stage] faces backward[n].
    std::vector<double> forward(samples.begin(), samples.end());
    std::vector<double> backward = forward;
    std::vector<double> weighted(count);
    std::ranges::transform(samples, weights, weighted.begin(), std::multiplies());
    const double energy = dot(weighted, samples.data());
    const double totalWeight = std::accumulate(weights.begin(), weights.end(), 0.0);
    Predictor predictor{.errorPower = energy > 0 ? energy / totalWeight : 0};
    for (Index stage = 1; stage <= order; ++stage) {
        if (stage >= count) {
            addStage(predictor, 0);
            continue;
        }
        const std::span<double> ahead = std::span(forward).subspan(stage);
        const std::span<double> behind = std::span(backward).first(ahead.size());
        const std::span<double> scratch = std::span(weighted).first(ahead.size());
        const double* weight = &weights[stage / 2];
        std::transform(ahead.begin(), ahead.end(), weight, scratch.begin(), std::multiplies());
        const double cross = dot(scratch, behind.data());
        double power = dot(scratch, ahead.data());
        std::transform(behind.begin(), behind.end(), weight, scratch.begin(), std::multiplies());
        power += dot(scratch, behind.data());
        const double reflection = power > leastError * energy ? withinUnit(-2 * cross / power) : 0;
        std::ranges::copy(ahead, scratch.begin());
        addScaled(ahead, behind.data(), reflection);
        addScaled(behind, scratch.data(), reflection);
        addStage(predictor, reflection);
    }
    return predictor;
}

Predictor covarianceMethod(std::span<const double> samples, Index order)
{
    Predictor predictor;
    predictor.coefficients.resize(order + 1);
    const Index count = std::ssize(samples);
    if (count <= order) {
        return predictor;
    }
    // φ(i, j) = Σ x[n-i] x[n-j]. Along a diagonal, one product enters and one leaves.
    const std::span<const double> predicted = samples.subspan(order);
    Matrix normal(order, order);
    std::vector<double> right(order);
    for (Index lag = 0; lag <= order; ++lag) {
        double sum = dot(predicted, &samples[order - lag]);
        if (lag > 0) {
            right[lag - 1] = -sum;
        }
        for (Index j = 1; j + lag <= order; ++j) {
            sum += samples[order - j] * samples[order - j - lag] -
                   samples[count - j] * samples[count - j - lag];
            normal(j + lag - 1, j - 1) = sum;
        }
    }
    const double energy = dot(predicted, predicted.data());
    for (Index i = 0; i < order; ++i) {
        normal(i, i) += leastError * energy;
    }
    const std::vector<double> solution = solvePositiveDefinite(normal, right);
    std::ranges::copy(solution, predictor.coefficients.begin() + 1);
    predictor.errorPower = std::max(energy - dot(right, solution.data()), leastError * energy) /
                           static_cast<double>(predicted.size());
    return predictor;
}

std::vector<double> latticeOf(std::span<const double> coefficients)
{
    std::vector<double> a(coefficients.begin(), coefficients.end());
    std::vector<double> lattice;
    while (a.size() > 1 && std::abs(a.back()) < 1) {
        const double reflection = a.back();
        const double scale = 1 / (1 - reflection * reflection);
        for (Index low = 0, high = std::ssize(a) - 1; low <= high; ++low, --high) {
            const double first = a[low];
            const double second = a[high];
            a[low] = (first - reflection * second) * scale;
            a[high] = (second - reflection * first) * scale;
        }
        a.pop_back();
        lattice.push_back(reflection);
    }
    std::ranges::reverse(lattice);
    return lattice;
}

std::vector<Complex> polesOf(std::span<const double> coefficients)
{
    const Index order = std::ssize(coefficients) - 1;
    std::vector<Complex> poles(order);
    for (Index i = 0; i < order; ++i) {
        // Not symmetric about the real axis, or no guess could leave it.
        const double turn = (static_cast<double>(i) + 0.3) / static_cast<double>(order);
        poles[i] = std::polar(0.95, 2 * std::numbers::pi * turn);
    }
    for (int round = 0; round < 200; ++round) {
        double largest = 0;
        for (Complex& pole : poles) {
            Complex repulsion = 0;
            for (const Complex& other : poles) {
                repulsion += other != pole ? 1.0 / (pole - other) : Complex{};
            }
            const Complex newton = newtonStep(coefficients, pole);
            const Complex step = newton / (1.0 - newton * repulsion);
            pole -= step;
            largest = std::max(largest, std::norm(step));
        }
        if (largest < 1e-22) {
            break;
        }
    }
    return poles;
}

Predictor withPolesReflected(Predictor predictor)
{
    std::vector<double>& a = predictor.coefficients;
    const Index order = std::ssize(a) - 1;
    predictor.lattice = latticeOf(a);
    if (std::ssize(predictor.lattice) == order) {
        return predictor;
    }
    std::vector<Complex> product(a.begin(), a.end());
    std::vector<Complex> quotient(order + 1);
    for (const Complex pole : polesOf(a)) {
        if (std::abs(pole) <= 1) {
            continue;
        }
        // Dividing by 1 - pole / z from the far end keeps rounding errors from growing.
        for (Index i = order; i > 0; --i) {
            quotient[i - 1] = (quotient[i] - product[i]) / pole;
        }
        for (Index i = order; i > 0; --i) {
            product[i] = quotient[i] - quotient[i - 1] / std::conj(pole);
        }
        product[0] = 1;
        predictor.errorPower /= std::norm(pole);
    }
    std::ranges::transform(product, a.begin(), [](Complex value) { return value.real(); });
    // A pole on the circle has no reflection, so all are drawn in until it is inside.
    for (double shrink = 1e-9; shrink < 2; shrink *= 10) {
        predictor.lattice = latticeOf(a);
        if (std::ssize(predictor.lattice) == order) {
            break;
        }
        for (Index i = 1; i <= order; ++i) {
            a[i] *= std::pow(1 - shrink, static_cast<double>(i));
        }
    }
    return predictor;
}

} // namespace recitar
