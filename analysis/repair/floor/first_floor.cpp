#include "analysis/repair/floor/first_floor.h"

#include "analysis/base/parallel.h"

namespace recitar {
namespace {

constexpr double frequencyQuantile = 0.3;
constexpr double neighbourHz = 120;
constexpr double neighbourRatio = 0.04;
/// In pure noise, the middle quantile is this many times the low one.
constexpr float noiseSpread = 1.7F;
constexpr float spreadDiscount = 2.2F;
constexpr float widestSpread = 0.7F;
constexpr double spreadHz = 70;
/// A hump reaches this share of its frequency to either side.
constexpr double humpRatio = 0.25;
constexpr float highestHump = 3;
/// What the quantiles leave of the density of pure noise.
constexpr float quantileBias = 0.52F;
constexpr float leastDensity = NoiseFloor::leastDensity;

/// Takes held notes out of a spectrum.
void valleysOf(std::span<const float> spectrum, double columnHz, std::span<float> out)
{
    const Index count = std::ssize(spectrum);
    std::vector<float> near;
    for (Index column = 0; column < count;) {
        const auto wide = std::llround(
            std::max(neighbourHz / columnHz, neighbourRatio * static_cast<double>(column)));
        // Reaching equally far to both sides keeps the slope of rumble.
        const Index reach = std::min<Index>({wide, column, count - 1 - column});
        near.assign(&spectrum[column - reach], &spectrum[column + reach] + 1);
        const Index alike = std::min(1 + reach / 4, count - column);
        std::fill_n(&out[column], alike, quantile(near, frequencyQuantile) / quantileBias);
        column += alike;
    }
}

/// Dense music leaves no true gaps, and lifts even the low quantile. It shows in a wider spread of
/// levels than noise has, and the floor is lowered by as much.
void discountMusic(std::span<const float> middle, double columnHz, std::span<float> floor)
{
    std::vector<float> spread(floor.size());
    valleysOf(middle, columnHz, spread);
    for (std::size_t column = 0; column < floor.size(); ++column) {
        spread[column] = std::log((spread[column] + leastDensity) / (floor[column] + leastDensity) /
                                  noiseSpread);
    }
    spread = smoothed(spread, spreadHz / columnHz);
    for (std::size_t column = 0; column < floor.size(); ++column) {
        floor[column] *= std::exp(-spreadDiscount * std::clamp(spread[column], 0.0F, widestSpread));
    }
}

/// Takes out the humps that a long note with vibrato leaves, which fall away on both sides. The
/// edge of a band falls on one side only, and stays.
void levelHumps(std::span<float> floor)
{
    const std::vector<float> before(floor.begin(), floor.end());
    const Index count = std::ssize(before);
    for (Index column = 1; column + 1 < count; ++column) {
        const auto reach = static_cast<Index>(humpRatio * static_cast<double>(column));
        float below = before[column];
        float above = before[column];
        for (Index away = 0; away <= reach; away += 1 + reach / 16) {
            below = std::min(below, before[column - away]);
            above = std::min(above, before[std::min(column + away, count - 1)]);
        }
        floor[column] = std::min(floor[column], highestHump * std::max(below, above));
    }
}

} // namespace

Grid firstFloor(const SideLevels& levels, const Progress& progress)
{
    Grid noise(levels.low.rows(), levels.low.columns());
    forEachPiece({0, noise.rows()}, 1, progress, [&](Range piece) {
        const std::span<float> own = noise.row(piece.begin);
        valleysOf(levels.low.row(piece.begin), levels.columnHz, own);
        discountMusic(levels.middle.row(piece.begin), levels.columnHz, own);
        levelHumps(own);
    });
    return acrossStretches(noise, progress.quiet());
}

} // namespace recitar
