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
    const auto lines = in.lines(1);
    const auto fades = in.value<std::vector<std::vector<miller::PhraseFade>>>(2);
    const bool faded =
        chosen.voiceWith != nullptr && !std::ranges::all_of(*fades, std::ranges::empty);
    const double reachSeconds = chosen.reachSeconds + (faded ? 2 * miller::longestFadeSeconds : 0);
    const auto render = [&chosen, lines, fades, faded, recording = in.value<Recording>(0),
                         settings = in.settings](const Rendering& at) {
        const SampleRange span = at.span.within(recording->recorded().range());
        std::vector<Excerpt> made;
        for (auto own = fades->begin(); const auto& [track, isInstrument] : *lines) {
            made.push_back(
                isInstrument ? Excerpt(span)
                : faded ? chosen.voiceWith(*own, *recording, *track, settings, span, at.progress)
                        : chosen.voice(*recording, *track, settings, span, at.progress));
            ++own;
        }
        return sumAndEach(std::move(made), span);
    };
    return {.render = render,
            .inputFor = reaching(in.audio().sampleAt(reachSeconds)),
            .cost = Cost::High,
            .outputCount = sumAndEach(lines->size())};
}

StepResult separator(const StepInputs& in)
{
    const auto lines = in.lines(1);
    const bool solo = lines->size() == 1 && !lines->front().isInstrument;
    const auto render = [lines, solo, recording = in.value<Recording>(0),
                         settings = in.settings](const Rendering& at) {
        const SampleRange span = at.span.within(recording->recorded().range());
        EnsembleStems stems =
            solo ? EnsembleStems{separate(*recording, *lines->front().track, settings, span,
                                          !at.wanted[1], at.progress)}
                 : separateEnsemble(*recording, *lines, settings, span, !at.wanted[1], at.progress);
        std::vector<Excerpt> made =
            asOutputs(std::move(stems.together.voice), std::move(stems.together.accompaniment));
        std::ranges::move(stems.apart, std::back_inserter(made));
        made.resize(at.wanted.size());
        return made;
    };
    return {.render = render,
            .inputFor = reaching(separationReach(in.settings, in.audio().rate) +
                                 (solo ? 0 : in.audio().sampleAt(ensembleReachSeconds))),
            .cost = Cost::High,
            .outputCount = 1 + sumAndEach(lines->size())};
}

StepResult hiss(const StepInputs& in)
{
    return {.render = [recording = in.value<Recording>(0),
                       settings = in.settings](const Rendering& at) {
        const SampleRange span = at.span.within(recording->recorded().range());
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
             recording = in.value<Recording>(5)](const Rendering& at) {
                const SampleRange span = at.span.within(recording->recorded().range());
                const auto withAdded = [&](std::size_t stem) {
                    Excerpt sound = at[stem].part(span);
                    sound.add(at[stem + 1].start, at[stem + 1].samples);
                    return sound;
                };
                const StemSet stems{withAdded(0), withAdded(2), at[4]};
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
