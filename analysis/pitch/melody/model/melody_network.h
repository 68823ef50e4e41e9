#pragma once

#include "analysis/pitch/melody/model/melody_features.h"
#include "analysis/signal/network/layers.h"

namespace recitar {

/// What the melody network says of each step.
struct MelodyJudgement {
    /// Given that a singer is at work, the log odds against silence that each peak is the voice,
    /// and in two columns that its pitch is none of them, and that it is unvoiced.
    Grid peaks;
    Grid pitchless;
    /// The log odds that a singer is at work here.
    std::vector<float> sung;
};

/// Judges each peak along its contour, then the leading line through ±1.6 s, then each peak again.
/// training/melody_network.py is its twin.
class MelodyNetwork {
public:
    explicit MelodyNetwork(const network::Weights& weights);
    /// With melody.weights of resources/models.
    static const MelodyNetwork& builtIn(int version);

    /// Reads all of `features` but the peaks themselves.
    MelodyJudgement judge(const MelodyFeatures& features, const Progress& progress = {}) const;

private:
    /// As if nothing lay beyond `steps`.
    MelodyJudgement judgeAlone(const MelodyFeatures& features, Range steps) const;

    network::Dense m_peakIn;
    std::vector<network::Block> m_early;
    network::Dense m_guess;
    network::Dense m_stepIn;
    std::vector<network::Block> m_time;
    network::Dense m_context;
    network::Dense m_relation;
    std::vector<network::Block> m_late;
    network::Dense m_peakOut;
    network::Dense m_pitchless;
    network::Dense m_embed;
    network::Dense m_sung;
};

} // namespace recitar
