#pragma once

#include "analysis/repair/floor/side_levels.h"
#include "analysis/signal/network/features.h"
#include "analysis/signal/network/layers.h"

namespace recitar {

/// What the network reads of one stretch: its levels, and those of the four stretches on each side.
/// A change to it needs new weights.
struct FloorFeatures {
    static constexpr Index count = 24;

    /// Empty if all those stretches are digital silence.
    FloorFeatures(const SideLevels& levels, Index stretch);

    /// For each column, the logarithm of its usual low level. Levels are given against this, so
    /// the gain of a transfer does not show.
    std::vector<float> reference;
    network::FeatureGrid ofColumns; ///< A row for each column.
};

/// Tells the noise in a spectrum from the music that never leaves it, by how each band varies and
/// by the bands within 3 kHz of it. training/floor.py has its twin.
class FloorNetwork {
public:
    explicit FloorNetwork(const network::Weights& weights);
    /// With floor.weights of resources/models.
    static const FloorNetwork& builtIn(int version);

    /// For each column, the logarithm of the noise's density over the reference.
    Grid overReference(const network::FeatureGrid& ofColumns) const;
    /// The mean density of the noise, with a row for each stretch.
    Grid floorOf(const SideLevels& levels, const Progress& progress) const;

private:
    network::DilatedStack m_stack;
};

} // namespace recitar
