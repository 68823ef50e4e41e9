// A person's fades and edits of the envelope.

#include "analysis/pipeline/steps/makers.h"
#include "analysis/transform/frames/edited_voice.h"

#include <algorithm>

namespace recitar::step {
namespace {

ResultKey withKeyOf(ResultKey key, const miller::PhraseFade& fade)
{
    return hashedNumbers(key, fade.fromSeconds, fade.toSeconds, fade.inSeconds, fade.outSeconds);
}

ResultKey withKeyOf(ResultKey key, const EnvelopeEdit& edit)
{
    for (const EnvelopePoint& point : edit.points) {
        key = hashedNumbers(key, point.fromHz, point.toHz, point.gainDb);
    }
    return hashedNumbers(key, edit.fromSeconds, edit.toSeconds);
}

template <typename Work>
ResultKey keyOfAll(const std::vector<Work>& all)
{
    ResultKey key = 0;
    for (const Work& work : all) {
        key = withKeyOf(key, work);
    }
    return key;
}

/// The samples that a piece of work can reach.
SampleRange spanOf(const auto& work, const Audio& audio, double beyondSeconds)
{
    return {audio.sampleAt(work.fromSeconds - beyondSeconds),
            audio.sampleAt(work.toSeconds + beyondSeconds)};
}

template <typename Work>
StepResult localValue(const std::vector<Work>& all, const Audio& audio, double beyondSeconds)
{
    std::vector<std::pair<SampleRange, ResultKey>> parts;
    parts.reserve(all.size());
    for (const Work& work : all) {
        parts.emplace_back(spanOf(work, audio, beyondSeconds), withKeyOf(0, work));
    }
    return {.value = asValue(all), .localKey = keyOfParts(std::move(parts))};
}

} // namespace

StepResult fades(const StepInputs& in)
{
    return localValue(in.side.voices.front().fades, in.audio(), miller::fadeLeewaySeconds);
}

StepResult envelopeEdits(const StepInputs& in)
{
    return localValue(in.side.voices.front().envelopeEdits, in.audio(),
                      transform::editSpreadSeconds);
}

ResultKey fadesKey(const Side& side, const Transfer& /*transfer*/)
{
    return keyOfAll(side.voices.front().fades);
}

ResultKey envelopeEditsKey(const Side& side, const Transfer& /*transfer*/)
{
    return keyOfAll(side.voices.front().envelopeEdits);
}

StepResult shape(const StepInputs& in)
{
    const auto edits = in.value<EnvelopeEdits>(2);
    const auto audio = in.transfer->audio;
    const auto inputFor = [edits, audio](SampleRange span) {
        const bool near = std::ranges::any_of(*edits, [&](const EnvelopeEdit& edit) {
            return !spanOf(edit, *audio, transform::editSpreadSeconds).within(span).empty();
        });
        return span.widened(near ? audio->sampleAt(transform::passageReachSeconds) : 0);
    };
    return {.render =
                [edits, audio, track = in.track(1)](const Rendering& at) {
                    return asOutputs(transform::editedVoice(
                        transform::withPitch(lazily(at[0], *audio), track), *edits,
                        at.span.within(audio->range()), at.progress));
                },
            .inputFor = inputFor,
            .cost = edits->empty() ? Cost::Trivial : Cost::Low};
}

} // namespace recitar::step
