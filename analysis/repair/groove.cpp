#include "analysis/repair/groove.h"

#include "analysis/base/parallel.h"
#include "analysis/signal/math/kernels.h"
#include "analysis/signal/short_time.h"

namespace recitar {
namespace {

constexpr double windowSeconds = 0.064;
constexpr double topHz = 8000;
constexpr Index mostFrames = 900;
/// This quantile of the bins of noise is this share of their mean.
constexpr double valleyQuantile = 0.3;
constexpr float valleyShare = 0.357F;
constexpr double loudShare = 0.12;
constexpr double quietShare = 0.3;
/// The bands whose power is the loudness.
constexpr Index musicBands = 10;
/// Bounds for a worn groove: 4 dB, and 27 dB below the music. Breath is fainter, and has partials.
constexpr float leastRise = 0.9F;
constexpr float leastShare = -6.2F;
constexpr float mostPeaks = 1;
/// Where the noise floor lies more than 30 dB below a band, there is no groove to be worn.
constexpr float mostSwing = 7;
constexpr float tiny = 1e-24F;

/// A row for each frame, and a column for each band.
struct BandLevels {
    Grid valleys;
    Grid means;
    Grid floors;
};

BandLevels measureBands(const LazyAudio& audio, const NoiseFloor& floor,
                        const std::vector<SampleRange>& sides, const Progress& progress)
{
    const Index length = shortTimeLength(audio.rate, windowSeconds);
    const Index step = std::max(length / 2, audio.length / mostFrames);
    std::vector<Index> frames;
    for (const SampleRange side : sides) {
        for (Index at = side.begin + std::min(length, side.size()) / 2;
             frames.empty() || at + length / 2 <= side.end; at += step) {
            frames.push_back(at / (length / 4));
        }
    }
    const Grid none(std::ssize(frames),
                    static_cast<Index>(std::min(topHz, audio.rate / 2.0) / Groove::bandHz));
    BandLevels levels{none, none, none};
    forEachPiece({0, none.rows()}, 64, progress, [&](Range piece) {
        ShortTime transform(audio.rate, length);
        const auto binAt = [&](Index edge) {
            return std::llround(static_cast<double>(edge) * Groove::bandHz / transform.binHz());
        };
        for (Index row = piece.begin; row < piece.end; ++row) {
            const FrameRange frame{frames[row], frames[row] + 1};
            Grid power =
                powerOf(transform.analyse(audio.read(transform.samplesUnder(frame), {}), frame));
            for (Index band = 0; band < none.columns(); ++band) {
                const auto bins = power.row(0).subspan(binAt(band), binAt(band + 1) - binAt(band));
                levels.means(row, band) = sum(bins) / static_cast<float>(bins.size()) + tiny;
                levels.valleys(row, band) = quantile(bins, valleyQuantile) / valleyShare + tiny;
                levels.floors(row, band) =
                    floor.at(static_cast<double>(frame.begin) * transform.hopSeconds(),
                             (static_cast<double>(band) + 0.5) * Groove::bandHz);
            }
        }
    });
    return levels;
}

} // namespace

const GrooveBand& Groove::at(double hz) const
{
    return bands[std::min(static_cast<std::size_t>(hz / bandHz), bands.size() - 1)];
}

bool Groove::worn() const
{
    return std::ranges::count_if(bands, [](const GrooveBand& band) {
               return band.noteRise > leastRise && band.middleRise > leastRise / 3 &&
                      band.share > leastShare && band.peaks < mostPeaks && band.swing < mostSwing;
           }) >= 3;
}

Groove measureGroove(const LazyAudio& audio, const NoiseFloor& floor,
                     const std::vector<SampleRange>& sides, const Progress& progress)
{
    const BandLevels levels = measureBands(audio, floor, sides, progress);
    const Index frames = levels.means.rows();
    std::vector<std::pair<float, Index>> byLoudness;
    for (Index row = 0; row < frames; ++row) {
        const auto bands =
            levels.means.row(row).first(std::min(musicBands, levels.means.columns()));
        byLoudness.emplace_back(sum(bands) / musicBands, row);
    }
    std::ranges::sort(byLoudness);
    const auto count = [&](double share) {
        return std::max<Index>(1, std::llround(share * static_cast<double>(frames)));
    };
    const auto loud = std::span(byLoudness).last(count(loudShare));
    const auto quiet = std::span(byLoudness).first(count(quietShare));
    const auto logQuantile = [](std::span<const std::pair<float, Index>> rows, double fraction,
                                const auto& value) {
        std::vector<float> values;
        for (const auto& row : rows) {
            values.push_back(value(row.second));
        }
        return std::log(quantile(values, fraction));
    };
    // The same by the power of the partials alone.
    std::vector<std::pair<float, Index>> byNotes = byLoudness;
    for (auto& [power, row] : byNotes) {
        power -=
            2 * sum(levels.valleys.row(row).first(std::min(musicBands, levels.valleys.columns()))) /
            musicBands;
    }
    std::ranges::sort(byNotes);
    Groove groove;
    for (Index band = 0; band < levels.means.columns(); ++band) {
        const auto valley = [&](Index row) { return levels.valleys(row, band); };
        const auto overValley = [&](Index row) { return levels.means(row, band) / valley(row); };
        const auto overFloor = [&](Index row) {
            return levels.means(row, band) / levels.floors(row, band);
        };
        const float inLoud = logQuantile(loud, 0.5, valley);
        groove.bands.push_back(
            {.rise = inLoud - logQuantile(quiet, 0.5, valley),
             .middleRise = logQuantile(std::span(byLoudness).last(count(0.5)), 0.4, valley) -
                           logQuantile(quiet, 0.5, valley),
             .share = inLoud - std::log(loud[loud.size() / 2].first),
             .peaks = logQuantile(std::span(byLoudness).last(count(0.5)), 0.9, overValley),
             .swing = logQuantile(byLoudness, 0.97, overFloor),
             .noteRise = logQuantile(std::span(byNotes).last(count(loudShare)), 0.25, valley) -
                         logQuantile(quiet, 0.5, valley)});
    }
    return groove;
}

} // namespace recitar
