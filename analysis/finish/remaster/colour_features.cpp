#include "analysis/base/parallel.h"
#include "analysis/finish/remaster/colour.h"
#include "analysis/repair/recording.h"
#include "analysis/signal/math/kernels.h"
#include "analysis/signal/short_time.h"

#include <numeric>

namespace recitar::horn {
namespace {

constexpr double colourWindowSeconds = 0.064;
/// Of a longer side, so many frames are taken evenly.
constexpr Index mostColourFrames = 3000;
/// A second and a half. One short note says nothing of a horn.
constexpr Index leastColourFrames = 47;
constexpr Range fineCore{14, 28};
/// Frames further under the loud ones are the hush around a side, or the rests of a clean one.
constexpr float hushShare = 1e-5F;
/// Deeper levels are all alike.
constexpr float faintestShare = 1e-8F;
/// Partials are held against the mean of so much to either side.
constexpr double contrastHz = 80;

/// Each grid has a row for each frame, and a column for each band.
struct BandFrames {
    Grid density;
    Grid floor;
    /// The mean of the bins over the geometric mean around each, weighted by their power.
    Grid contrast;
};

void measureFrame(std::span<const std::complex<float>> bins, double binHz, Index row,
                  BandFrames& frames)
{
    const Index count =
        std::min<Index>(std::ssize(bins), std::llround(fineBandHz(fineBandCount) / binHz) + 2);
    std::vector<float> power(count);
    std::vector<float> logs(count);
    for (Index bin = 0; bin < count; ++bin) {
        power[bin] = powerOf(bins[bin]);
        logs[bin] = network::quickLog(power[bin] + NoiseFloor::leastDensity);
    }
    std::vector<float> weighted = smoothed(logs, contrastHz / binHz);
    for (Index bin = 0; bin < count; ++bin) {
        weighted[bin] = power[bin] * (logs[bin] - weighted[bin]);
    }
    for (Index band = 0; band < fineBandCount; ++band) {
        const double from = fineBandHz(static_cast<double>(band));
        const double to = fineBandHz(static_cast<double>(band + 1));
        const float density = frames.density(row, band) = meanBetween(power, binHz, from, to);
        frames.contrast(row, band) =
            meanBetween(weighted, binHz, from, to) / (density + NoiseFloor::leastDensity);
    }
}

BandFrames bandFramesOf(const Recording& recording, const Progress& progress)
{
    const Index length = shortTimeLength(recording.rate(), colourWindowSeconds);
    const Index all = recording.recorded().size() / (length / 4);
    const Index taken = std::min(all / 2, mostColourFrames);
    const Grid empty(taken, fineBandCount);
    BandFrames frames{empty, empty, empty};
    forEachPiece({0, taken}, 200, progress, [&](Range rows) {
        ShortTime transform(recording.rate(), length);
        for (Index row = rows.begin; row < rows.end; ++row) {
            const Index frame = row * all / taken;
            const Excerpt sound = recording.cleaned(transform.samplesUnder({frame, frame + 1}));
            measureFrame(transform.analyse(sound, frame), transform.binHz(), row, frames);
            for (Index band = 0; band < fineBandCount; ++band) {
                const double hz = fineBandHz(static_cast<double>(band) + 0.5);
                frames.floor(row, band) =
                    2 * hz < recording.rate()
                        ? recording.noiseFloor().at(
                              static_cast<double>(frame) * transform.hopSeconds(), hz)
                        : 0;
            }
        }
    });
    return frames;
}

float meanOf(std::span<const float> values)
{
    return sum(values) / static_cast<float>(values.size());
}

/// The slope of the line that best gives `y` from `x`, and their correlation.
std::pair<float, float> dependence(std::span<const float> x, std::span<const float> y)
{
    const float meanX = meanOf(x);
    const float meanY = meanOf(y);
    float xx = 1e-3F;
    float yy = 1e-3F;
    float xy = 0;
    for (std::size_t i = 0; i < x.size(); ++i) {
        xx += (x[i] - meanX) * (x[i] - meanX);
        yy += (y[i] - meanY) * (y[i] - meanY);
        xy += (x[i] - meanX) * (y[i] - meanY);
    }
    return {xy / xx, xy / std::sqrt(xx * yy)};
}

} // namespace

ColourFeatures::ColourFeatures(const Recording& recording, const Progress& progress)
{
    const BandFrames frames = bandFramesOf(recording, progress);
    std::vector<float> core(frames.density.rows());
    for (Index row = 0; row < std::ssize(core); ++row) {
        core[row] = meanOf(frames.density.row(row).subspan(fineCore.begin, fineCore.size()));
    }
    // The sounding frames, from the softest to the loudest.
    std::vector<Index> rows(core.size());
    std::iota(rows.begin(), rows.end(), 0);
    std::ranges::stable_sort(rows, {}, [&](Index row) { return core[row]; });
    loudDensity = rows.empty() ? 0 : core[rows[rows.size() * 9 / 10]];
    std::erase_if(rows, [&](Index row) { return !(core[row] > hushShare * loudDensity); });
    if (std::ssize(rows) < leastColourFrames || !(loudDensity > NoiseFloor::leastDensity)) {
        return;
    }

    // In steps of 10 dB, with the loud passages at 3.
    const auto levelOf = [&](float density) {
        return 3 + std::log10(density / loudDensity + faintestShare);
    };
    const auto columnOf = [&](const auto& valueAt) {
        std::vector<float> values(rows.size());
        std::ranges::transform(rows, values.begin(), valueAt);
        return values;
    };
    const std::size_t quarter = rows.size() / 4;
    const std::vector<float> loudness = columnOf([&](Index row) { return levelOf(core[row]); });
    ofBands = network::FeatureGrid(fineBandCount, count);
    for (Index band = 0; band < fineBandCount; ++band) {
        const auto of = [&](const Grid& grid) {
            return columnOf([&](Index row) { return grid(row, band); });
        };
        std::vector<float> floors = of(frames.floor);
        const float floor = quantile(floors, 0.5);
        const float mean = meanOf(of(frames.density));
        musicDensity.at(band) = std::max(mean - floor, 0.0F);
        const std::vector<float> contrasts = of(frames.contrast);
        std::vector<float> levels =
            columnOf([&](Index row) { return levelOf(frames.density(row, band)); });
        const auto [slope, correlation] =
            dependence(std::span(loudness).last(2 * quarter), std::span(levels).last(2 * quarter));
        const float soft = meanOf(std::span(levels).first(quarter));
        const float loud = meanOf(std::span(levels).last(quarter));
        const float overall = dependence(loudness, levels).second;
        const float median = quantile(levels, 0.5);
        const auto overMedian = [&](double fraction) {
            return 2 * (quantile(levels, fraction) - median);
        };
        const std::array<float, count> values{levelOf(floor),
                                              levelOf(mean),
                                              levelOf(musicDensity.at(band) + floor / 30),
                                              soft,
                                              loud,
                                              median,
                                              overMedian(0.05),
                                              overMedian(0.25),
                                              overMedian(0.75),
                                              overMedian(0.9),
                                              overMedian(0.98),
                                              std::asinh(3 * (median - levelOf(floor))),
                                              std::asinh(3 * (loud - levelOf(floor))),
                                              slope,
                                              2 * correlation,
                                              2 * overall,
                                              meanOf(std::span(contrasts).first(2 * quarter)) - 1,
                                              meanOf(std::span(contrasts).last(2 * quarter)) - 1};
        std::ranges::transform(values, ofBands.row(band).begin(), network::quantised);
    }
}

} // namespace recitar::horn
