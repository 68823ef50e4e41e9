#include "analysis/repair/floor/floor_network.h"

#include "analysis/base/parallel.h"
#include "analysis/signal/math/kernels.h"
#include "analysis/signal/network/model_files.h"

namespace recitar {
namespace {

using namespace network;

constexpr Index nearStretches = 4;
constexpr std::array<Index, 8> dilations{1, 2, 4, 8, 16, 32, 64, 1};
/// All bands above this are alike to the network.
constexpr double topHz = 6000;
/// The widths over which the reference is smoothed, to show its shape.
constexpr std::array shapeHz{70.0, 700.0};

/// The high quantile of noise is about 2.5 times the low one.
constexpr float leastNoiseSpread = 1.45F;
constexpr Index valleyColumns = 6;

float logOf(float density)
{
    return quickLog(density + NoiseFloor::leastDensity);
}

/// The logarithm of a quantile over some stretches, or over the `near` ones if those are silent.
std::vector<float> logQuantile(const Grid& levels, Range stretches, Range near, double fraction)
{
    Grid sounding = soundingOf(levels, stretches);
    if (sounding.rows() == 0) {
        sounding = soundingOf(levels, near);
    }
    std::vector<float> values(levels.columns());
    columnQuantiles(sounding, fraction, values);
    std::ranges::transform(values, values.begin(), logOf);
    return values;
}

/// A band whose level hardly varies holds a tone, for noise always varies. The network has met few
/// tones that never stop, so there the floor is held to the valleys beside the band.
void keepUnderTones(const SideLevels& levels, Index stretch, std::span<float> floor)
{
    const std::span<const float> low = levels.low.row(stretch);
    std::vector<float> beside;
    for (Index column = 0; column < std::ssize(floor); ++column) {
        if (levels.high(stretch, column) < leastNoiseSpread * low[column]) {
            const Range near =
                Range{column, column + 1}.widened(valleyColumns).within({0, std::ssize(floor)});
            beside.assign(low.begin() + near.begin, low.begin() + near.end);
            floor[column] = std::min(floor[column], 2 * quantile(beside, 0.3));
        }
    }
}

} // namespace

FloorFeatures::FloorFeatures(const SideLevels& levels, Index stretch)
{
    const Range own{stretch, stretch + 1};
    const Range near = own.widened(nearStretches);
    const Index sounding = soundingOf(levels.low, near).rows();
    if (sounding == 0) {
        return;
    }
    reference = logQuantile(levels.low, near, near, 0.5);
    ofColumns = FeatureGrid(std::ssize(reference), count);
    Index feature = 0;
    const auto write = [&](const auto& valueAt) {
        for (Index column = 0; column < ofColumns.rows(); ++column) {
            ofColumns(column, feature) = quantised(valueAt(column));
        }
        ++feature;
    };
    // Fine near the reference, where noise and steady music differ by little.
    const auto writeLevels = [&](const std::vector<float>& logs) {
        write([&](Index column) { return 1.5F * std::asinh(logs[column] - reference[column]); });
    };
    for (const Grid* kind : {&levels.lowest, &levels.low, &levels.middle, &levels.quiet}) {
        writeLevels(logQuantile(*kind, own, near, 0.5));
        writeLevels(logQuantile(*kind, near, near, 0));
        writeLevels(logQuantile(*kind, near, near, kind == &levels.low ? 0.25 : 0.4));
    }
    writeLevels(logQuantile(levels.high, own, near, 0.5));
    writeLevels(logQuantile(levels.high, near, near, 0.25));
    writeLevels(logQuantile(levels.mean, near, near, 0.75));
    writeLevels(logQuantile(levels.low, near, near, 0.85));
    writeLevels(logQuantile(levels.low, {near.begin, own.end}, near, 0));
    writeLevels(logQuantile(levels.low, {own.begin, near.end}, near, 0));
    for (const double hz : shapeHz) {
        writeLevels(smoothed(reference, hz / levels.columnHz));
    }
    const auto inMusic =
        std::min<Index>(ofColumns.rows(), std::llround(topHz / 2 / levels.columnHz));
    const std::vector<float> loud = logQuantile(levels.high, near, near, 0.75);
    const float level = sum(std::span(loud).first(inMusic)) / static_cast<float>(inMusic);
    write([&](Index column) { return std::max(reference[column] - level, -14.0F) / 3 + 1; });
    write([&](Index column) {
        return quickLog(static_cast<float>(
            std::min(static_cast<double>(column + 1) * levels.columnHz, topHz) / 1500));
    });
    write([&](Index) { return quickLog(static_cast<float>(sounding)) - 1; });
    write([&](Index) { return quickLog(static_cast<float>(levels.stretchSeconds / 4)); });
}

FloorNetwork::FloorNetwork(const Weights& weights) : m_stack(weights, dilations) {}

const FloorNetwork& FloorNetwork::builtIn(int version)
{
    return networkOf<FloorNetwork>("floor.weights", version);
}

Grid FloorNetwork::overReference(const FeatureGrid& ofColumns) const
{
    return m_stack(dequantised(ofColumns, {0, ofColumns.rows()}));
}

Grid FloorNetwork::floorOf(const SideLevels& levels, const Progress& progress) const
{
    Grid density(levels.low.rows(), levels.low.columns());
    forEachPiece({0, density.rows()}, 1, progress, [&](Range piece) {
        const FloorFeatures features(levels, piece.begin);
        if (features.reference.empty()) {
            return;
        }
        const Grid over = overReference(features.ofColumns);
        for (Index column = 0; column < density.columns(); ++column) {
            density(piece.begin, column) = std::exp(features.reference[column] + over[column]);
        }
        keepUnderTones(levels, piece.begin, density.row(piece.begin));
    });
    return density;
}

} // namespace recitar
