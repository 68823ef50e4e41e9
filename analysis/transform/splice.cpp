#include "analysis/transform/splice.h"

#include "analysis/pitch/periodicity.h"
#include "analysis/signal/math/kernels.h"
#include "analysis/transform/frames/anchors.h"
#include "analysis/transform/frames/grains.h"

#include <memory>
#include <numbers>

namespace recitar::transform {
namespace {

using std::numbers::pi;

/// There is a piece at every second frame, and each fades over to the next.
constexpr Index spliceStride = 2;
/// Half the period of a low bass.
constexpr double searchSeconds = 0.007;
constexpr double matchedSeconds = 0.02;
/// Among splices that fit alike, the one that keeps time best wins.
constexpr double latenessCost = 0.1;
/// Pieces, their search and their filter lie within this of their frame, up to two octaves.
constexpr double reachSeconds = 0.15;

/// Reads between samples, without the frequencies that would fold over at a higher speed.
class Interpolator {
public:
    explicit Interpolator(double speed)
        : m_reach(std::llround(20 * std::max(speed, 1.0))), m_taps((phases + 1) * 2 * m_reach)
    {
        const double band = 0.93 / std::max(speed, 1.0);
        for (Index phase = 0; phase <= phases; ++phase) {
            for (Index n = 0; n < 2 * m_reach; ++n) {
                const double x =
                    static_cast<double>(n + 1 - m_reach) - static_cast<double>(phase) / phases;
                const double angle = pi * x / static_cast<double>(m_reach);
                const double blackman = 0.42 + 0.5 * std::cos(angle) + 0.08 * std::cos(2 * angle);
                m_taps[phase * 2 * m_reach + n] = static_cast<float>(
                    blackman * (x == 0 ? band : std::sin(pi * band * x) / (pi * x)));
            }
        }
    }

    float at(const Excerpt& sound, double position) const
    {
        const double below = std::floor(position);
        const Index phase = std::llrint((position - below) * phases);
        return dot(std::span(m_taps).subspan(phase * 2 * m_reach, 2 * m_reach),
                   sound.samples.data() + (static_cast<Index>(below) + 1 - m_reach - sound.start));
    }

private:
    static constexpr Index phases = 1024;

    Index m_reach;
    std::vector<float> m_taps;
};

/// How many samples after its own centre a frame's piece should be read, to continue the piece
/// before it. `fade` runs from the one centre to the other, and `origin` is that in the sound.
double bestLag(const Excerpt& sound, int rate, double ratio, SampleRange fade, SampleRange origin,
               double lagBefore)
{
    const Index centre = origin.end;
    const auto hop = static_cast<double>(fade.size());
    const double seamless =
        lagBefore + (ratio - 1) * hop + static_cast<double>(fade.size() - origin.size());
    const auto whole = static_cast<Index>(std::floor(seamless));
    const auto search = static_cast<Index>(searchSeconds * rate);
    const auto length = static_cast<Index>(matchedSeconds * rate);
    // The two are compared where they cross.
    const Index first = centre - std::llround(ratio * hop / 2) - length / 2;
    const std::vector<float> alike = periodicity::likeness(
        sound, first + whole, length, {first - search - 1, first + search + 2});
    Index best = search + 1;
    double bestScore = -2;
    for (Index n = 1; n <= 2 * search + 1; ++n) {
        const double lateness = static_cast<double>(n - search - 1) / static_cast<double>(search);
        const double score = alike[n] - latenessCost * lateness * lateness;
        if (alike[n] > alike[n - 1] && alike[n] >= alike[n + 1] && score > bestScore) {
            best = n;
            bestScore = score;
        }
    }
    return periodicity::summit(alike, best) - static_cast<double>(search + 1) + seamless -
           static_cast<double>(whole);
}

Excerpt splice(const PitchedAudio& sound, double ratio, const std::function<Index(Index)>& originOf,
               const Interpolator& interpolator, SampleRange span, const Progress& progress)
{
    const int rate = sound.rate;
    const FrameRange frames = framesOver(span, rate);
    const Index start = runUpTo(frames.begin);
    const Excerpt input = sound.read(
        SampleRange{originOf(centreOf(start, rate)), originOf(centreOf(frames.end, rate))}.widened(
            std::llround(reachSeconds * rate)),
        progress);
    Excerpt output(span);
    double lag = 0;
    double carried = 0;
    for (Index frame = start + spliceStride; frame < frames.end; frame += spliceStride) {
        progress.check();
        const SampleRange fade{centreOf(frame - spliceStride, rate), centreOf(frame, rate)};
        const SampleRange origin{originOf(fade.begin), originOf(fade.end)};
        const double leaving = static_cast<double>(origin.begin) + lag + carried;
        lag = bestLag(input, rate, ratio, fade, origin, lag);
        carried *= carryKept(frame - 1) * carryKept(frame);
        if (frame == anchorAt(frame)) {
            carried = runUpTo(frame) == frame ? 0 : lag;
            lag = 0;
        }
        const double arriving = static_cast<double>(origin.end) + lag + carried;
        const SampleRange wanted = fade.within(span);
        for (Index n = wanted.begin; n < wanted.end; ++n) {
            const auto since = static_cast<double>(n - fade.begin);
            const float way = static_cast<float>(since / static_cast<double>(fade.size()));
            output[n] = std::lerp(
                interpolator.at(input, leaving + ratio * since),
                interpolator.at(input, arriving + ratio * static_cast<double>(n - fade.end)),
                way * way * (3 - 2 * way));
        }
    }
    return output;
}

} // namespace

PitchedAudio spliced(PitchedAudio sound, double ratio, std::function<Index(Index)> originOf)
{
    PitchedAudio result{{sound.rate, sound.length}, pitchTimes(sound, ratio)};
    result.read = [sound = std::move(sound), ratio, originOf = std::move(originOf),
                   interpolator = std::make_shared<const Interpolator>(ratio)](
                      SampleRange span, const Progress& progress) {
        return splice(sound, ratio, originOf, *interpolator, span, progress);
    };
    return result;
}

} // namespace recitar::transform
