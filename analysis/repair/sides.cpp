#include "analysis/repair/sides.h"

#include "analysis/base/parallel.h"
#include "analysis/signal/math/kernels.h"
#include "analysis/signal/short_time.h"
#include "analysis/signal/spectrum.h"

#include <optional>
#include <ranges>

namespace recitar {
namespace {

constexpr double windowSeconds = 0.064;
/// In frames, which lie a quarter of a window apart. Every second one is used.
constexpr Index blockFrames = 8;
constexpr std::array edgesHz{200, 700, 1300, 2000, 2800, 3600, 4600, 5800, 7200};
/// The noise must stay up this long after a step. Shorter takes a long, breathy note for a side.
constexpr double lastingSeconds = 6;
/// The same for a join, on both sides of it. Shorter takes a loud passage in a worn groove for one.
constexpr double joinSeconds = 20;
constexpr double leastSideSeconds = 3;
/// Between these quantiles, noise that swells with each turn spreads no wider than this.
constexpr double lowQuantile = 0.1;
constexpr double middleQuantile = 0.6;
constexpr float steadySpreadDb = 4.5F;
/// The least steps: of a join, of a short silence between sides, and of one at an end of the file,
/// beside which the music may leave no band steady.
constexpr float joinDb = 4.5F;
constexpr float gapDb = 15;
constexpr float endDb = 20;
constexpr double gapSeconds = 0.8;
/// How far one bin of surface noise may lie below the whole sound, in the bands up to 3.6 kHz: some
/// 33 dB for the noise as a whole.
constexpr float faintestSurfaceDb = 58;
constexpr Index musicBands = 5;

/// Levels in dB, with a value for each block.
struct Levels {
    std::vector<std::vector<float>> valleys; ///< For each band, between the partials.
    std::vector<float> total;
    Index blockSize = 0;
    double blockSeconds = 0;

