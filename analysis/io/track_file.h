#pragma once

#include "analysis/pitch/track.h"

#include <filesystem>

namespace recitar {

/// Reads a pitch file onto the frames of `audio`. Throws Error, naming file, line and cause.
PitchTrack readTrack(const std::filesystem::path& path, const Audio& audio);

/// Writes the track of `seconds` of audio, whole or not at all, in the form that the extension
/// names.
void writeTrack(const std::filesystem::path& path, const PitchTrack& track, double seconds);

} // namespace recitar
