#include "analysis/sinusoids/spacing.h"

namespace recitar {
namespace {

/// In octaves a frame: towards the unvoiced spacing, and across a jump of the track.
constexpr double glide = 0.06;
constexpr double steepest = 0.2;
/// Enough for a glide across the whole range of a voice.
constexpr Index contextFrames = 64;

struct Approach {
    double octaves = 0;
    double distance = contextFrames;
};

} // namespace

SpacingCurve::SpacingCurve(const PitchTrack& track, double fromSeconds, double toSeconds,
                           double unvoicedHz)
    : m_frames(FrameRange{frameAt(fromSeconds), frameAt(toSeconds) + 1}.widened(contextFrames)),
      m_octaves(m_frames.size())
{
    const Index count = m_frames.size();
    const double rest = std::log2(unvoicedHz);
    const auto step = [&](Approach& approach, Index i) {
        const PitchFrame frame = frameOrSilence(track, m_frames.begin + i);
        approach =
            frame.voiced() && frame.pitchHz > 0
                ? Approach{std::log2(frame.pitchHz), 1e-3}
                : Approach{std::clamp(rest, approach.octaves - glide, approach.octaves + glide),
                           std::min<double>(approach.distance + 1, contextFrames)};
        return approach;
    };
    std::vector<Approach> fromBefore(count);
    Approach approach{rest};
    for (Index i = 0; i < count; ++i) {
        fromBefore[i] = step(approach, i);
    }
    approach = {rest};
    for (Index i = count - 1; i >= 0; --i) {
        const Approach fromAfter = step(approach, i);
        const double before = fromBefore[i].distance * fromBefore[i].distance;
        m_octaves[i] = std::lerp(fromBefore[i].octaves, fromAfter.octaves,
                                 before / (before + fromAfter.distance * fromAfter.distance));
    }
    std::vector<double> backward = m_octaves;
    for (Index i = 1, j = count - 2; i < count; ++i, --j) {
        m_octaves[i] =
            std::clamp(m_octaves[i], m_octaves[i - 1] - steepest, m_octaves[i - 1] + steepest);
        backward[j] =
            std::clamp(backward[j], backward[j + 1] - steepest, backward[j + 1] + steepest);
    }
    for (Index i = 0; i < count; ++i) {
        m_octaves[i] = (m_octaves[i] + backward[i]) / 2;
    }
}

double SpacingCurve::hzAt(double seconds) const
{
    const double position = std::clamp(seconds / frameSeconds - static_cast<double>(m_frames.begin),
                                       0.0, static_cast<double>(m_frames.size() - 2));
    const auto before = static_cast<Index>(position);
    return std::exp2(std::lerp(m_octaves[before], m_octaves[before + 1],
                               position - static_cast<double>(before)));
}

} // namespace recitar
