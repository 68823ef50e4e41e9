// The stems, and their mix.
#include "analysis/finish/bed.h"
#include "analysis/pipeline/steps/makers.h"
#include "analysis/restore/remainder.h"
#include "analysis/restore/separation.h"
#include "analysis/signal/math/kernels.h"
#include "analysis/signal/spectrum.h"

namespace recitar::step {

StepResult engine(const StepInputs& in)
{
    const Engine& chosen = engineOf(in.settings);
    const auto fades = in.value<std::vector<miller::PhraseFade>>(2);
    const bool faded = chosen.voiceWith != nullptr && !fades->empty();
    const double reachSeconds = chosen.reachSeconds + (faded ? 2 * miller::longestFadeSeconds : 0);
    return {.render =
                [&chosen, fades, faded, recording = in.value<Recording>(0), track = in.track(1),
                 settings = in.settings](const Rendering& at) {
                    const SampleRange span = at.span.within(recording->audio().range());
                    return asOutputs(
                        faded ? chosen.voiceWith(*fades, *recording, *track, settings, span,
                                                 at.progress)
                              : chosen.voice(*recording, *track, settings, span, at.progress));
                },
            .inputFor = reaching(in.audio().sampleAt(reachSeconds)),
            .cost = Cost::High};
}

StepResult separator(const StepInputs& in)
{
    return {.render =
                [recording = in.value<Recording>(0), track = in.track(1),
                 settings = in.settings](const Rendering& at) {
                    StemSet stems = separate(*recording, *track, settings,
                                             at.span.within(recording->audio().range()),
                                             !at.wanted[1], at.progress);
                    return asOutputs(std::move(stems.voice), std::move(stems.accompaniment));
                },
            .inputFor = reaching(separationReach(in.settings, in.audio().rate)),
            .cost = Cost::High};
}

StepResult hiss(const StepInputs& in)
{
    return {.render = [recording = in.value<Recording>(0),
                       settings = in.settings](const Rendering& at) {
        const SampleRange span = at.span.within(recording->audio().range());
        StemSet stems{at[1].part(span), at[2].part(span)};
        shareOutNoise(stems, *recording, settings);
        return asOutputs(std::move(stems.accompaniment), std::move(stems.surface));
    }};
}

StepResult mix(const StepInputs& in)
{
    const auto bed = static_cast<float>(dbToGain(in.settings.numberOr(bedSetting, -INFINITY)));
    return {
        .render =
            [gains = stemGainsOf(in.settings), bed,
             recording = in.value<Recording>(4)](const Rendering& at) {
                const SampleRange span = at.span.within(recording->audio().range());
                StemSet stems{at[0], at[2], at[3]};
                if (!at[1].samples.empty()) {
                    stems.voice = stems.voice.part(span);
                    stems.voice.add(at[1].start, at[1].samples);
                }
                Excerpt sum = stems.mixed(gains, span);
                if (bed > 0 && !span.empty()) {
                    sum.add(
                        span.begin,
                        surfaceBed(recording->noiseFloor(), recording->rate(), bed, span).samples);
                }
                return asOutputs(std::move(sum));
            },
        .cost = bed > 0 ? Cost::Low : Cost::Trivial};
}

StepResult removed(const StepInputs& in)
{
    const bool inPhase = engineKeepsPhase(in.settings);
    const int rate = in.audio().rate;
    const auto inputFor = [=](SampleRange span) {
        return inPhase ? span : magnitudeDifferenceInput(span, rate);
    };
    return {.render =
                [=, gains = stemGainsOf(in.settings)](const Rendering& at) {
                    const StemSet stems{at[1], at[2], at[3]};
                    const SampleRange compared = inputFor(at.span);
                    Excerpt rest = at[0].part(compared);
                    StemGains taken = gains;
                    if (!inPhase) {
                        rest = magnitudeDifference(
                            rest, stems.mixed({.voice = gains.voice}, compared), at.span, rate);
                        taken.voice = 0;
                    }
                    addScaled(rest.samples, stems.mixed(taken, at.span).samples.data(), -1);
                    return asOutputs(std::move(rest));
                },
            .inputFor = inputFor,
            .cost = inPhase ? Cost::Trivial : Cost::Low};
}

} // namespace recitar::step
