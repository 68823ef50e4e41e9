#include "analysis/signal/grid.h"
#include "analysis/track/notes.h"
#include "analysis/track/review.h"

#include <algorithm>
#include <utility>

namespace recitar {
namespace {

/// A quarter of a second. Voices cross for less in passing, and a breath does not end a swap.
constexpr Index shortestSwap = 40;
constexpr Index longestBreath = 80;
/// A voice's range leaves out this share of its frames at either end.
constexpr double outlying = 0.05;

struct Compass {
    float lowHz = 0;
    float middleHz = 0;
    float highHz = 0;

    bool holds(const PitchFrame& frame) const
    {
        return frame.pitchHz >= lowHz && frame.pitchHz <= highHz;
    }
};

Compass compassOf(const PitchTrack& track)
{
    std::vector<float> hz;
    for (const PitchFrame& frame : track) {
        if (frame.voiced()) {
            hz.push_back(frame.pitchHz);
        }
    }
    return hz.empty()
               ? Compass()
               : Compass{quantile(hz, outlying), quantile(hz, 0.5), quantile(hz, 1 - outlying)};
}

} // namespace

std::vector<DoubtfulSpan> doubtfulSwaps(const PitchTrack& one, const PitchTrack& other)
{
    const Compass ofOne = compassOf(one);
    const Compass ofOther = compassOf(other);
    const auto isOdd = [&](const PitchFrame& mine, const PitchFrame& theirs) {
        if (mine.voiced() && theirs.voiced()) {
            return !notes::inUnison(mine, theirs) &&
                   (mine.pitchHz > theirs.pitchHz) != (ofOne.middleHz > ofOther.middleHz);
        }
        return mine.voiced() ? ofOther.holds(mine) && !ofOne.holds(mine)
                             : ofOne.holds(theirs) && !ofOther.holds(theirs);
    };
    std::vector<DoubtfulSpan> spans;
    bool open = false;
    for (Index i = 0; i < std::min(std::ssize(one), std::ssize(other)); ++i) {
        if (one[i].manual || other[i].manual) {
            open = false;
        } else if ((one[i].voiced() || other[i].voiced()) && isOdd(one[i], other[i])) {
            if (!std::exchange(open, true) || i - spans.back().frames.end > longestBreath) {
                spans.push_back({{i, i}, Doubt::Swap});
            }
            spans.back().frames.end = i + 1;
            spans.back().wrongSeconds += frameSeconds;
        }
    }
    std::erase_if(spans, [](const DoubtfulSpan& span) {
        return span.wrongSeconds < frameTime(shortestSwap);
    });
    // Such a crossing is as often the music's own.
    for (DoubtfulSpan& span : spans) {
        span.wrongSeconds /= 2;
    }
    return spans;
}

} // namespace recitar
