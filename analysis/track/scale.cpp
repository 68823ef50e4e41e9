#include "analysis/track/scale.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace recitar {

ScaleNote nearestNote(double hz, double referenceHz)
{
    constexpr std::array names{"C", "C♯", "D", "E♭", "E", "F", "F♯", "G", "A♭", "A", "B♭", "B"};
    const double key = hz > 0 ? 69 + 12 * std::log2(hz / referenceHz) : 0;
    const long nearest = std::lround(key);
    if (nearest < 12) {
        return {};
    }
    return {names.at(nearest % 12) + std::to_string(nearest / 12 - 1),
            static_cast<int>(std::lround(100 * (key - static_cast<double>(nearest))))};
}

std::optional<Index> bestHeldFrame(const PitchTrack& track)
{
    // From crest to trough, a wide vibrato spans a little less than this.
    const double widest = std::exp2(2.5 / 12);
    FrameRange best;
    FrameRange held;
    float lowest = 0;
    float highest = 0;
    for (Index i = 0; i < std::ssize(track); ++i) {
        if (!track[i].voiced()) {
            continue;
        }
        const float hz = track[i].pitchHz;
        lowest = std::min(lowest, hz);
        highest = std::max(highest, hz);
        if (held.end != i || held.empty() || highest > widest * lowest) {
            held.begin = i;
            lowest = highest = hz;
        }
        held.end = i + 1;
        best = held.size() > best.size() ? held : best;
    }
    return best.empty() ? std::nullopt : std::optional(best.begin + best.size() / 2);
}

} // namespace recitar
