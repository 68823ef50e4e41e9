#pragma once

#include "analysis/repair/bursts/burst_finder.h"
#include "analysis/signal/network/layers.h"

namespace recitar {

/// What the network reads, with a row for each burst. A change to it needs new weights.
Grid featuresOf(std::span<const Burst> bursts);

/// Tells cracks and thumps from drums, claps and consonants. training/cracks.py has its twin.
class CrackNetwork {
public:
    explicit CrackNetwork(const network::Weights& weights);
    /// With cracks.weights of resources/models.
    static const CrackNetwork& builtIn();

    Grid logOdds(const Grid& features) const;

private:
    network::Dense m_first;
    network::Block m_block;
    network::Dense m_last;
};

/// Gives each burst its odds.
void weighBursts(std::span<Burst> bursts, int repairVersion);

} // namespace recitar
