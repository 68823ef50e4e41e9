#pragma once

#include "analysis/signal/lazy_audio.h"
#include "analysis/track/track.h"

#include <string>

namespace recitar {

/// A row of a pitch file, at any time.
struct PitchPoint {
    double seconds = 0;
    PitchFrame frame;
    int line = 0;
};

/// Throws Error, naming the line, for a time that no recording has.
void checkTime(Index line, double seconds);

/// The same, and for a time before the last point's or shared with many.
void checkOrder(const std::vector<PitchPoint>& points, Index line, double seconds);

/// Adds a point whose `voicing`, if it has none, follows from its pitch. Throws Error, naming the
/// line, for a time that runs backwards or a pitch that no voice has.
void addPoint(std::vector<PitchPoint>& points, Index line, double seconds, double pitchHz,
              std::optional<Voicing> voicing = {});

/// Throws Error, naming the line, for a pitch that is not below half the sample rate.
void checkPitches(const std::vector<PitchPoint>& points, const LazyAudio& audio);

struct PointSpacing {
    double step = 0; ///< The usual distance between points, or 0 if there is none.
    double gap = 0;  ///< Points further apart than this have had rows left out between them.
    bool onGrid = false;
};

PointSpacing spacingOf(const std::vector<PitchPoint>& points);

/// The points on the frames of `audio`. A frame takes the class of the nearest point and a pitch
/// between its neighbours'; in a gap, it is silent. Throws Error, naming the line, for a pitch
/// above half the sample rate.
PitchTrack trackFromPoints(const std::vector<PitchPoint>& points, PointSpacing spacing,
                           const LazyAudio& audio);

/// The shortest text that reads back as this float.
std::string formatFloat(float value);

// As they were released, for audio that is written in braces.
inline void checkPitches(const std::vector<PitchPoint>& points, const Audio& audio)
{
    checkPitches(points, LazyAudio(audio));
}

inline PitchTrack trackFromPoints(const std::vector<PitchPoint>& points, PointSpacing spacing,
                                  const Audio& audio)
{
    return trackFromPoints(points, spacing, LazyAudio(audio));
}

} // namespace recitar
