#include "analysis/track/wow/wow_finder.h"
#include "analysis/base/parallel.h"
#include "analysis/track/wow/held_partials.h"

#include <map>
#include <numbers>

namespace recitar {
namespace {

using Complex = std::complex<double>;

constexpr double turn = 2 * std::numbers::pi;
/// The search takes the depth as constant for this long.
constexpr double searchSeconds = 8;
constexpr double searchStepHz = 0.025;
constexpr double foldSeconds = 1.7;
constexpr std::size_t mostSearched = 12;
/// The depth is measured each step, over a Gaussian window. Wider is steadier; narrower follows a
/// turntable whose speed drifts.
constexpr double stepSeconds = 2;
constexpr double sigmaSeconds = 4;
/// No partial is steadier than this, as a logarithm. Higher lets more partials count alike.
constexpr double leastScatter = 0.0007;
/// Bounds for wow that is worth removing. Lower ones find it in a singer's own wandering.
constexpr double leastDepth = 0.0015;
constexpr double leastGain = 0.04;
constexpr double leastCertainty = 2;
constexpr double enoughCertainty = 3; ///< However small the gain.
/// Evidence is counted by moments, because the partials of one note all say the same.
constexpr double momentSeconds = 0.25;

/// The sums of a least-squares fit of Re(z e^(2πi hz t)) to one partial, less its mean.
struct Sums {
    double seconds = 0; ///< Of its middle.
    double frames = 0;
    double yy = 0;
    double cy = 0;
    double sy = 0;
    double cc = 0;
    double ss = 0;
    double cs = 0;

