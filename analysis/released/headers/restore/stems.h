#pragma once

namespace recitar {

StemSet stemsOver(const Recording& recording, const PitchTrack& track, const Settings& settings,
                  SampleRange span, bool voiceOnly, const Progress& progress);

/// The samples of the stems, and of a difference of magnitudes with the voice, that can change when
/// these frames of the track do.
SampleRange stemsAffectedBy(const Audio& audio, const Settings& settings, FrameRange frames);

/// surface.model, surface.wear and surface.reduction.
std::vector<Setting> surfaceSettings();

} // namespace recitar
