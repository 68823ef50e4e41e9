#pragma once

#include "analysis/base/setting.h"
#include "analysis/repair/recording.h"
#include "analysis/track/edits.h"

// Learning from a correction: what a person did in one place, done wherever the side sounds alike.
namespace recitar {

/// What a person made of most of these frames: Silent or Voiced. Nothing if they set none to
/// either.
std::optional<Voicing> correctionIn(const PitchTrack& track, FrameRange frames);

/// The recording without the harmonics of a line.
using WithoutLine = std::function<Recording(const PitchTrack&, const Progress&)>;

/// For an instrument that was silenced in `corrected`, the voiced spans that sound like it,
/// silenced. For a phrase that was voiced there, the silent spans that sound like it, with their
/// pitch. They are in the order of time and do not overlap. They leave a person's frames alone, and
/// mark their own as a person's. The pitch is looked for within the limits in `settings`. With
/// `without`, what would be silenced is tracked again without the instrument, so a singer over it
/// is kept.
std::vector<TrackPatch> similarCorrections(const Recording& recording, const PitchTrack& track,
                                           FrameRange corrected, const Settings& settings,
                                           const Progress& progress = {},
                                           const WithoutLine& without = {});

/// Those patches as one, with the track's own frames between them.
TrackPatch joinPatches(const PitchTrack& track, std::span<const TrackPatch> patches);

} // namespace recitar
