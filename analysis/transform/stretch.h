#pragma once

#include "analysis/signal/lazy_audio.h"
#include "analysis/transform/frames/passage.h"

namespace recitar::transform {

/// Makes a span of a sound `ratio` times as long. What follows it moves along.
struct Stretch {
    SampleRange span;
    double ratio = 1;

    /// That which the settings ask of a sound.
    static Stretch of(const Settings& settings, const LazyAudio& sound);

    /// Where a sample of the input goes.
    Index placeOf(Index sample) const;
    SampleRange placeOf(SampleRange samples) const
    {
        return {placeOf(samples.begin), placeOf(samples.end)};
    }
    /// Where a sample of the output comes from.
    Index originOf(Index sample) const;

    bool operator==(const Stretch&) const = default;
};

/// Whether the settings ask for a stretch, and it is not bypassed.
bool stretches(const Settings& settings);

/// A `span` of the stretched sound (DAFX 8.1). The source is stretched by splicing, which keeps its
/// pitch, and each frame is then given the envelope that the input has at that point of the music.
Excerpt stretched(const PitchedAudio& sound, Stretch stretch, const Settings& settings,
                  SampleRange span, const Progress& progress);

/// The samples of the sound that that reads.
SampleRange stretchInput(Stretch stretch, int rate, SampleRange span);

} // namespace recitar::transform
