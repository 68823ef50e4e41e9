#include "analysis/finish/remaster/haze.h"

#include "analysis/signal/short_time.h"

namespace recitar::horn {
namespace {

constexpr double hazeWindowSeconds = 0.064;
constexpr Index medianBins = 15;
constexpr Index medianStride = 8;
/// The median must last for this many frames to either side.
constexpr Index lastingFrames = 2;
/// A cell with this many times the median loses half its amplitude.
constexpr float hazeOverMedian = 2.5F;
/// No record's edge lies higher, so all that is there is haze.
constexpr double highestHazeHz = 8000;

/// A row for each frame, and a column for every medianStride bins.
Grid mediansOf(const Grid& power, Index bins)
{
    Grid medians(power.rows(), bins / medianStride + 2);
    std::vector<float> around;
    for (Index row = 0; row < power.rows(); ++row) {
        for (Index column = 0; column < medians.columns(); ++column) {
            const Index centre = std::min(column * medianStride, power.columns() - 1);
            const Range near =
                Range{centre, centre + 1}.widened(medianBins).within({0, power.columns()});
            around.assign(power.row(row).begin() + near.begin, power.row(row).begin() + near.end);
            medians(row, column) = quantile(around, 0.5);
        }
    }
    return medians;
}

} // namespace

Excerpt hazeIn(const Excerpt& instruments, const Excerpt& remainder, int rate, SampleRange span)
{
    ShortTime transform(rate, shortTimeLength(rate, hazeWindowSeconds));
    const FrameRange frames = transform.framesOver(span).widened(lastingFrames);
    ComplexGrid cells = transform.analyse(instruments, frames);
    const Grid power = powerOf(cells);
    const Index bins =
        std::min<Index>(cells.columns(), std::llround(highestHazeHz / transform.binHz()));
    const Grid medians = mediansOf(powerOf(transform.analyse(remainder, frames)), bins);
    std::vector<float> haze(medians.columns());
    for (Index row = lastingFrames; row + lastingFrames < cells.rows(); ++row) {
        std::ranges::fill(haze, INFINITY);
        for (Index other = row - lastingFrames; other <= row + lastingFrames; ++other) {
            std::ranges::transform(haze, medians.row(other), haze.begin(),
                                   [](float least, float each) { return std::min(least, each); });
        }
        for (Index bin = 0; bin < bins; ++bin) {
            const float level =
                hazeOverMedian * std::lerp(haze[bin / medianStride], haze[bin / medianStride + 1],
                                           static_cast<float>(bin % medianStride) / medianStride);
            const float own = (power(row - 1, bin) + power(row, bin) + power(row + 1, bin)) / 3;
            cells(row, bin) *= level / (own + level + 1e-30F);
        }
    }
    return transform.synthesise(cells, frames.begin, span);
}

} // namespace recitar::horn
