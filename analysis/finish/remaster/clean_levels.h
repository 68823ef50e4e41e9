#pragma once

#include "analysis/finish/remaster/tone.h"

// What a voice or the accompaniment was like, band by band, before the horn.
namespace recitar::horn {

/// Levels are predicted at every second frame of the track.
inline constexpr Index framesPerStep = 2;

/// The horn took most of an s, so the track seldom has it. This gives a frame of the track, but
/// unvoiced if it lies within 0.15 s of the singer and no person has silenced it.
PitchFrame withRoomForConsonants(const PitchTrack& track, Index frame);

/// The levels of one stem at some steps, in dB, with a row for each.
Grid levelsOfVoice(const Excerpt& voice, const PitchTrack& track, Range steps, int rate);
Grid levelsOfSound(const Excerpt& sound, Range steps, int rate);

/// The level that counts as silence. Nothing fainter is read or predicted.
double faintestDb(const Colour& colour);

/// What the network reads of some steps: the stem, the whole record, its noise and its colour, and
/// for a voice its `track`. A change to it needs new weights.
network::FeatureGrid stemFeatures(const Grid& levels, const PitchTrack* track, Range steps,
                                  const Recording& recording, const Colour& colour);

/// training/band.py has its twin.
class BandNetwork {
public:
    static constexpr Index featureCount = 4 * bandCount + 6;
    static constexpr std::array<Index, 6> dilations{1, 2, 4, 8, 1, 2};
    /// The steps to either side that a result depends on.
    static constexpr Index reach = 18;

    explicit BandNetwork(const network::Weights& weights);
    static const BandNetwork& builtIn();

    /// For each step and band, the level in tens of dB over faintestDb.
    Grid overFaintest(const network::FeatureGrid& ofSteps) const;

private:
    network::DilatedStack m_stack;
};

/// The prediction for one stem over a span, at the level that the record has from 400 Hz to 2 kHz.
class CleanLevels {
public:
    /// The samples and frames that it reads lie this far around the span.
    static constexpr double reachSeconds = 0.45;

    /// `track` is null for the accompaniment.
    CleanLevels(const Excerpt& stem, const PitchTrack* track, SampleRange span,
                const Recording& recording, const Colour& colour);

    /// Interpolated between the steps. What is as faint as silence is far lower still.
    BandLevels at(double seconds) const { return between(m_clean, seconds); }
    /// Those of the stem as it is.
    BandLevels recordedAt(double seconds) const { return between(m_recorded, seconds); }

    double silenceDb() const { return m_silenceDb; }

private:
    BandLevels between(const Grid& levels, double seconds) const;

    double m_silenceDb;

    Range m_steps;
    Grid m_recorded;
    Grid m_clean;
};

/// Those of a voice, as they must be for the tone's curve to make them what is predicted.
class CleanVoice : public VoiceLevels {
public:
    /// All must outlive it.
    CleanVoice(const CleanLevels& levels, const PitchTrack& track, const Tone& tone)
        : m_levels(levels), m_track(track), m_tone(tone)
    {
    }

    PitchFrame pitchAt(Index frame) const override { return withRoomForConsonants(m_track, frame); }
    Noise noise() const override { return {.breathShare = 0.45, .scatter = 0.04}; }
    std::optional<BandLevels> predict(const HarmonicFrame& harmonics, Index frame) const override;
    double wantedDb(const HarmonicFrame& harmonics, const BandLevels& predicted, Index place,
                    double hz) const override;

private:
    const CleanLevels& m_levels;
    const PitchTrack& m_track;
    const Tone& m_tone;
};

} // namespace recitar::horn
