#pragma once

namespace recitar {

/// The track when the wow is taken out or, if not `takenOut`, put back.
PitchTrack trackAcrossWow(const PitchTrack& track, const Wow& wow, bool takenOut, int rate);

} // namespace recitar
