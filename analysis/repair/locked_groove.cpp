#include "analysis/repair/locked_groove.h"

#include "analysis/base/parallel.h"
#include "analysis/repair/steady/low_band.h"
#include "analysis/signal/fft.h"
#include "analysis/signal/math/kernels.h"

namespace recitar {
namespace {

constexpr int searchRate = 3500;
/// From a cylinder at 200 rpm to a disc at 32.
constexpr double shortestTurnSeconds = 0.29;
constexpr double longestTurnSeconds = 1.9;
constexpr double probeSeconds = 0.28;
/// A repeat is followed in steps of this length, in each of which the turn may be a little off.
constexpr double stepSeconds = 0.06;
constexpr double slipSeconds = 0.0007;
/// Correlations: to begin a repeat, to go on with it, and of the turn with itself at other lags.
/// Undamaged music has about 0.3.
constexpr float leastToBegin = 0.75F;
constexpr float leastToGoOn = 0.65F;
constexpr float mostWithin = 0.75F;
constexpr float surelyAlike = 0.97F;
constexpr float mostOverNoise = 4;
constexpr double nearestLagSeconds = 0.04;
/// The needle's leap, or a rest in which the noise of the transfer is all there is.
constexpr int mostPoorSteps = 2;
constexpr double leastRepeats = 1.7;

/// The correlation of `probe` with the sound 0, 1, 2 and so on samples later.
std::vector<float> likenesses(std::span<const float> samples, SampleRange probe, Index lags)
{
    RealFft fft(fastFftSize(probe.size() + lags));
    const Excerpt later(samples, {probe.begin, probe.end + lags});
    std::copy_n(later.samples.begin(), probe.size(), fft.time().begin());
    fft.forward();
    const std::vector<std::complex<float>> own(fft.bins().begin(), fft.bins().end());
    std::ranges::copy(later.samples, fft.time().begin());
    fft.forward();
    std::ranges::transform(fft.bins(), own, fft.bins().begin(),
                           [](auto one, auto other) { return one * std::conj(other); });
    fft.inverse();
    const double first = dot(std::span(later.samples).first(probe.size()), later.samples.data());
    std::vector<float> found(lags);
    double energy = first;
    for (Index lag = 0; lag < lags; ++lag) {
        // Against the mean of the two energies, so that a note that has died away is not alike.
        found[lag] = static_cast<float>(2 * fft.time()[lag] / (first + std::abs(energy) + 1e-20));
        energy += std::pow(later.samples[lag + probe.size()], 2) - std::pow(later.samples[lag], 2);
    }
    return found;
}

/// The lag within `reach` of `lag` at which `span` is most like itself, and that correlation.
std::pair<Index, float> bestLagNear(std::span<const float> samples, SampleRange span, Index lag,
                                    Index reach)
{
    const Excerpt own(samples, span);
    std::pair<Index, float> best{lag, -1};
    for (Index each = lag - reach; each <= lag + reach; ++each) {
        const Excerpt later(samples, {span.begin + each, span.end + each});
        const float likeness = 2 * dot(own.samples, later.samples.data()) /
                               (dot(own.samples, own.samples.data()) +
                                dot(later.samples, later.samples.data()) + 1e-20F);
        best = likeness > best.second ? std::pair(each, likeness) : best;
    }
    return best;
}

/// The shortest turn after which the probe at `first` comes again, or 0.
Index turnFrom(const LowBand& band, Index first)
{
    const auto samples = [&](double seconds) { return std::llround(seconds * band.rate); };
    const std::vector<float> alike = likenesses(
        band.samples, {first, first + samples(probeSeconds)}, samples(longestTurnSeconds));
    const std::span turns = std::span(alike).subspan(samples(shortestTurnSeconds));
    const auto best = std::ranges::max_element(turns);
    if (*best < leastToBegin) {
        return 0;
    }
    const Index lag = best - turns.begin() + samples(shortestTurnSeconds);
    for (Index parts = lag / samples(shortestTurnSeconds); parts > 1; --parts) {
        const auto near = alike.begin() + lag / parts;
        if (const auto peak = std::max_element(near - 2, near + 3); *peak > leastToBegin - 0.1F) {
            return peak - alike.begin();
        }
    }
    return lag;
}

/// How far from `first`, in this direction, the sound is as it is a turn later.
Index edgeOfRepeat(const VoiceBand& band, Index first, Index turn, Index direction)
{
    const Index step = std::llround(stepSeconds * band.rate);
    const auto errorIn = [&](SampleRange span, float likeness) {
        const Excerpt own(band.samples, span);
        return (1 - likeness) * dot(own.samples, own.samples.data()) /
               static_cast<float>(span.size());
    };
    // A note that is held beyond the repeats is alike too, but not to within the noise.
    const Index slip = std::llround(slipSeconds * band.rate);
    const SampleRange probe{first, first + std::llround(probeSeconds * band.rate)};
    const float mostError =
        mostOverNoise * errorIn(probe, bestLagNear(band.samples, probe, turn, slip).second);
    Index edge = first;
    for (Index at = first, poor = 0; poor <= mostPoorSteps; at += direction * step) {
        const SampleRange span =
            direction > 0 ? SampleRange{at, at + step} : SampleRange{at - step, at};
        const auto [lag, likeness] = bestLagNear(band.samples, span, turn, slip);
        if (likeness > surelyAlike ||
            (likeness > leastToGoOn && errorIn(span, likeness) < mostError)) {
            turn = lag;
            edge = at + direction * step;
            poor = 0;
        } else {
            ++poor;
        }
    }
    return edge;
}

/// A long note is most like itself a period later; a turn that is played again, a turn later.
bool isMostAlikeAfter(const VoiceBand& band, Index first, Index turn)
{
    const auto samples = [&](double seconds) { return std::llround(seconds * band.rate); };
    const SampleRange probe{first, first + samples(probeSeconds)};
    const std::vector<float> soon = likenesses(band.samples, probe, samples(nearestLagSeconds));
    return bestLagNear(band.samples, probe, turn, samples(slipSeconds)).second >
           std::ranges::max(std::span(soon).subspan(samples(0.001)));
}

bool isHeldNote(const LowBand& band, Index first, Index turn)
{
    const Index nearest = std::llround(nearestLagSeconds * band.rate);
    const std::vector<float> alike =
        likenesses(band.samples, {first, first + turn}, turn - nearest);
    return std::ranges::max(std::span(alike).subspan(nearest)) > mostWithin;
}

} // namespace

std::vector<LockedGroove> findLockedGrooves(const VoiceBand& band, const Progress& progress)
{
    const auto rate = static_cast<int>(band.rate);
    LowBand low = lowBandOf({rate, std::ssize(band.samples), readerOf(band.samples)}, searchRate,
                            progress.part(0, 0.4));
    const Index hop = std::llround(probeSeconds * low.rate);
    std::vector<Index> turns(std::ssize(low.samples) / hop);
    forEachPiece({0, std::ssize(turns)}, 32, progress.part(0.4, 1), [&](Range piece) {
        for (Index probe = piece.begin; probe < piece.end; ++probe) {
            const Index turn = turnFrom(low, probe * hop);
            turns[probe] =
                turn > 0 && !isHeldNote(low, probe * hop, turn) ? turn * low.decimation : 0;
        }
    });
    std::vector<LockedGroove> found;
    for (Index probe = 0, done = 0; probe < std::ssize(turns); ++probe) {
        const Index first = probe * hop * low.decimation;
        const Index turn = turns[probe];
        if (turn == 0 || first < done || !isMostAlikeAfter(band, first, turn)) {
            continue;
        }
        progress.check();
        const SampleRange repeated{edgeOfRepeat(band, first, turn, -1),
                                   edgeOfRepeat(band, first, turn, 1)};
        const double repeats = static_cast<double>(repeated.size()) / static_cast<double>(turn);
        done = repeated.end;
        if (repeats > leastRepeats &&
            !isHeldNote(low, (repeated.begin + turn / 4) / low.decimation, turn / low.decimation)) {
            // From the middle of the first playing to the same place in the last, turn by turn.
            const Index count = std::llround(repeats);
            const Index from = repeated.begin + turn / 2;
            Index to = from;
            for (Index i = 0; i < count; ++i) {
                to += bestLagNear(band.samples, {to - turn / 4, to + turn / 4}, turn,
                                  std::llround(4 * slipSeconds * band.rate))
                          .first;
            }
            // Each turn was rounded to a sample.
            to = from +
                 bestLagNear(band.samples, {from - turn / 4, from + turn / 4}, to - from, count)
                     .first;
            found.push_back({static_cast<double>(from) / band.rate,
                             static_cast<double>(to) / band.rate, count});
            done = std::max(done, to);
        }
    }
    return found;
}

} // namespace recitar