    double varianceAfter(Complex z) const
    {
        const double a = z.real();
        const double b = z.imag();
        const double left = yy - 2 * (a * cy + b * sy) + a * a * cc + b * b * ss + 2 * a * b * cs;
        return std::max(left, 0.0) / frames + leastScatter * leastScatter;
    }
};

Sums sumsOf(const HeldPartial& partial, double hopSeconds, double hz)
{
    const auto count = static_cast<double>(partial.logHz.size());
    const double start = static_cast<double>(partial.firstFrame) * hopSeconds;
    Sums sums{.seconds = start + count * hopSeconds / 2, .frames = count};
    const Complex step = std::polar(1.0, -turn * hz * hopSeconds);
    Complex phasor = std::polar(1.0, -turn * hz * start);
    Complex phasors;
    double total = 0;
    for (const float each : partial.logHz) {
        const double y = each - partial.logHz.front();
        total += y;
        phasors += phasor;
        sums.yy += y * y;
        sums.cy += phasor.real() * y;
        sums.sy += phasor.imag() * y;
        sums.cc += phasor.real() * phasor.real();
        sums.cs += phasor.real() * phasor.imag();
        phasor *= step;
    }
    sums.ss = count - sums.cc - phasors.imag() * phasors.imag() / count;
    sums.cc -= phasors.real() * phasors.real() / count;
    sums.cs -= phasors.real() * phasors.imag() / count;
    sums.yy -= total * total / count;
    sums.cy -= phasors.real() * total / count;
    sums.sy -= phasors.imag() * total / count;
    return sums;
}

std::vector<Sums> sumsOf(std::span<const HeldPartial> partials, double hopSeconds, double hz)
{
    std::vector<Sums> all;
    all.reserve(partials.size());
    for (const HeldPartial& partial : partials) {
        all.push_back(sumsOf(partial, hopSeconds, hz));
    }
    return all;
}

/// The depth under which the partials are likeliest, if each has a variance of its own.
Complex fitDepth(std::span<const Sums> partials, const std::function<double(double)>& weightAt)
{
    std::vector<double> weights;
    std::ranges::transform(partials, std::back_inserter(weights), weightAt, &Sums::seconds);
    Complex z;
    for (int round = 0; round < 6; ++round) {
        // The ridge holds the depth to 0 where there is nothing to go by.
        Sums all{.cc = 1e4, .ss = 1e4};
        for (std::size_t i = 0; i < partials.size(); ++i) {
            const Sums& own = partials[i];
            const double weight = weights[i] / own.varianceAfter(z);
            all.cy += weight * own.cy;
            all.sy += weight * own.sy;
            all.cc += weight * own.cc;
            all.ss += weight * own.ss;
            all.cs += weight * own.cs;
        }
        z = Complex(all.cy * all.ss - all.sy * all.cs, all.sy * all.cc - all.cy * all.cs) /
            (all.cc * all.ss - all.cs * all.cs);
    }
    return z;
}

struct Evidence {
    double gain = 0;      ///< The mean logarithm of the partials' variances without over with.
    double certainty = 0; ///< That of each moment, as a mean over its standard error.
};

/// How much steadier a wow of this rate makes the partials. Each is judged by the depth that the
/// other seconds show, so chance gains nothing.
Evidence evidenceFor(std::span<const std::span<const HeldPartial>> stretches, double hopSeconds,
                     double hz)
{
    struct Moment {
        double gain = 0;
        double frames = 0;
    };
    std::map<Index, Moment> moments;
    for (const auto stretch : stretches) {
        std::array<std::vector<Sums>, 2> folds;
        for (const Sums& sums : sumsOf(stretch, hopSeconds, hz)) {
            folds[static_cast<std::size_t>(sums.seconds / foldSeconds) % 2].push_back(sums);
        }
        for (std::size_t fold = 0; fold < 2; ++fold) {
            const Complex z = fitDepth(folds[1 - fold], [](double) { return 1.0; });
            for (const Sums& own : folds[fold]) {
                Moment& moment = moments[static_cast<Index>(own.seconds / momentSeconds)];
                moment.gain += own.frames * std::log(own.varianceAfter(0) / own.varianceAfter(z));
                moment.frames += own.frames;
            }
        }
    }
    Moment all{.frames = 1};
    double total = 0;
    double squares = 1e-9;
    for (const auto& [place, moment] : moments) {
        all = {all.gain + moment.gain, all.frames + moment.frames};
        const double bounded = std::tanh(2 * moment.gain / moment.frames);
        total += bounded;
        squares += bounded * bounded;
    }
    return {all.gain / all.frames, total / std::sqrt(squares)};
}

/// Some stretches of searchSeconds, spread over the recording.
std::vector<std::span<const HeldPartial>> stretchesOf(const HeldPartials& held, double seconds)
{
    const auto count = std::max<std::size_t>(1, static_cast<std::size_t>(seconds / searchSeconds));
    const auto from = [&](std::size_t edge) {
        const double time = seconds * static_cast<double>(edge) / static_cast<double>(count);
        return std::ranges::lower_bound(held.partials, std::llround(time / held.hopSeconds), {},
                                        &HeldPartial::firstFrame);
    };
    std::vector<std::span<const HeldPartial>> stretches;
    const std::size_t kept = std::min(count, mostSearched);
    stretches.reserve(kept);
    for (std::size_t i = 0; i < kept; ++i) {
        stretches.emplace_back(from(i * count / kept), from(i * count / kept + 1));
    }
    return stretches;
}

/// The rate at which wow explains most; 0 if none explains enough.
double bestRate(const HeldPartials& held, double seconds, SwingRates rates,
                const Progress& progress)
{
    const auto stretches = stretchesOf(held, seconds);
    const auto rateAt = [&](double step) { return rates.lowestHz + step * searchStepHz; };
    std::vector<float> gains(
        static_cast<std::size_t>((rates.highestHz - rates.lowestHz) / searchStepHz) + 1);
    forEachPiece({0, std::ssize(gains)}, 1, progress, [&](Range piece) {
        // Below the speeds of old records, a swing is as likely to be the tune's.
        const double hz = rateAt(static_cast<double>(piece.begin));
        gains[piece.begin] = static_cast<float>(std::min(hz, 1.0) *
                                                evidenceFor(stretches, held.hopSeconds, hz).gain);
    });
    const auto peak = std::max_element(gains.begin() + 1, gains.end() - 1);
    const double bend = 2 * peak[0] - peak[-1] - peak[1];
    if (*peak < leastGain || bend <= 0) {
        return 0;
    }
    const double aside = std::clamp((peak[1] - peak[-1]) / (2 * bend), -1.0, 1.0);
    const double hz = rateAt(static_cast<double>(peak - gains.begin()) + aside);
    const auto [gain, certainty] = evidenceFor(stretches, held.hopSeconds, hz);
    return certainty > std::max(leastCertainty, enoughCertainty - gain) ? hz : 0;
}

std::vector<Complex> depthsAt(const HeldPartials& held, double seconds, double hz)
{
    std::vector<Sums> sums = sumsOf(held.partials, held.hopSeconds, hz);
    std::ranges::stable_sort(sums, {}, &Sums::seconds);
    std::vector<Complex> depths;
    for (Index step = 0; static_cast<double>(step - 1) * stepSeconds < seconds; ++step) {
        const double centre = static_cast<double>(step) * stepSeconds;
        const auto from = [&](double sigmas) {
            return std::ranges::lower_bound(sums, centre + sigmas * sigmaSeconds, {},
                                            &Sums::seconds);
        };
        depths.push_back(fitDepth({from(-4), from(4)}, [&](double time) {
            return std::exp(-std::pow((time - centre) / sigmaSeconds, 2) / 2);
        }));
    }
    return depths;
}

} // namespace

Wow fitSwing(const HeldPartials& held, double seconds, SwingRates rates, const Progress& progress)
{
    Wow wow{.hz = bestRate(held, seconds, rates, progress), .stepSeconds = stepSeconds};
    if (!wow) {
        return {};
    }
    // A depth that keeps turning shows a rate that is a little off.
    wow.depths = depthsAt(held, seconds, wow.hz);
    Complex turning;
    for (std::size_t i = 1; i < wow.depths.size(); ++i) {
        turning += wow.depths[i] * std::conj(wow.depths[i - 1]);
    }
    wow.hz += std::arg(turning) / (turn * stepSeconds);
    wow.depths = depthsAt(held, seconds, wow.hz);
    // The window averages the swing: a Hann window has a variance of 0.033 of its length squared.
    const double radians = turn * wow.hz * 4 * held.hopSeconds;
    for (Complex& depth : wow.depths) {
        depth *= std::exp(0.0327 * radians * radians / 2);
    }
    return wow.depth() < leastDepth ? Wow() : wow;
}

} // namespace recitar
