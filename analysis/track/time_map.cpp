#include "analysis/track/time_map.h"

namespace recitar {

TimeMap TimeMap::ofSpeed(double ratio)
{
    return {[=](double seconds) { return seconds / ratio; },
            [=](double seconds) { return seconds * ratio; }, [=](double, double) { return ratio; },
            ratio};
}

TimeMap TimeMap::ofStart(double seconds)
{
    return {[=](double time) { return time - seconds; },
            [=](double time) { return time + seconds; }, [](double, double) { return 1.0; }};
}

TimeMap TimeMap::ofWow(const Wow& wow, bool takenOut)
{
    return {[=](double seconds) { return timeAcrossWow(seconds, wow, takenOut); },
            [=](double seconds) { return timeAcrossWow(seconds, wow, !takenOut); },
            [=](double before, double after) {
                return takenOut ? 1 / wow.speedAt(before) : wow.speedAt(after);
            }};
}

PitchTrack retimed(const PitchTrack& track, const TimeMap& map, Index frames, int rate)
{
    PitchTrack moved(frames);
    const auto highestHz = static_cast<double>(std::nextafter(static_cast<float>(rate) / 2, 0.0F));
    for (Index i = 0; i < frames && !track.empty(); ++i) {
        const double now = frameTime(i);
        const double was = std::clamp(map.backward(now), 0.0, frameTime(std::ssize(track) - 1));
        PitchFrame& frame = moved[i] = track[frameAt(was)];
        if (frame.voiced()) {
            const double ratio = map.ratioAt(was, now);
            const double between = ratio == 1 ? 0 : pitchAt(track, was);
            frame.pitchHz = static_cast<float>(std::clamp(
                (between > 0 ? between : frame.pitchHz) * ratio, lowestPitchHz, highestHz));
        }
    }
    return moved;
}

} // namespace recitar
