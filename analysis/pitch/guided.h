#pragma once

#include "analysis/repair/recording.h"
#include "analysis/track/track.h"

#include <optional>

// Pitch analysis that a person points the way for.
namespace recitar {

/// The pitch that a stroke over the spectrogram means. The stroke has a frequency for each frame
/// from `firstFrame` on and may follow any harmonic, roughly. It is moved to the nearest ridge,
/// and divided by the harmonic's number, which is found from the other harmonics unless `harmonic`
/// names it.
std::vector<float> pitchAlongStroke(const Recording& recording, Index firstFrame,
                                    std::span<const float> strokeHz, const Progress& progress = {},
                                    std::optional<int> harmonic = {});

/// The best contour that has a harmonic, or the named one, between two frequencies, one frame for
/// each of `frames`. Frames in which nothing harmonic sounds are silent. None is marked as manual.
PitchTrack pitchWithinBox(const Recording& recording, FrameRange frames, double lowHz,
                          double highHz, const Progress& progress = {},
                          std::optional<int> harmonic = {});

} // namespace recitar
