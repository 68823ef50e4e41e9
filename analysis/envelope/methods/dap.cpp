// Discrete all-pole modelling (El-Jaroudi and Makhoul): the all-pole curve with the least
// Itakura-Saito distance from the peaks alone. With R the autocorrelation of the peaks and
// h[i] = mean(e^(-jωi) / A(ω)) over them, the optimum has R a = h; each round goes part of the way.

#include "analysis/envelope/fitting/all_pole.h"
#include "analysis/envelope/peaks.h"
#include "analysis/signal/math/linear.h"

#include <complex>
#include <numbers>
#include <numeric>

namespace recitar {
namespace {

constexpr Setting roundsSetting{
    .name = "dap.rounds",
    .label = "Most rounds",
    .stage = Stage::Envelope,
    .kind = Setting::Kind::Integer,
    .minimum = 0,
    .maximum = 500,
    .initial = "12",
    .help = "Limit of the iteration; 0 leaves the linear prediction that it starts from",
};
constexpr Setting overshootSetting{
    .name = "dap.overshoot",
    .label = "Highest spike",
    .stage = Stage::Envelope,
    .unit = "dB",
    .minimum = 0,
    .maximum = 60,
    .words = "off",
    .initial = "9",
    .help = "Rounds are taken back while the curve rises this far between two peaks, above both",
};
constexpr Setting wholeOrder = wholeOrderSetting("dap.poles");
constexpr std::array settings{orWhole(memorySetting("dap.memory"), wholeOrder), roundsSetting,
                              overshootSetting, wholeOrder};

constexpr double stepSize = 0.5;
constexpr double leastGain = 1e-5;

/// Row i holds cos(iω) at every point, then sin(iω).
Matrix phasorsAt(std::span<const double> angles, Index order)
{
    const Index count = std::ssize(angles);
    Matrix phasors(order + 1, 2 * count);
    for (Index m = 0; m < count; ++m) {
        phasors(0, m) = 1;
        phasors(1, m) = std::cos(angles[m]);
        phasors(1, count + m) = std::sin(angles[m]);
    }
    for (Index i = 2; i <= order; ++i) {
        for (const Index half : {Index{0}, count}) {
            for (Index m = 0; m < count; ++m) {
                phasors(i, half + m) =
                    2 * phasors(1, m) * phasors(i - 1, half + m) - phasors(i - 2, half + m);
            }
        }
    }
    return phasors;
}

/// How a filter A fits the peaks, at the gain that suits it best.
struct Fit {
    std::vector<double> coefficients;
    double gain = 0;
    double distance = 0;
    std::vector<double> inverse; ///< The weighted gain / conj(A), laid out as a row of phasors.
};

Fit fitOf(std::span<const double> coefficients, const Matrix& phasors,
          std::span<const double> weights, std::span<const double> weightedPowers)
{
    const Index count = std::ssize(weights);
    Fit fit{.coefficients = {coefficients.begin(), coefficients.end()},
            .inverse = std::vector<double>(2 * count)};
    for (Index i = 0; i < std::ssize(coefficients); ++i) {
        addScaled(fit.inverse, phasors.row(i).data(), coefficients[i]);
    }
    std::vector<double> squares(count);
    for (Index m = 0; m < count; ++m) {
        squares[m] =
            std::max(std::norm(std::complex(fit.inverse[m], fit.inverse[count + m])), 1e-30);
        fit.distance -= weights[m] * std::log(squares[m]);
    }
    fit.gain = dot(squares, weightedPowers.data());
    fit.distance += std::log(fit.gain);
    for (Index m = 0; m < 2 * count; ++m) {
        const Index point = m < count ? m : m - count;
        fit.inverse[m] *= fit.gain * weights[point] / squares[point];
    }
    return fit;
}

/// The most that a curve rises between two peaks, above both of them and above where it passes
/// them. The distance does not see between the peaks, so nothing keeps a pole there from the unit
/// circle. A curve that merely passes over two weak peaks has no spike.
double overshootDb(const Spectrum& curve, std::span<const EnvelopePeak> peaks)
{
    const auto heightAt = [&](std::size_t m) {
        return std::max<double>(peaks[m].levelDb, curve.at(peaks[m].hz));
    };
    // Nor may a spike hide right beside a peak, where it lifts the curve at the peak too.
    double most = std::ranges::max(curve.levelDb) -
                  std::ranges::max(peaks, {}, &EnvelopePeak::levelDb).levelDb;
    Index k = 0;
    for (std::size_t next = 0; next <= peaks.size(); ++next) {
        const double aroundDb =
            std::max(heightAt(next > 0 ? next - 1 : 0), heightAt(std::min(next, peaks.size() - 1)));
        for (; k < std::ssize(curve.levelDb) &&
               (next == peaks.size() || static_cast<double>(k) * curve.stepHz <= peaks[next].hz);
             ++k) {
            most = std::max(most, curve.levelDb[k] - aroundDb);
        }
    }
    return most;
}

Envelope estimate(const EnvelopeFrame& frame, const EnvelopeInput& input)
{
    std::vector<EnvelopePeak> peaks = peaksOf(frame);
    FitPoints points(peaks, frame);
    points.anchorEnds(frame);
    const Index order = std::min(poleCount(frame, input.settings, settings[0]), points.size());
    const double total = std::accumulate(points.weights.begin(), points.weights.end(), 0.0);
    std::vector<double> powers(points.size());
    for (Index m = 0; m < points.size(); ++m) {
        points.weights[m] /= total;
        powers[m] = points.weights[m] * std::pow(10.0, points.levelsDb[m] / 10);
    }
    const std::vector<double> lags = cosineSums(points.angles, powers, order + 1);
    Matrix toeplitz(order + 1, order + 1);
    for (Index i = 0; i <= order; ++i) {
        std::reverse_copy(lags.begin(), lags.begin() + i + 1, toeplitz.row(i).begin());
    }
    const Cholesky factors(toeplitz);
    const Matrix phasors = phasorsAt(points.angles, order);

    std::vector<Fit> fits{fitOf(levinson(lags).coefficients, phasors, points.weights, powers)};
    while (std::ssize(fits) <= std::llround(input.settings.number(roundsSetting))) {
        const Fit& fit = fits.back();
        std::vector<double> response(order + 1);
        for (Index i = 0; i <= order; ++i) {
            response[i] = stepSize * dot(fit.inverse, phasors.row(i).data());
        }
        std::vector<double> next = factors.solve(response);
        addScaled(next, fit.coefficients.data(), 1 - stepSize);
        Fit nextFit = fitOf(next, phasors, points.weights, powers);
        if (!(nextFit.distance < fit.distance - leastGain)) {
            break;
        }
        fits.push_back(std::move(nextFit));
    }
    const double limitDb = input.settings.numberOr(overshootSetting, -2 * floorDb);
    const auto curveOf = [&](const Fit& fit) {
        return Spectrum{frame.spectrum.stepHz, allPoleLevels(fit.coefficients, fit.gain, frame)};
    };
    std::size_t round = fits.size() - 1;
    Spectrum curve = curveOf(fits[round]);
    while (round > 0 && overshootDb(curve, peaks) > limitDb) {
        round = round * 2 / 3;
        curve = curveOf(fits[round]);
    }
    // If even the start has a spike, its poles are widened, by twice as much each time.
    for (int times = 0; times < 4 && round == 0 && overshootDb(curve, peaks) > limitDb; ++times) {
        std::vector<double> widened = fits.front().coefficients;
        const double widthHz = std::ldexp(frame.spacingHz / 16, times);
        for (Index i = 0; i <= order; ++i) {
            widened[i] *=
                std::exp(-std::numbers::pi * widthHz * static_cast<double>(i) / frame.rate());
        }
        curve = curveOf(fitOf(widened, phasors, points.weights, powers));
    }
    return {.curve = std::move(curve), .order = static_cast<int>(order), .peaks = std::move(peaks)};
}

} // namespace

extern const Estimator dapEstimator{
    .name = "dap",
    .label = "Discrete all-pole",
    .family = allPoleFamily,
    .summary = "Formants fitted to the harmonics alone, so a high pitch misleads it less than LPC",
    .settings = settings,
    .estimate = frameByFrame<estimate>,
};

} // namespace recitar
