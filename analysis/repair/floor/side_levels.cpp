#include "analysis/repair/floor/side_levels.h"

#include "analysis/base/parallel.h"
#include "analysis/signal/math/kernels.h"
#include "analysis/signal/network/features.h"
#include "analysis/signal/short_time.h"

namespace recitar {
namespace {

/// How many samples are zero at the start, or at the end.
Index silenceOf(const LazyAudio& audio, bool atEnd)
{
    constexpr Index step = 1 << 14;
    for (Index done = 0; done < audio.length; done += step) {
        const Index first = atEnd ? audio.length - done - step : done;
        std::vector<float> part =
            audio.read(audio.range().within({first, first + step}), {}).samples;
        if (atEnd) {
            std::ranges::reverse(part);
        }
        if (const auto sound = std::ranges::find_if(part, [](float sample) { return sample != 0; });
            sound != part.end()) {
            return done + (sound - part.begin());
        }
    }
    return audio.length;
}

constexpr double windowSeconds = 0.128;
constexpr double stretchSeconds = 4;
/// Windows overlap by half: ShortTime's frames are a quarter apart.
constexpr Index frameStep = 2;
constexpr Index framesPerMean = 3;
constexpr Index binsPerMean = 3;
constexpr Index neighbourStretches = 3;
constexpr double stretchQuantile = 0.3;
constexpr float sideShare = 0.5F;
constexpr double broadHz = 200;
constexpr double broadQuantile = 0.01;
/// A pause is a moment that is quiet in this band. So many of them are averaged.
constexpr double musicFromHz = 150;
constexpr double musicToHz = 3500;
constexpr Index quietRows = 3;
/// In the mean, no cell counts for more than this many times the high quantile.
constexpr float mostOverHigh = 2.5F;

/// Mean power of small cells of time and frequency. Rows of digital silence are left out.
Grid cellPowers(const LazyAudio::Reader& read, SampleRange span, ShortTime& transform)
{
    const Index first = ceilDivide(span.begin, transform.hop()) + 2;
    const Index last = std::max(first, floorDivide(span.end, transform.hop()) - 2);
    const Index frames = (last - first) / frameStep + 1;
    const Index perRow = std::min(frames, framesPerMean);
    const Excerpt signal = read(transform.samplesUnder({first, last + 1}), {});
    Grid cells(frames / perRow, transform.binCount() / binsPerMean);
    const float share = 1.0F / static_cast<float>(perRow * binsPerMean);
    Index kept = 0;
    for (Index row = 0; row < cells.rows(); ++row) {
        for (Index frame = row * perRow; frame < (row + 1) * perRow; ++frame) {
            const auto bins = transform.analyse(signal, first + frame * frameStep);
            for (Index column = 0; column < cells.columns(); ++column) {
                for (Index j = 0; j < binsPerMean; ++j) {
                    cells(kept, column) += share * powerOf(bins[column * binsPerMean + j]);
                }
            }
        }
        kept += std::ranges::any_of(cells.row(kept), [](float power) { return power > 0; }) ? 1 : 0;
    }
    Grid sounding(kept, cells.columns());
    std::copy_n(&cells[0], sounding.size(), kept > 0 ? &sounding[0] : nullptr);
    return sounding;
}

void measureQuietMoments(const Grid& cells, double columnHz, std::span<float> out)
{
    const Range music =
        Range{std::llround(musicFromHz / columnHz), std::llround(musicToHz / columnHz)}.within(
            {0, cells.columns()});
    std::vector<std::pair<float, Index>> byLevel;
    for (Index row = 0; row < cells.rows(); ++row) {
        float level = 0;
        for (Index column = music.begin; column < music.end; ++column) {
            level += network::quickLog(cells(row, column) + NoiseFloor::leastDensity);
        }
        byLevel.emplace_back(level, row);
    }
    std::ranges::sort(byLevel);
    byLevel.resize(std::min(quietRows, cells.rows()));
    for (const auto& [level, row] : byLevel) {
        addScaled(out, cells.row(row).data(), 1 / static_cast<float>(byLevel.size()));
    }
}

void measureStretch(const Grid& cells, Index stretch, SideLevels& levels)
{
    std::vector<float> own(cells.rows());
    for (Index column = 0; column < cells.columns(); ++column) {
        for (Index row = 0; row < cells.rows(); ++row) {
            own[row] = cells(row, column);
        }
        levels.lowest(stretch, column) = std::ranges::min(own);
        levels.low(stretch, column) = quantile(own, 0.15);
        levels.middle(stretch, column) = quantile(own, 0.5);
        const float high = levels.high(stretch, column) = quantile(own, 0.85);
        for (const float power : own) {
            levels.mean(stretch, column) +=
                std::min(power, mostOverHigh * high) / static_cast<float>(own.size());
        }
    }
    measureQuietMoments(cells, levels.columnHz, levels.quiet.row(stretch));
    columnQuantiles(smoothedInFrequency(cells, broadHz / levels.columnHz), broadQuantile,
                    levels.broad.row(stretch));
}

} // namespace

void columnQuantiles(const Grid& values, double fraction, std::span<float> out)
{
    std::vector<float> column(values.rows());
    for (Index c = 0; c < values.columns() && values.rows() > 0; ++c) {
        for (Index row = 0; row < values.rows(); ++row) {
            column[row] = values(row, c);
        }
        out[c] = quantile(column, fraction);
    }
}

Grid soundingOf(const Grid& levels, Range rows)
{
    std::vector<Index> sounding;
    for (Index row = std::max<Index>(rows.begin, 0); row < std::min(rows.end, levels.rows());
         ++row) {
        if (std::ranges::max(levels.row(row)) > 0) {
            sounding.push_back(row);
        }
    }
    Grid kept(std::ssize(sounding), levels.columns());
    for (Index row = 0; row < kept.rows(); ++row) {
        std::ranges::copy(levels.row(sounding[row]), kept.row(row).begin());
    }
    return kept;
}

Grid acrossStretches(const Grid& own, const Progress& progress)
{
    Grid density(own.rows(), own.columns());
    forEachPiece({0, own.rows()}, 1, progress, [&](Range piece) {
        const std::span<float> out = density.row(piece.begin);
        const Grid near = soundingOf(own, piece.widened(neighbourStretches));
        columnQuantiles(near, stretchQuantile, out);
        std::vector<float> least(out.size());
        for (const Range side : {Range{piece.begin - neighbourStretches, piece.end},
                                 Range{piece.begin, piece.end + neighbourStretches}}) {
            if (const Grid rows = soundingOf(own, side); rows.rows() == side.size()) {
                columnQuantiles(rows, 0, least);
                std::ranges::transform(out, least, out.begin(), [](float usual, float lowest) {
                    return std::max(usual, sideShare * lowest);
                });
            }
        }
    });
    return smoothedInFrequency(density, 1);
}

SideLevels measureSide(const LazyAudio::Reader& read, const LazyAudio& recorded,
                       const Progress& progress)
{
    const Index length = recorded.length;
    const int rate = recorded.rate;
    // Silence between phrases shows that there is no background; silence around the music does not.
    const SampleRange sounding{silenceOf(recorded, false), length - silenceOf(recorded, true)};
    const Index window = shortTimeLength(rate, windowSeconds);
    const double seconds = static_cast<double>(std::max<Index>(length, 1)) / rate;
    const Index count = std::max<Index>(1, std::llround(seconds / stretchSeconds));
    const Grid none(count, (window / 2 + 1) / binsPerMean);
    SideLevels levels{none,
                      none,
                      none,
                      none,
                      none,
                      none,
                      none,
                      seconds / static_cast<double>(count),
                      static_cast<double>(binsPerMean * rate) / static_cast<double>(window)};
    forEachPiece({0, count}, 1, progress, [&](Range piece) {
        const SampleRange span =
            SampleRange{length * piece.begin / count, length * piece.end / count}.within(sounding);
        if (span.size() < std::min(4 * window, sounding.size() / 2)) {
            return;
        }
        ShortTime transform(rate, window);
        if (const Grid cells = cellPowers(read, span, transform); cells.rows() > 0) {
            measureStretch(cells, piece.begin, levels);
        }
    });
    return levels;
}

NoiseFloor measureNoise(const LazyAudio::Reader& read, SampleRange span, int rate)
{
    ShortTime transform(rate, shortTimeLength(rate, windowSeconds));
    Grid density(1, transform.binCount() / binsPerMean);
    const auto pieceSize = static_cast<Index>(stretchSeconds * rate);
    Index rows = 0;
    for (Index begin = span.begin; begin == span.begin || begin + rate < span.end;
         begin += pieceSize) {
        const Grid cells =
            cellPowers(read, Range{begin, begin + pieceSize}.within(span), transform);
        for (Index cell = 0; cell < cells.size(); ++cell) {
            density[cell % cells.columns()] += cells[cell];
        }
        rows += cells.rows();
    }
    for (float& value : density.row(0)) {
        value /= static_cast<float>(std::max<Index>(rows, 1));
    }
    return {smoothedInFrequency(density, 1), 1, binsPerMean * transform.binHz()};
}

} // namespace recitar
