#pragma once

namespace recitar {

/// The track of the same sound played `ratio` times as fast, on the frames of that `audio`.
/// Classes, confidences and the marks of a person's frames move with the pitch.
PitchTrack trackAtSpeed(const PitchTrack& track, double ratio, const Audio& audio);

} // namespace recitar
