#include "analysis/transform/stretch.h"

#include "analysis/transform/frames/anchors.h"
#include "analysis/transform/frames/filters.h"
#include "analysis/transform/splice.h"
#include "analysis/transform/transformation.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace recitar::transform {
namespace {

/// At each end of its span, the stretched sound takes over from the input within this.
constexpr double takeOverSeconds = 0.02;

Index scaled(Index sample, SampleRange span, double ratio)
{
    const Index inside = std::clamp(sample, span.begin, span.end) - span.begin;
    return sample - inside + std::llround(static_cast<double>(inside) * ratio);
}

Excerpt underOwnEnvelope(const PitchedAudio& sound, Stretch stretch, const Settings& settings,
                         SampleRange span, const Progress& progress)
{
    const int rate = sound.rate;
    const auto originOf = [stretch, rate](Index frame) {
        return frameAt(static_cast<double>(stretch.originOf(centreOf(frame, rate))) / rate);
    };
    PitchedAudio source = spliced(sound, 1, std::bind_front(&Stretch::originOf, stretch));
    source.knownPitchHz = [&](Index frame) { return sound.knownPitchHz(originOf(frame)); };

    const FrameRange frames = framesOver(span, rate);
    Passage before(sound, {originOf(frames.begin), originOf(frames.end) + 1}, progress);
    Passage after(source, frames, progress);
    Envelopes wanted(before, settings, progress);
    Envelopes own(after, settings, progress);
    Grains grains(rate, span);
    for (Index frame = frames.begin; frame < frames.end; ++frame) {
        progress.check();
        Grain grain = grains.analyse(after.samples(), frame, grainSecondsAt(after.pitchHz(frame)));
        exchangeEnvelope(grain, own.at(frame), wanted.at(originOf(frame)),
                         settings.number(depthSetting));
        grains.add(grain);
    }
    return grains.finish();
}

} // namespace

Stretch Stretch::of(const Settings& settings, const LazyAudio& sound)
{
    return stretches(settings)
               ? Stretch{transformedSpan(sound, settings), settings.number(stretchSetting)}
               : Stretch();
}

Index Stretch::placeOf(Index sample) const
{
    return scaled(sample, span, ratio);
}

Index Stretch::originOf(Index sample) const
{
    return scaled(sample, placeOf(span), 1 / ratio);
}

bool stretches(const Settings& settings)
{
    return settings.number(stretchSetting) != 1 && !settings.isOn(bypassSetting);
}

Excerpt stretched(const PitchedAudio& sound, Stretch stretch, const Settings& settings,
                  SampleRange span, const Progress& progress)
{
    const SampleRange longer = stretch.placeOf(stretch.span);
    const Index middle = std::midpoint(longer.begin, longer.end);
    const Index delay = longer.end - stretch.span.end;

    // First the input as it is: in its place up to the middle, and from there on in its new one.
    Excerpt result(span);
    const SampleRange early = span.within({span.begin, middle});
    const SampleRange late = span.within({middle, span.end});
    result.add(early.begin, sound.read(early, progress).samples);
    result.add(late.begin, sound.read({late.begin - delay, late.end - delay}, progress).samples);

    const SampleRange changed = span.within(longer);
    if (!changed.empty()) {
        const Excerpt wet = underOwnEnvelope(sound, stretch, settings, changed, progress);
        for (Index n = changed.begin; n < changed.end; ++n) {
            const auto inside = static_cast<double>(std::min(n - longer.begin, longer.end - 1 - n));
            const double share = std::min(inside / (takeOverSeconds * sound.rate), 1.0);
            result[n] = std::lerp(result[n], wet[n], static_cast<float>(share));
        }
    }
    return result;
}

SampleRange stretchInput(Stretch stretch, int rate, SampleRange span)
{
    const Index reach = std::llround(passageReachSeconds * rate);
    const Index first = runUpTo(framesOver(span.widened(reach), rate).begin);
    return SampleRange{stretch.originOf(centreOf(first, rate)), stretch.originOf(span.end + reach)}
        .widened(reach);
}

} // namespace recitar::transform
