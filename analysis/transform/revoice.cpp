#include "analysis/transform/revoice.h"

#include "analysis/transform/frames/anchors.h"
#include "analysis/transform/reshape.h"
#include "analysis/transform/settings.h"
#include "analysis/transform/splice.h"

namespace recitar::transform {
namespace {

/// The grains are taken from `carrier`, which is `sound` or its spliced form.
Excerpt revoice(const PitchedAudio& sound, const std::optional<PitchedAudio>& carrier,
                const Settings& settings, SampleRange span, const Progress& progress)
{
    const Plan plan(settings, sound.rate);
    const FrameRange frames = framesOver(span, sound.rate);
    const FrameRange run{runUpTo(frames.begin), frames.end};
    Passage passage(sound, run, progress);
    const std::optional<Passage> resampled =
        carrier ? std::optional(Passage(*carrier, run, progress)) : std::nullopt;
    Envelopes envelopes(passage, settings, progress);
    Envelopes fasterEnvelopes(passage, settings, progress, plan.resampling);
    Grains grains(sound.rate, span);
    PartialTracker tracker(plan.moving, sound.rate);
    for (Index frame = run.begin; frame < run.end; ++frame) {
        progress.check();
        const double pitchHz = passage.pitchHz(frame) * plan.splicing;
        const Grain grain = grains.analyse(resampled ? resampled->samples() : passage.samples(),
                                           frame, grainSecondsAt(pitchHz));
        tracker.advance(grain, pitchHz);
        if (frames.contains(frame)) {
            const Spectrum own = plan.reshapes ? envelopes.at(frame) : Spectrum{};
            const Spectrum wanted = plan.resampling != 1 ? fasterEnvelopes.at(frame) : own;
            grains.add(reshape(plan, grain, tracker, pitchHz > 0, own, wanted));
        }
    }
    return grains.finish();
}

} // namespace

bool revoices(const Settings& settings)
{
    return pitchRatio(settings) != 1 || settings.number(formantSetting) != 1 ||
           !parseWarpCurve(settings.text(curveSetting))->empty();
}

PitchedAudio revoiced(PitchedAudio sound, const Settings& settings)
{
    const Plan plan(settings, sound.rate);
    const std::optional<PitchedAudio> carrier =
        plan.splicing != 1 ? std::optional(spliced(sound, plan.splicing)) : std::nullopt;
    if (carrier && !plan.reshapes) {
        return *carrier;
    }
    PitchedAudio result{{sound.rate, sound.length}, pitchTimes(sound, pitchRatio(settings))};
    result.read = [sound = std::move(sound), carrier, settings](SampleRange span,
                                                                const Progress& progress) {
        return revoice(sound, carrier, settings, span, progress);
    };
    return result;
}

} // namespace recitar::transform
