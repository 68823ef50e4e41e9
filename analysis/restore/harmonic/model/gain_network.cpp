#include "analysis/restore/harmonic/model/gain_network.h"

#include "analysis/signal/network/model_files.h"

namespace recitar {

using namespace network;

GainNetwork::GainNetwork(const Weights& weights)
    : m_network(weights, {{1, 1}, {1, 3}, {0, 9}, {2, 2}})
{
}

const GainNetwork& GainNetwork::builtIn(int version)
{
    return network::networkOf<GainNetwork>("harmonic.weights", version);
}

Grid GainNetwork::gains(const GainFeatures& features) const
{
    Grid gains = m_network.logOdds(features);
    applyLogistic(gains);
    for (Index cell = 0; cell < gains.rows(); ++cell) {
        gains(cell, 0) *= 2;
    }
    return gains;
}

void applyLearnedGains(const Recording& recording, const PitchTrack& track, VoiceCells& cells,
                       ShortTime& low)
{
    const GainFeatures features = measureCells(recording, track, cells, low);
    const Grid gains = GainNetwork::builtIn(recording.modelsVersion()).gains(features);
    const Index bins = features.patches * GainFeatures::patchBins;
    for (Index first = 0; first < gains.rows(); first += bins) {
        const Index row = GainNetwork::contextFrames + first / bins;
        for (Index bin = 0; bin < bins; ++bin) {
            cells.voice(row, bin) =
                gains(first + bin, 0) * cells.harmonics(row, bin) +
                cells.sings[row] * gains(first + bin, 1) * cells.residual(row, bin);
        }
    }
}

} // namespace recitar
