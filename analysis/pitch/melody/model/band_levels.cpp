#include "analysis/pitch/melody/model/band_levels.h"

#include "analysis/base/parallel.h"
#include "analysis/pitch/melody/salience/chirps.h"
#include "analysis/signal/short_time.h"

namespace recitar {
namespace {

using network::quantised;
using network::quickLog;

constexpr double windowSeconds = 0.0256;
constexpr float lowestHz = 120;
constexpr float highestHz = 6400;
/// Long enough that a held vowel keeps its formants, and no longer than an example in training.
constexpr double averageSeconds = 8;
/// Wide enough that the average holds no single partial.
constexpr double averageBands = 2;
/// A band that is 60 dB below the strongest counts as empty.
constexpr float emptyShare = 1e-6F;
constexpr float tiny = 1e-24F;

float melOf(float hz)
{
    return std::log1p(hz / 700);
}

float melsPerBand()
{
    return (melOf(highestHz) - melOf(lowestHz)) / BandLevels::bandCount;
}

double edgeHz(double band)
{
    return 700 * std::expm1(melOf(lowestHz) + band * melsPerBand());
}

/// For each step and band, the mean power and the mean of its logarithm.
std::pair<Grid, Grid> measureBands(const Recording& recording, Index steps,
                                   const Progress& progress)
{
    const double rate = recording.voiceBand().rate;
    Grid power(steps, BandLevels::bandCount);
    Grid logPower(steps, BandLevels::bandCount, quickLog(tiny));
    forEachPiece({0, steps}, 1024, progress, [&](Range piece) {
        ShortTime transform(rate, shortTimeLength(rate, windowSeconds));
        std::vector<Index> edges;
        for (Index band = 0; band <= BandLevels::bandCount; ++band) {
            edges.push_back(
                std::min<Index>(std::llround(edgeHz(static_cast<double>(band)) / transform.binHz()),
                                transform.binCount()));
        }
        const auto centreOf = [&](Index step) {
            return std::llround(static_cast<double>(step) * searchStepSeconds * rate);
        };
        Excerpt under(SampleRange{0, 0}.widened(2 * transform.hop()));
        const Excerpt signal = recording.inVoiceBand(
            SampleRange{centreOf(piece.begin), centreOf(piece.end)}.widened(2 * transform.hop()));
        for (Index step = piece.begin; step < piece.end; ++step) {
            signal.read(under.start + centreOf(step), under.samples);
            const auto bins = transform.analyse(under, 0);
            for (Index band = 0; band < BandLevels::bandCount && edges[band] < edges.back();
                 ++band) {
                const Index end = std::max(edges[band + 1], edges[band] + 1);
                float total = 0;
                float logTotal = 0;
                for (Index bin = edges[band]; bin < end; ++bin) {
                    total += powerOf(bins[bin]);
                    logTotal += quickLog(powerOf(bins[bin]) + tiny);
                }
                power(step, band) = total / static_cast<float>(end - edges[band]);
                logPower(step, band) = logTotal / static_cast<float>(end - edges[band]);
            }
        }
    });
    return {std::move(power), std::move(logPower)};
}

} // namespace

float BandLevels::bandAt(float hz)
{
    return std::clamp<float>((melOf(hz) - melOf(lowestHz)) / melsPerBand() - 0.5F, 0,
                             bandCount - 1);
}

BandLevels::BandLevels(const Recording& recording, Index steps, const Progress& progress)
    : noise(steps, bandCount), features(steps, featureCount)
{
    const auto [power, logPower] = measureBands(recording, steps, progress);
    average = slowlySmoothedInTime(power, averageSeconds / searchStepSeconds);
    constexpr double noiseBinHz = 50;
    std::array<Index, bandCount> noiseBins{};
    for (Index band = 0; band < bandCount; ++band) {
        noiseBins[band] = std::llround(edgeHz(static_cast<double>(band) + 0.5) / noiseBinHz);
    }
    std::vector<float> empty(steps);
    forEachPiece({0, steps}, 1024, progress.quiet(), [&](Range piece) {
        const Grid floor =
            recording.noiseFloor().over(piece, searchStepSeconds, noiseBins.back() + 1, noiseBinHz);
        for (Index step = piece.begin; step < piece.end; ++step) {
            empty[step] = emptyShare * std::ranges::max(average.row(step)) + tiny;
            for (Index band = 0; band < bandCount; ++band) {
                average(step, band) = quickLog(average(step, band) + 10 * empty[step]);
                noise(step, band) =
                    quickLog(floor(step - piece.begin, noiseBins[band]) + empty[step]);
            }
        }
    });
    average = smoothedInFrequency(average, averageBands);
    for (Index step = 0; step < steps; ++step) {
        for (Index band = 0; band < bandCount; band += 2) {
            float overNoise = 0;
            float flatness = 0;
            for (const Index each : {band, band + 1}) {
                const float level = quickLog(power(step, each) + empty[step]);
                features(step, each) = quantised((level - average(step, each)) / 2 + 0.5F);
                overNoise += level - noise(step, each);
                flatness += std::max(logPower(step, each), quickLog(empty[step])) - level;
            }
            features(step, bandCount + band) = quantised(overNoise / 6 - 1);
            features(step, bandCount + band + 1) = quantised(flatness / 2 + 0.7F);
        }
    }
}

} // namespace recitar
