#pragma once

#include "analysis/base/progress.h"
#include "analysis/base/setting.h"
#include "analysis/signal/lazy_audio.h"
#include "analysis/signal/spectrum.h"
#include "analysis/track/track.h"

#include <map>

// The analysis that every transformation starts from. Whatever it says of a frame is the same in
// whichever passage the frame lies.
namespace recitar::transform {

/// A file, a restoration or another transformation, with what is known of its pitch. A
/// transformation also sounds beyond its length.
struct PitchedAudio : LazyAudio {
    /// The pitch in a frame, or 0 where none is known.
    std::function<double(Index)> knownPitchHz = [](Index) { return 0.0; };
};

/// The known pitch of a sound, multiplied by `ratio`.
inline std::function<double(Index)> pitchTimes(const PitchedAudio& sound, double ratio)
{
    return [known = sound.knownPitchHz, ratio](Index frame) { return ratio * known(frame); };
}

/// The sample on which a frame is centred.
inline Index centreOf(Index frame, int rate)
{
    return std::llround(frameTime(frame) * rate);
}

/// A passage of the frames over a span reads no further from it than this.
inline constexpr double passageReachSeconds = 0.6;

/// A sound with the pitch of a track.
inline PitchedAudio withPitch(LazyAudio sound, std::shared_ptr<const PitchTrack> track)
{
    return {std::move(sound), [track = std::move(track)](Index frame) {
                return frameOrSilence(*track, frame).pitchHz;
            }};
}

/// Some frames of a sound, read once with their surroundings.
class Passage {
public:
    Passage(const PitchedAudio& sound, FrameRange frames, const Progress& progress);

    int rate() const { return m_sound.rate; }
    const Excerpt& samples() const { return m_samples; }
    /// The known pitch, or else that of the waveform if it repeats clearly, or else 0. An envelope
    /// that is not told of a high pitch follows the harmonics, so the track's word alone that
    /// there is no singer would not do.
    double pitchHz(Index frame);

private:
    PitchedAudio m_sound;
    Excerpt m_samples;
    std::map<Index, double> m_guessesHz;
};

/// The envelopes of a passage by the estimator that the settings name, all on one grid. Frames are
/// asked for in ascending order.
class Envelopes {
public:
    static constexpr double stepHz = 20;

    /// The frames are first resampled so that their frequencies are multiplied by `speed`.
    Envelopes(Passage& passage, const Settings& settings, Progress progress, double speed = 1);

    Spectrum at(Index frame);

private:
    const Spectrum& estimated(Index frame);
    void estimateBlock(FrameRange block);

    Passage& m_passage;
    const Settings& m_settings;
    Progress m_progress;
    double m_speed;
    std::map<Index, Spectrum> m_estimated;
};

/// A level of 0 dB at every step of the envelopes' grid, up to half the rate.
Spectrum flatEnvelope(int rate);

} // namespace recitar::transform
