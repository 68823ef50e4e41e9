#pragma once

#include "analysis/restore/harmonic/model/gain_features.h"

namespace recitar {

/// Gives each cell a gain for its harmonics and one for its residual, from the cells within four
/// frames and 2.5 kHz of it. training/cell_network.py is its twin.
class GainNetwork {
public:
    /// The frames at either end that only serve the others.
    static constexpr Index contextFrames = 4;

    explicit GainNetwork(const network::Weights& weights);
    /// With harmonic.weights of resources/models.
    static const GainNetwork& builtIn(int version);

    /// A row for each cell of the frames between those: the two gains.
    Grid gains(const GainFeatures& features) const;

private:
    network::CellNetwork m_network;
};

/// Makes cells.voice anew with the built-in network's gains, within its band. A rest stays silent.
void applyLearnedGains(const Recording& recording, const PitchTrack& track, VoiceCells& cells,
                       ShortTime& low);

} // namespace recitar
