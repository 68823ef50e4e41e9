#include "analysis/repair/bursts/crack_odds.h"

#include "analysis/signal/network/model_files.h"

namespace recitar {
namespace {

/// The folder of resources/models that has the weights of repair.version 2.
constexpr int weightsVersion = 2;
constexpr Index featureCount = 25;
/// A burst that leaves the sound this much richer may be a plosive, and is never surely damage.
constexpr float attackDb = 5;

/// Those of repair.version 1, which is kept for the projects that name it.
float firstOddsOf(const Burst& burst)
{
    const auto upTo20 = [](float db) { return std::min(db, 20.0F); };
    const auto milliseconds = static_cast<float>(1000 * burst.seconds());
    return 0.33F * (upTo20(burst.low) + upTo20(burst.high)) - 0.2F * upTo20(burst.middle) -
           0.22F * std::min(milliseconds, 30.0F) - 0.6F * std::max(burst.aftermath, 0.0F) +
           0.1F * std::min(burst.size + 5, 0.0F) -
           0.05F * std::max(milliseconds - 6, 0.0F) * std::max(burst.decay - 5, 0.0F);
}

} // namespace

Grid featuresOf(std::span<const Burst> bursts)
{
    Grid features(std::ssize(bursts), featureCount);
    for (Index row = 0; const Burst& burst : bursts) {
        float* next = features.row(row++).data();
        const auto writeDb = [&](float db) {
            *next++ = std::asinh(std::clamp(db, -50.0F, 50.0F) / 6);
        };
        for (const float db : {burst.decay, burst.aftermath, burst.low, burst.middle, burst.high,
                               burst.size + 10, burst.quiet + 20}) {
            writeDb(db);
        }
        std::ranges::for_each(burst.course, writeDb);
        for (const double seconds : {burst.seconds(), burst.coreSeconds}) {
            *next++ = static_cast<float>(std::log(0.1 + seconds / 0.007));
        }
    }
    return features;
}

CrackNetwork::CrackNetwork(const network::Weights& weights)
    : m_first(weights.layer("first")), m_block(weights, "block"), m_last(weights.layer("last"))
{
}

const CrackNetwork& CrackNetwork::builtIn()
{
    return network::networkOf<CrackNetwork>("cracks.weights", weightsVersion);
}

Grid CrackNetwork::logOdds(const Grid& features) const
{
    Grid values = m_first(features);
    m_block.apply(values, network::ownRows(values.rows()));
    return m_last(values);
}

void weighBursts(std::span<Burst> bursts, int repairVersion)
{
    const Grid odds = repairVersion > 1 && !bursts.empty()
                          ? CrackNetwork::builtIn().logOdds(featuresOf(bursts))
                          : Grid();
    for (Index row = 0; Burst & burst : bursts) {
        burst.odds = repairVersion == 1
                         ? firstOddsOf(burst)
                         : std::min(odds[row++], burst.aftermath > attackDb ? 0 : INFINITY);
    }
}

} // namespace recitar
