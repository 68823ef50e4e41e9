#pragma once

#include "analysis/finish/horn/harmonic_frames.h"
#include <optional>

namespace recitar::horn {

/// Where sound is invented: below `lowHz` and above `highHz`, each with a linear gain.
struct MissingEnds {
    double lowHz = 0;
    double highHz = 0;
    double lowGain = 0;
    double highGain = 0;

    /// The gain at a frequency, which is 0 between the ends and near half the `rate`.
    double gainAt(double hz, int rate) const;
};

/// How loud the harmonics of a voice should be.
class VoiceLevels {
public:
    struct Noise {
        /// Its share of the power of a vowel at 8 kHz. With none, the highs buzz.
        double breathShare = 0;
        /// How far the frequencies of a consonant's noise vary, so that it has no pitch.
        double scatter = 0;
        ///
    };

    virtual ~VoiceLevels() = default;

    /// What the voice is taken to do in a frame.
    virtual PitchFrame pitchAt(Index frame) const = 0;
    virtual Noise noise() const = 0;
    /// Nothing if no sound is to be added.
    virtual std::optional<BandLevels> predict(const HarmonicFrame& harmonics,
                                              Index frame) const = 0;
    /// The density, in dB, that is wanted at `hz`, where one of the `harmonics` lies.
    virtual double wantedDb(const HarmonicFrame& harmonics, const BandLevels& predicted,
                            Index place, double hz) const = 0;
};

/// Makes the harmonics of a voice that lie outside the band which its record holds, and the highs
/// of its consonants. It is immutable, so threads share it.
///
/// Their levels are predicted frame by frame, less what the record has there already. Their phases
/// are sums and differences of the real harmonics' phases, as φ_7 = φ_3 + φ_4 and φ_1 = φ_4 − φ_3,
/// so they follow the voice itself, and not the track's idea of it.
class Extension {
public:
    Extension(const MissingEnds& ends, int rate) : m_ends(ends), m_rate(rate) {}

    /// The voice that the output over `span` is made from, which is also the output that can change
    /// when the voice or the track in `span` does.
    SampleRange reachOf(SampleRange span) const;
    /// What is to be added to the voice. A sample is the same in whatever span it is made.
    Excerpt added(const Excerpt& voice, const VoiceLevels& levels, SampleRange span) const;

private:
    using Amplitudes = std::vector<std::complex<float>>;
    struct Moment;

    /// These three take the moments on either side of one, which is in the middle.
    static Amplitudes steadyAmplitudes(std::span<const Moment> around);
    static double targetPower(std::span<const Moment> around, const VoiceLevels& levels,
                              Index place);
    Amplitudes additions(std::span<const Moment> around, const VoiceLevels& levels,
                         Index frame) const;
    Amplitudes lockedPhases(const HarmonicFrame& frame, const Amplitudes& real) const;

    MissingEnds m_ends;
    int m_rate;
};

} // namespace recitar::horn