    Index blocksIn(double seconds) const { return std::llround(seconds / blockSeconds); }
    Range range() const { return {0, std::ssize(total)}; }
};

Levels measureLevels(const LazyAudio& audio, const Progress& progress)
{
    const Index length = shortTimeLength(audio.rate, windowSeconds);
    const Index blockSize = blockFrames * length / 4;
    const Index bands =
        std::ranges::count_if(edgesHz, [&](int hz) { return hz < 0.47 * audio.rate; }) - 1;
    const std::vector<float> none(audio.size() / blockSize);
    Levels levels{std::vector(bands, none), none, blockSize,
                  static_cast<double>(blockSize) / audio.rate};
    forEachPiece(levels.range(), 64, progress, [&](Range piece) {
        ShortTime transform(audio.rate, length);
        const auto binAt = [&](Index edge) {
            return static_cast<Index>(edgesHz[edge] / transform.binHz());
        };
        const Excerpt signal = audio.read(
            transform.samplesUnder({piece.begin * blockFrames, piece.end * blockFrames}), {});
        for (Index block = piece.begin; block < piece.end; ++block) {
            std::vector<float> power(binAt(bands));
            for (Index frame = 1; frame < blockFrames; frame += 2) {
                const auto bins = transform.analyse(signal, block * blockFrames + frame);
                for (std::size_t bin = 0; bin < power.size(); ++bin) {
                    power[bin] += powerOf(bins[bin]);
                }
            }
            levels.total[block] = powerToDb(sum(std::span(power).subspan(binAt(0))));
            for (Index band = 0; band < bands; ++band) {
                levels.valleys[band][block] = powerToDb(quantile(
                    std::span(power).subspan(binAt(band), binAt(band + 1) - binAt(band)), 0.3));
            }
        }
    });
    return levels;
}

float quantileOver(const std::vector<float>& values, Range blocks, double fraction)
{
    std::vector<float> part(values.begin() + blocks.begin, values.begin() + blocks.end);
    return quantile(part, fraction);
}

/// The low level of a band over some blocks, if it is that of steady noise.
std::optional<float> steadyLevel(const std::vector<float>& band, Range blocks)
{
    const float low = quantileOver(band, blocks, lowQuantile);
    return quantileOver(band, blocks, middleQuantile) - low < steadySpreadDb ? std::optional(low)
                                                                             : std::nullopt;
}

/// How far the noise of a band from `block` on stands above that before it; 0 if it makes no step.
float riseAt(const Levels& levels, const std::vector<float>& band, Index block)
{
    const auto within = [&](double seconds) {
        const Index other = block + levels.blocksIn(seconds);
        return Range{std::min(block, other), std::max(block, other)}.within(levels.range());
    };
    const float low = quantileOver(band, within(lastingSeconds), lowQuantile);
    const float overGap = low - quantileOver(band, within(-gapSeconds), 0.5);
    if (overGap < joinDb / 2) {
        return 0;
    }
    if ((overGap > gapDb && steadyLevel(band, within(lastingSeconds))) ||
        (overGap > endDb && low - quantileOver(band, {0, block}, 0.9) > endDb - joinDb)) {
        return overGap;
    }
    const std::optional<float> before = steadyLevel(band, within(-joinSeconds));
    const std::optional<float> after = steadyLevel(band, within(joinSeconds));
    const float rise = before && after ? std::min(*after, low) - *before : 0;
    return rise > joinDb && block > levels.blocksIn(leastSideSeconds) ? rise : 0;
}

/// The first block near `block` from which the noise is at its new level: the end of a fade.
Index settledFrom(const Levels& levels, Index block, const std::vector<float>& rises)
{
    const Index lasting = levels.blocksIn(lastingSeconds);
    const Range after = Range{block, block + lasting}.within(levels.range());
    std::vector<float> above(levels.total.size());
    for (std::size_t band = 0; band < rises.size(); ++band) {
        const std::vector<float>& level = levels.valleys[band];
        const float least = quantileOver(level, {after.begin + after.size() / 2, after.end}, 0.2) -
                            std::min(rises[band] / 2, 3.0F);
        for (std::size_t i = 0; i < above.size() && rises[band] > 0; ++i) {
            above[i] += level[i] - least;
        }
    }
    Index first = after.begin + after.size() / 2;
    while (first > 1 && first > block - lasting &&
           (above[first - 1] > 0 || above[first - 2] + above[first - 1] > 0)) {
        --first;
    }
    return first;
}

/// Whether the noise from `block` on is loud enough, beside the sound there, to be a groove's. In a
/// clean recording it is the singer's breath, and the quiet before it is the true floor.
bool hasSurfaceFrom(const Levels& levels, Index block)
{
    const Range after =
        Range{block, block + levels.blocksIn(lastingSeconds)}.within(levels.range());
    std::vector<float> lows;
    for (const std::vector<float>& band : levels.valleys | std::views::take(musicBands)) {
        lows.push_back(quantileOver(band, after, lowQuantile));
    }
    return quantile(lows, 0.5) > quantileOver(levels.total, after, 0.5) - faintestSurfaceDb;
}

/// The blocks at which the noise steps up.
std::vector<Index> stepsUp(const Levels& levels)
{
    std::vector<Index> steps;
    const Index last = levels.range().end - levels.blocksIn(leastSideSeconds);
    for (Index block = 2; block < last; ++block) {
        std::vector<float> rises(levels.valleys.size());
        std::ranges::transform(levels.valleys, rises.begin(),
                               [&](const auto& band) { return riseAt(levels, band, block); });
        const auto rising = std::ranges::count_if(rises, [](float rise) { return rise > 0; });
        if (rising >= std::min<Index>(3, (std::ssize(rises) + 1) / 2) &&
            hasSurfaceFrom(levels, block)) {
            steps.push_back(settledFrom(levels, block, rises));
            block = std::max(block, steps.back()) + levels.blocksIn(lastingSeconds);
        }
    }
    return steps;
}

Levels backwards(Levels levels)
{
    std::ranges::reverse(levels.total);
    std::ranges::for_each(levels.valleys, std::ranges::reverse);
    return levels;
}

} // namespace

std::vector<SampleRange> sidesOf(const LazyAudio& audio, const Progress& progress)
{
    const Levels levels = measureLevels(audio, progress);
    const Index count = levels.range().end;
    std::vector<Index> cuts = stepsUp(levels);
    for (const Index step : stepsUp(backwards(levels))) {
        cuts.push_back(count - step);
    }
    if (cuts.empty()) {
        return {audio.range()};
    }
    cuts.insert(cuts.end(), {0, count});
    std::ranges::sort(cuts);
    cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
    const Index parts = std::ssize(cuts) - 1;
    const auto level = [&](Index part, double fraction) {
        return part < 0 || part >= parts
                   ? floorDb
                   : quantileOver(levels.total, {cuts[part], cuts[part + 1]}, fraction);
    };
    std::vector<SampleRange> sides;
    for (Index part = 0; part < parts; ++part) {
        // Even a quiet side has music that is louder than its neighbour's noise.
        const bool silent =
            level(part, 0.8) < std::max(level(part - 1, 0.05), level(part + 1, 0.05)) - 1;
        const SampleRange span{cuts[part] * levels.blockSize,
                               part + 1 < parts ? cuts[part + 1] * levels.blockSize : audio.size()};
        if (!silent && span.size() >= audio.sampleAt(leastSideSeconds - 0.5)) {
            sides.push_back(span);
        }
    }
    return sides.empty() ? std::vector{audio.range()} : sides;
}

} // namespace recitar
