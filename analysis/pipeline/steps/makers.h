#pragma once

#include "analysis/pipeline/graph/step.h"

// The functions of the steps in table.cpp. Each takes its inputs in the order of its row there.
namespace recitar::step {

// analysis.cpp
StepResult transfer(const StepInputs& in);
StepResult original(const StepInputs& in);
StepResult automaticRepairs(const StepInputs& in);
StepResult handRepairs(const StepInputs& in);
StepResult tracker(const StepInputs& in);
StepResult voices(const StepInputs& in);
StepResult predictionError(const StepInputs& in);
StepResult pitchMarks(const StepInputs& in);
ResultKey transferKey(const Side& side, const Transfer& transfer);
ResultKey repairsKey(const Side& side, const Transfer& transfer);
ResultKey voicesKey(const Side& side, const Transfer& transfer);

// hand_work.cpp
StepResult fades(const StepInputs& in);
StepResult envelopeEdits(const StepInputs& in);
StepResult shape(const StepInputs& in);
ResultKey fadesKey(const Side& side, const Transfer& transfer);
ResultKey envelopeEditsKey(const Side& side, const Transfer& transfer);

// stems.cpp
StepResult engine(const StepInputs& in);
StepResult separator(const StepInputs& in);
StepResult hiss(const StepInputs& in);
StepResult mix(const StepInputs& in);
StepResult removed(const StepInputs& in);

// horn.cpp
StepResult measureHorn(const StepInputs& in);
StepResult measureReference(const StepInputs& in);
StepResult resonances(const StepInputs& in);
StepResult flatten(const StepInputs& in);
StepResult extend(const StepInputs& in);

// effects.cpp
StepResult equaliser(const StepInputs& in);
StepResult room(const StepInputs& in);
StepResult findMusic(const StepInputs& in);
StepResult placeCut(const StepInputs& in);
StepResult applyCut(const StepInputs& in);
StepResult secondSound(const Setting& file, const StepInputs& in);
StepResult transformation(const StepInputs& in);
StepResult transform(const StepInputs& in);
StepResult stretch(const StepInputs& in);

/// StepResult::localKey of a value whose parts each have a span and a key.
inline auto keyOfParts(std::vector<std::pair<SampleRange, ResultKey>> parts)
{
    return [parts = std::move(parts)](SampleRange span) {
        ResultKey key = 0;
        for (const auto& [where, content] : parts) {
            key = where.within(span).empty() ? key : hashed(key, content);
        }
        return key;
    };
}

/// An input of a rendering, for what reads its sound by span. It lasts as long as the rendering.
inline LazyAudio lazily(const Excerpt& input, const Audio& like)
{
    return {like.rate, like.size(),
            [&input](SampleRange span, const Progress&) { return input.part(span); }};
}

/// The result of a step that passes its first input through a Fir or a Room.
template <typename Filter>
StepResult filtering(const std::shared_ptr<const Filter>& filter)
{
    return {.render =
                [filter](const Rendering& at) {
                    return asOutputs(filter->apply(at[0].part(filter->inputFor(at.span)), at.span));
                },
            .inputFor = std::bind_front(&Filter::inputFor, filter),
            .cost = Cost::Low};
}

} // namespace recitar::step
