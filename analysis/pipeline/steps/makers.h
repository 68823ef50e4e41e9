#pragma once

#include "analysis/pipeline/graph/step.h"
#include "analysis/signal/lazy_audio.h"

// The functions of the steps in table.cpp. Each takes its inputs in the order of its row there.
namespace recitar::step {

// analysis.cpp
StepResult transfer(const StepInputs& in);
StepResult original(const StepInputs& in);
StepResult automaticRepairs(const StepInputs& in);
StepResult handRepairs(const StepInputs& in);
StepResult tracker(const StepInputs& in);
StepResult voices(const StepInputs& in);
StepResult chosenTrack(const StepInputs& in);
StepResult predictionError(const StepInputs& in);
StepResult pitchMarks(const StepInputs& in);
ResultKey transferKey(const Side& side, const Transfer& transfer);
ResultKey repairsKey(const Side& side, const Transfer& transfer);
ResultKey voicesKey(const Side& side, const Transfer& transfer);
ResultKey chosenTrackKey(const Side& side, const Transfer& transfer);

// hand_work.cpp
StepResult fades(const StepInputs& in);
StepResult shaping(const StepInputs& in);
StepResult shape(const StepInputs& in);
ResultKey fadesKey(const Side& side, const Transfer& transfer);
ResultKey shapingKey(const Side& side, const Transfer& transfer);
std::string shapingNotice(const Side& side);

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

// remaster.cpp
StepResult colour(const StepInputs& in);
StepResult tone(const StepInputs& in);
StepResult applyTone(const StepInputs& in);
StepResult clear(const StepInputs& in);
StepResult extendVoices(const StepInputs& in);
StepResult extendAccompaniment(const StepInputs& in);
StepResult mixAdded(const StepInputs& in);

// effects.cpp
StepResult equaliser(const StepInputs& in);
StepResult room(const StepInputs& in);
StepResult findMusic(const StepInputs& in);
StepResult placeCut(const StepInputs& in);
ResultKey spliceKey(const Side& side, const Transfer& transfer);
std::string spliceNotice(const Side& side);
std::string repairsNotice(const Side& side);
std::string tracksNotice(const Side& side);
std::string fadesNotice(const Side& side);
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

/// How many outputs a step has that makes a sum of voices, and then each of several.
inline std::size_t sumAndEach(std::size_t voices)
{
    return voices > 1 ? voices + 1 : 1;
}

/// Those outputs, over `span`.
inline std::vector<Excerpt> sumAndEach(std::vector<Excerpt> voices, SampleRange span)
{
    if (voices.size() > 1) {
        Excerpt sum(span);
        for (const Excerpt& voice : voices) {
            sum.add(voice.start, voice.samples);
        }
        voices.insert(voices.begin(), std::move(sum));
    }
    return voices;
}

/// The sound of one of some `voices`, from such outputs that are the inputs from `sum` on.
inline const Excerpt& oneOf(const Rendering& at, std::size_t sum, std::size_t voice,
                            std::size_t voices)
{
    return at[voices > 1 ? sum + 1 + voice : sum];
}

/// An input of a rendering, for what reads its sound by span. It lasts as long as the rendering.
inline LazyAudio lazily(const Excerpt& input, const LazyAudio& like)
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
