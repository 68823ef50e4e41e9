#include "analysis/repair/noise_floor.h"

#include "analysis/base/parallel.h"
#include "analysis/signal/short_time.h"

namespace recitar {
namespace {

constexpr double windowSeconds = 0.128;
constexpr double stretchSeconds = 4;
/// Windows overlap by half: ShortTime's frames are a quarter apart.
constexpr Index frameStep = 2;
constexpr Index framesPerMean = 3;
constexpr Index binsPerMean = 3;
constexpr double timeQuantile = 0.15;
constexpr double frequencyQuantile = 0.3;
constexpr double neighbourHz = 120;
constexpr double neighbourRatio = 0.04;
/// In pure noise, this quantile is noiseSpread times the low one. A higher quantile would take the
/// singer for dense music, and lower the floor under a sparse accompaniment.
constexpr double middleQuantile = 0.5;
constexpr float noiseSpread = 1.7F;
constexpr float spreadDiscount = 2.2F;
constexpr float widestSpread = 0.7F;
constexpr double spreadHz = 70;
/// A hump reaches this share of its frequency to either side.
constexpr double humpRatio = 0.25;
constexpr float highestHump = 3;
constexpr Index neighbourStretches = 3;
constexpr double stretchQuantile = 0.3;
constexpr float sideShare = 0.5F;
constexpr double backgroundHz = 200;
constexpr double backgroundQuantile = 0.01;
/// What the quantiles of the noise floor leave of the density of pure noise.
constexpr float quantileBias = 0.52F;
constexpr float leastDensity = NoiseFloor::leastDensity;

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

/// The quantile of each column. Without rows, `out` stays as it is.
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

/// The stretches among `rows` that are not digital silence.
Grid soundingOf(const Grid& own, Range rows)
{
    std::vector<Index> sounding;
    for (Index row = std::max<Index>(rows.begin, 0); row < std::min(rows.end, own.rows()); ++row) {
        if (std::ranges::max(own.row(row)) > 0) {
            sounding.push_back(row);
        }
    }
    Grid kept(std::ssize(sounding), own.columns());
    for (Index row = 0; row < kept.rows(); ++row) {
        std::ranges::copy(own.row(sounding[row]), kept.row(row).begin());
    }
    return kept;
}

/// A low quantile of each stretch and its neighbours. The hush before the needle drops and after
/// it lifts says nothing about the disc, so the result is never far below all of one side.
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

/// `read` gives `samples` without their clicks.
NoiseFloors floorsOf(const LazyAudio::Reader& read, std::span<const float> samples, int rate,
                     const Progress& progress)
{
    const Index length = std::ssize(samples);
    // Silence between phrases shows that there is no background; silence around the music does not.
    const auto sounds = [](float sample) { return sample != 0; };
    const SampleRange sounding{std::ranges::find_if(samples, sounds) - samples.begin(),
                               samples.rend() -
                                   std::find_if(samples.rbegin(), samples.rend(), sounds)};
    const Index window = shortTimeLength(rate, windowSeconds);
    const double seconds = static_cast<double>(std::max<Index>(length, 1)) / rate;
    const Index count = std::max<Index>(1, std::llround(seconds / stretchSeconds));
    const double columnHz = static_cast<double>(binsPerMean * rate) / static_cast<double>(window);
    Grid noise(count, (window / 2 + 1) / binsPerMean);
    Grid background = noise;
    forEachPiece({0, count}, 1, progress, [&](Range piece) {
        const SampleRange span =
            SampleRange{length * piece.begin / count, length * piece.end / count}.within(sounding);
        if (span.size() < std::min(4 * window, sounding.size() / 2)) {
            return;
        }
        ShortTime transform(rate, window);
        const Grid cells = cellPowers(read, span, transform);
        std::vector<float> low(noise.columns());
        columnQuantiles(cells, timeQuantile, low);
        valleysOf(low, columnHz, noise.row(piece.begin));
        columnQuantiles(cells, middleQuantile, low);
        discountMusic(low, columnHz, noise.row(piece.begin));
        levelHumps(noise.row(piece.begin));
        columnQuantiles(smoothedInFrequency(cells, backgroundHz / columnHz), backgroundQuantile,
                        background.row(piece.begin));
    });
    const double each = seconds / static_cast<double>(count);
    return {{acrossStretches(noise, progress.quiet()), each, columnHz},
            {acrossStretches(background, progress.quiet()), each, columnHz}};
}

} // namespace

NoiseFloors estimateNoiseFloors(const LazyAudio::Reader& read, const Audio& audio,
                                const std::vector<SampleRange>& sides, const Progress& progress)
{
    std::vector<NoiseFloor> noise;
    std::vector<NoiseFloor> background;
    const auto length = static_cast<double>(std::max<Index>(audio.size(), 1));
    for (const SampleRange side : sides) {
        NoiseFloors own =
            floorsOf(shifted(read, side.begin),
                     std::span(audio.samples).subspan(side.begin, side.size()), audio.rate,
                     progress.part(static_cast<double>(side.begin) / length,
                                   static_cast<double>(side.end) / length));
        noise.push_back(std::move(own.noise));
        background.push_back(std::move(own.background));
    }
    return {NoiseFloor::ofSides(noise, sides, audio.rate),
            NoiseFloor::ofSides(background, sides, audio.rate)};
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
