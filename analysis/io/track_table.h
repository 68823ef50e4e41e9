#pragma once

#include "analysis/io/pitch_points.h"

namespace recitar {

/// Reads rows of time and pitch, with or without a header. Throws Error, naming the line.
std::vector<PitchPoint> parsePitchTable(std::string_view text);

/// Reads back as exactly the same track.
std::string trackAsCsv(const PitchTrack& track);

} // namespace recitar
