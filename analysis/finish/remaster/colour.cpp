#include "analysis/finish/remaster/colour.h"

#include "analysis/repair/recording.h"
#include "analysis/signal/network/model_files.h"
#include "analysis/track/wow/drift.h"

namespace recitar::horn {
namespace {

constexpr std::array<Index, 8> colourDilations{1, 2, 4, 8, 16, 9, 3, 1};
/// 400 Hz to 2 kHz, which every record holds.
constexpr Range alwaysHeld{14, 28};

/// Where the log odds that a band holds music first fall through 0, going outwards from `band`.
std::optional<double> edgeFrom(const Grid& judged, Index band, Index step)
{
    for (; band + step >= 0 && band + step < fineBandCount; band += step) {
        const float inner = std::max(judged(band, 1), 0.0F);
        if (const float outer = judged(band + step, 1); outer < 0) {
            return fineBandHz(static_cast<double>(band) + 0.5 +
                              static_cast<double>(step) * inner / (inner - outer));
        }
    }
    return std::nullopt;
}

/// The log odds from which a side counts as a horn's. Few of those are free of noise, and a dull or
/// high sound can be like one. But hardly any music is cut off at both ends as a horn cuts it.
float leastOdds(const Edges& edges, bool surfaceNoise)
{
    const bool narrow = edges.lowHz > 120 && edges.highHz < 4500;
    return narrow ? -4.0F : surfaceNoise ? 0.0F : 7.0F;
}

/// Whether the music stops dead between 3.5 and 6.4 kHz, as in a file that has had a low rate.
bool endsAtAWall(const FineLevels& density)
{
    return density.at(32) > 1e4F * std::max(density.at(38), density.at(39));
}

} // namespace

double fineBandHz(double place)
{
    return std::min(1000 * std::exp2((place - 22) / 6), 7600.0);
}

double fineLevelAt(const FineLevels& levels, double hz)
{
    const double place =
        std::clamp(6 * std::log2(std::max(hz, 1.0) / 1000) + 21.5, 0.0, fineBandCount - 1.0);
    const Index below = std::min(static_cast<Index>(place), fineBandCount - 2);
    return std::lerp(levels.at(below), levels.at(below + 1), place - static_cast<double>(below));
}

float meanBetween(std::span<const float> bins, double binHz, double fromHz, double toHz)
{
    const double from = fromHz / binHz + 0.5;
    const double to = toHz / binHz + 0.5;
    double total = 0;
    for (auto bin = static_cast<Index>(from); bin < std::ssize(bins); ++bin) {
        const auto start = static_cast<double>(bin);
        if (start >= to) {
            break;
        }
        total += bins[bin] * (std::min(start + 1, to) - std::max(start, from));
    }
    return static_cast<float>(total / (to - from));
}

ColourNetwork::ColourNetwork(const network::Weights& weights) : m_stack(weights, colourDilations) {}

const ColourNetwork& ColourNetwork::builtIn()
{
    return network::networkOf<ColourNetwork>("colour.weights", 2);
}

Grid ColourNetwork::judge(const network::FeatureGrid& ofBands) const
{
    // Each band is also told which it is.
    const Grid features = network::dequantised(ofBands, {0, fineBandCount});
    Grid input(fineBandCount, features.columns() + fineBandCount);
    for (Index band = 0; band < fineBandCount; ++band) {
        std::ranges::copy(features.row(band), input.row(band).begin());
        input(band, features.columns() + band) = 1;
    }
    return m_stack(input);
}

Colour measureColour(const Recording& recording, const Progress& progress)
{
    const ColourFeatures features(recording, progress.part(0, 0.5));
    Colour colour{.musicDensity = features.musicDensity, .loudDensity = features.loudDensity};
    if (features.ofBands.rows() == 0) {
        return colour;
    }
    const Grid judged = ColourNetwork::builtIn().judge(features.ofBands);
    float votes = 0;
    for (Index band = 0; band < fineBandCount; ++band) {
        votes += judged(band, 2);
    }
    // No horn's record goes on beyond the last band.
    const Edges edges{edgeFrom(judged, alwaysHeld.begin, -1).value_or(0),
                      edgeFrom(judged, alwaysHeld.end - 1, 1).value_or(fineBandHz(fineBandCount))};
    colour.metHorn = votes / fineBandCount > leastOdds(edges, recording.findings().surfaceNoise) ||
                     endsAtAWall(features.musicDensity);
    if (colour.metHorn) {
        colour.edges = edges;
        for (Index band = 0; band < fineBandCount; ++band) {
            colour.responseDb.at(band) = 10 * judged(band, 0);
        }
    }
    const HeldPartials held =
        findHeldPartials(recording.recorded(), partialWindowSeconds, progress.part(0.5, 1));
    colour.tuningCents = tuningOf(held, 440).value_or(Tuning()).cents;
    return colour;
}

} // namespace recitar::horn
