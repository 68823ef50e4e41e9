#include "analysis/pitch/segmentation.h"

namespace recitar {
namespace {

constexpr Index groupLength = 5;
constexpr float interpolatedConfidence = 0.3F;

/// The mean square distance of the values from their least-squares line.
double varianceAboutLine(std::span<const float> values)
{
    const auto count = static_cast<double>(values.size());
    double sum = 0;
    double squares = 0;
    double moment = 0;
    double spread = 0;
    double position = (1 - count) / 2;
    for (const double value : values) {
        sum += value;
        squares += value * value;
        moment += position * value;
        spread += position * position;
        position += 1;
    }
    return std::max(squares - sum * sum / count - moment * moment / spread, 0.0) / count;
}

void markSmoothGroups(PitchTrack& track, std::span<const float> estimatesHz, double limitHz2)
{
    for (Index first = 0; first + groupLength <= std::ssize(track); ++first) {
        const auto group = estimatesHz.subspan(first, groupLength);
        const double variance = varianceAboutLine(group);
        if (variance >= limitHz2 || std::ranges::min(group) <= 0) {
            continue;
        }
        const auto confidence = static_cast<float>(1 - 0.5 * variance / limitHz2);
        for (Index i = first; i < first + groupLength; ++i) {
            const float best = std::max(confidence, track[i].voiced() ? track[i].confidence : 0);
            track[i] = {estimatesHz[i], Voicing::Voiced, best};
        }
    }
}

void bridgeGaps(PitchTrack& track, Index longestGap)
{
    for (const FrameRange gap : runsOf(track, Voicing::Silent)) {
        if (gap.size() > longestGap || gap.begin == 0 || gap.end == std::ssize(track)) {
            continue;
        }
        for (Index i = gap.begin; i < gap.end; ++i) {
            const float way =
                static_cast<float>(i - gap.begin + 1) / static_cast<float>(gap.size() + 1);
            track[i] = {std::lerp(track[gap.begin - 1].pitchHz, track[gap.end].pitchHz, way),
                        Voicing::Voiced, interpolatedConfidence};
        }
    }
}

} // namespace

PitchTrack segment(std::span<const float> estimatesHz, Segmentation rule)
{
    PitchTrack track(estimatesHz.size());
    markSmoothGroups(track, estimatesHz, rule.varianceHz2);
    bridgeGaps(track, rule.longestGap);
    return track;
}

} // namespace recitar
