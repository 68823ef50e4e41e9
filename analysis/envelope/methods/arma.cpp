// A filter with a few poles and as many zeros, fitted to the true discrete cepstrum. Its authors
// propose this for a cheap synthesis, and give no method. Here it starts as the all-pole fit, and
// is refined by least squares in dB.

#include "analysis/envelope/fitting/true_discrete_cepstrum.h"
#include "analysis/signal/math/linear.h"
#include "analysis/signal/prediction.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <utility>

namespace recitar {
namespace {

constexpr std::array settings{Setting{
    .name = "arma.poles",
    .label = "Order",
    .stage = Stage::Envelope,
    .kind = Setting::Kind::Integer,
    .minimum = 2,
    .maximum = 40,
    .initial = "12",
    .help = "The number of poles, and that of zeros; a formant takes two",
}};

constexpr double pi = std::numbers::pi;
constexpr double nepersPerDb = std::numbers::ln10 / 20;
constexpr Index fittedPoints = 192;
constexpr int mostRounds = 30;
/// The fit ends with the first round that takes less than this part off the squared error.
constexpr double leastGain = 0.002;
/// In a wide band, the fit gives as much care to what lies below this as to all above it.
constexpr double middleHz = 3500;

/// The angle at which a filter of allpass delays has what lies at `angle`. Its order stays the
/// same.
double warpedAngle(double angle, double stretch)
{
    return 2 * std::atan2(stretch * std::sin(angle / 2), std::cos(angle / 2));
}

/// H(z) = B(z) / A(z). The coefficients are b[0] to b[order], and then a[1] to a[order].
class Filter {
public:
    Filter(Index order, std::vector<double> coefficients)
        : m_order(order), m_coefficients(std::move(coefficients))
    {
    }

    /// The natural logarithm of the gain, and its derivative by each coefficient if there are
    /// `slopes` to fill.
    double logGain(double angle, std::span<double> slopes = {}) const
    {
        const std::complex<double> delay = std::polar(1.0, -angle);
        std::complex<double> above = m_coefficients[0];
        std::complex<double> below = 1;
        std::complex<double> power = 1;
        for (Index n = 1; n <= m_order; ++n) {
            power *= delay;
            above += m_coefficients[n] * power;
            below += m_coefficients[m_order + n] * power;
        }
        const double abovePower = std::norm(above) + 1e-30;
        const double belowPower = std::norm(below) + 1e-30;
        power = 1;
        for (Index n = 0; n <= m_order && !slopes.empty(); ++n, power *= delay) {
            slopes[n] = (power * std::conj(above)).real() / abovePower;
            if (n > 0) {
                slopes[m_order + n] = -(power * std::conj(below)).real() / belowPower;
            }
        }
        return std::log(abovePower / belowPower) / 2;
    }

    Index size() const { return std::ssize(m_coefficients); }

    Filter movedBy(std::span<const double> step) const
    {
        Filter moved = *this;
        addScaled(moved.m_coefficients, step.data(), 1);
        return moved;
    }

private:
    Index m_order;
    std::vector<double> m_coefficients;
};

double angleOf(Index point)
{
    return pi * (static_cast<double>(point) + 0.5) / fittedPoints;
}

/// The all-pole fit. Like the target, it has a mean level of 0.
Filter firstGuess(std::span<const double> target, Index order)
{
    std::vector<double> angles;
    std::vector<double> powers;
    for (Index k = 0; k < fittedPoints; ++k) {
        angles.push_back(angleOf(k));
        powers.push_back(std::exp(2 * target[k]));
    }
    std::vector<double> lags = cosineSums(angles, powers, order + 1);
    lags[0] *= 1 + 1e-9;
    const std::vector<double> poles = levinson(lags).coefficients;
    std::vector<double> coefficients(2 * order + 1);
    coefficients[0] = 1;
    std::copy(poles.begin() + 1, poles.end(), coefficients.begin() + order + 1);
    return {order, std::move(coefficients)};
}

double squaredError(const Filter& filter, std::span<const double> target)
{
    double sum = 0;
    for (Index k = 0; k < fittedPoints; ++k) {
        sum += std::pow(target[k] - filter.logGain(angleOf(k)), 2);
    }
    return sum;
}

/// Levenberg and Marquardt's method. `target` has a mean of 0.
Filter fitFilter(std::span<const double> target, Index order)
{
    Filter filter = firstGuess(target, order);
    double error = squaredError(filter, target);
    double damping = 0.03;
    std::vector<double> slopes(filter.size());
    for (int round = 0; round < mostRounds && damping < 1e3; ++round) {
        Matrix normal(filter.size(), filter.size());
        std::vector<double> right(filter.size());
        for (Index k = 0; k < fittedPoints; ++k) {
            const double miss = target[k] - filter.logGain(angleOf(k), slopes);
            addScaled(right, slopes.data(), miss);
            for (Index i = 0; i < filter.size(); ++i) {
                addScaled(normal.row(i).first(i + 1), slopes.data(), slopes[i]);
            }
        }
        for (Index i = 0; i < filter.size(); ++i) {
            normal(i, i) += damping * fittedPoints;
        }
        const Filter tried = filter.movedBy(Cholesky(normal).solve(right));
        const double left = squaredError(tried, target);
        damping *= left < error ? 0.3 : 8;
        if (left < error) {
            filter = tried;
            if (std::exchange(error, left) < (1 + leastGain) * left) {
                break;
            }
        }
    }
    return filter;
}

Envelope estimate(const EnvelopeFrame& frame, const EnvelopeInput& input)
{
    const std::vector<EnvelopePeak> peaks = peaksOf(frame);
    Envelope envelope = trueDiscreteEnvelope(frame, peaks, boundsAround(peaks, 0), 2);
    envelope.bounds.clear();
    envelope.curve.stepHz = frame.spectrum.stepHz;
    envelope.order = static_cast<int>(input.settings.number(settings[0]));

    const double stretch = 1 / std::tan(pi / 2 * std::min(middleHz / frame.topHz(), 0.5));
    std::vector<double> target;
    double mean = 0;
    for (Index k = 0; k < fittedPoints; ++k) {
        const double hz = warpedAngle(angleOf(k), 1 / stretch) / pi * frame.topHz();
        mean += target.emplace_back(nepersPerDb * envelope.curve.at(hz)) / fittedPoints;
    }
    for (double& level : target) {
        level -= mean;
    }
    const Filter filter = fitFilter(target, envelope.order);

    // A pole or a zero on the unit circle would put a spike between the points that were fitted.
    // So the curve is read at those, and joined by straight lines.
    Spectrum fitted{pi / fittedPoints};
    for (Index k = 0; k < fittedPoints; ++k) {
        fitted.levelDb.push_back(
            static_cast<float>((mean + filter.logGain(angleOf(k))) / nepersPerDb));
    }
    for (Index k = 0; k < frame.points(); ++k) {
        const double angle = pi * static_cast<double>(k) / static_cast<double>(frame.points() - 1);
        envelope.curve.levelDb[k] = fitted.at(warpedAngle(angle, stretch) - angleOf(0));
    }
    return envelope;
}

} // namespace

extern const Estimator armaEstimator{
    .name = "arma",
    .label = "ARMA fit",
    .family = "Poles and zeros",
    .summary =
        "A small filter close to the true discrete cepstrum; it has valleys as well as peaks",
    .settings = settings,
    .estimate = frameByFrame<estimate>,
};

} // namespace recitar
