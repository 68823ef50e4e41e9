#include "analysis/track/wow/held_partials.h"

#include "analysis/base/parallel.h"
#include "analysis/signal/short_time.h"
#include <numeric>

namespace recitar {
namespace {

constexpr double lowestPartialHz = 120;
constexpr double highestPartialHz = 2800;
constexpr Index bandBins = 32;
/// A peak stands this many times above the median of its band.
constexpr float leastRise = 12;
/// The most that a partial moves in one frame, as a logarithm: wow of 2 % at 160 rpm.
constexpr float mostStep = 0.009F;
constexpr std::size_t leastFrames = 11;
/// A longer one is cut, so that a note's slow drift does not count against it.
constexpr std::size_t mostFrames = 64;

/// The logarithms of the peaks' frequencies, rising.
std::vector<float> peaksOf(std::span<const std::complex<float>> bins, double binHz)
{
    const Range searched =
        Range{std::llround(lowestPartialHz / binHz), std::llround(highestPartialHz / binHz)}.within(
            {2, std::ssize(bins) - 2});
    std::vector<float> peaks;
    std::vector<float> band;
    for (Index first = searched.begin; first < searched.end; first += bandBins) {
        const Range own = Range{first, first + bandBins}.within(searched);
        band.resize(own.size());
        std::ranges::transform(bins.subspan(own.begin, own.size()), band.begin(),
                               [](auto bin) { return powerOf(bin); });
        const float least = leastRise * quantile(band, 0.5) + 1e-24F;
        for (Index bin = own.begin; bin < own.end; ++bin) {
            const float power = powerOf(bins[bin]);
            if (power > least && power > powerOf(bins[bin - 1]) &&
                power >= powerOf(bins[bin + 1])) {
                // Exact for a steady sine under a Hann window.
                const float below = std::abs(bins[bin - 1]);
                const float above = std::abs(bins[bin + 1]);
                const float aside = 2 * (above - below) / (below + 2 * std::sqrt(power) + above);
                peaks.push_back(
                    std::log((static_cast<float>(bin) + aside) * static_cast<float>(binHz)));
            }
        }
    }
    return peaks;
}

} // namespace

std::pair<double, double> HeldPartial::meanAndScatter() const
{
    const auto count = static_cast<double>(logHz.size());
    const double mean = std::accumulate(logHz.begin(), logHz.end(), 0.0) / count;
    double squares = 0;
    for (const double each : logHz) {
        squares += (each - mean) * (each - mean);
    }
    return {mean, std::sqrt(squares / count)};
}

HeldPartials findHeldPartials(const LazyAudio& audio, double windowSeconds,
                              const Progress& progress)
{
    const Index length = shortTimeLength(audio.rate, windowSeconds);
    const Index hop = length / 4;
    std::vector<std::vector<float>> peaks(audio.size() / hop + 1);
    forEachPiece({2, std::ssize(peaks) - 3}, 256, progress, [&](FrameRange piece) {
        ShortTime transform(audio.rate, length);
        const Excerpt signal = audio.read(transform.samplesUnder(piece), {});
        for (Index frame = piece.begin; frame < piece.end; ++frame) {
            peaks[frame] = peaksOf(transform.analyse(signal, frame), transform.binHz());
        }
    });
    HeldPartials held{.hopSeconds = static_cast<double>(hop) / audio.rate};
    for (Index first = 0; first < std::ssize(peaks); ++first) {
        for (const float start : peaks[first]) {
            HeldPartial partial{first, {start}};
            for (Index frame = first + 1;
                 frame < std::ssize(peaks) && partial.logHz.size() < mostFrames; ++frame) {
                const auto next =
                    std::ranges::lower_bound(peaks[frame], partial.logHz.back() - mostStep);
                if (next == peaks[frame].end() || *next > partial.logHz.back() + mostStep) {
                    break;
                }
                partial.logHz.push_back(*next);
                peaks[frame].erase(next);
            }
            if (partial.logHz.size() >= leastFrames) {
                held.partials.push_back(std::move(partial));
            }
        }
    }
    return held;
}

} // namespace recitar
