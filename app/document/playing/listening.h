#pragma once

#include "analysis/signal/lazy_audio.h"
#include "analysis/track/track.h"

// Sounds that help a person to judge a restoration.
namespace recitar {

/// The pitch track as a tone of six harmonics, which small loudspeakers can play at any pitch.
LazyAudio pitchTone(const std::shared_ptr<const PitchTrack>& track, int rate, Index length,
                    double amplitude);

LazyAudio sumOf(const LazyAudio& one, const LazyAudio& other);

/// The gain that makes `sound` as loud as `reference` within `span`, as far as it does not clip
/// and up to 30 dB. Loudness is mean power, without rests (more than 10 dB below the mean); of a
/// long span, six evenly spaced stretches are measured.
double matchingGain(const LazyAudio& sound, const LazyAudio& reference, SampleRange span,
                    const Progress& progress = {});

} // namespace recitar
