#pragma once

#include "analysis/envelope/estimator.h"
#include "tests/support/sounds.h"

// A sound with its track, to hand to estimators.
namespace recitar::test {

struct PitchedSound {
    Audio audio;
    PitchTrack track;

    PitchedSound(Audio sound, double pitchHz)
        : audio(std::move(sound)), track(trackOf(audio, [=](double) { return pitchHz; }))
    {
    }

    Envelope envelope(const Estimator& estimator, const Settings& settings = {},
                      double seconds = 0.15) const
    {
        return estimator.estimate({audio, track, settings}, {{seconds}}).front();
    }
    Envelope envelope(std::string_view name, const Settings& settings = {}) const
    {
        return envelope(estimatorNamed(name), settings);
    }
};

} // namespace recitar::test
