#pragma once

namespace recitar {

/// With spacingOf() the points.
PitchTrack trackFromPoints(const std::vector<PitchPoint>& points, const Audio& audio);

} // namespace recitar
