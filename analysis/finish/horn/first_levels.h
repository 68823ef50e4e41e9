#pragma once

#include "analysis/finish/horn/extension.h"
#include "analysis/finish/horn/held_band.h"
#include "analysis/finish/horn/singing_model.h"

namespace recitar::horn {

/// The levels of horn.version 1, which is kept for the projects that name it. They are predicted
/// from the held bands of each frame alone, and a trace of the real harmonic counts too.
class FirstLevels : public VoiceLevels {
public:
    /// The track must outlive it.
    FirstLevels(const HeldBand& held, const PitchTrack& track)
        : m_held(held), m_predictor(held.bands), m_track(track)
    {
    }

    PitchFrame pitchAt(Index frame) const override { return frameOrSilence(m_track, frame); }
    Noise noise() const override { return {.breathShare = 0.25}; }
    std::optional<BandLevels> predict(const HarmonicFrame& harmonics, Index frame) const override;
    double wantedDb(const HarmonicFrame& harmonics, const BandLevels& predicted, Index place,
                    double hz) const override;

private:
    HeldBand m_held;
    BandPredictor m_predictor;
    const PitchTrack& m_track;
};

} // namespace recitar::horn
