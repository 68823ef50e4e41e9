// From the transfer to the track.
#include "analysis/pipeline/steps/makers.h"
#include "analysis/pitch/residual/pitch_marks.h"
#include "analysis/pitch/residual/prediction_error.h"
#include "analysis/restore/ensemble/voice_search.h"

namespace recitar::step {
namespace {

/// With running sums of the frames' keys, that of any span is one subtraction.
auto keyOfFrames(std::span<const Voice> voices, int rate)
{
    const Index frames = std::ssize(*voices.front().track);
    std::vector<ResultKey> sums(frames + 1);
    for (Index i = 0; i < frames; ++i) {
        auto key = static_cast<ResultKey>(i);
        for (const Voice& voice : voices) {
            const PitchFrame frame = frameOrSilence(*voice.track, i);
            key = hashedNumbers(key, frame.pitchHz, static_cast<int>(frame.voicing),
                                frame.confidence, frame.manual, voice.isInstrument);
        }
        sums[i + 1] = sums[i] + key;
    }
    return [sums = std::move(sums), frames, rate](SampleRange span) {
        const auto sumBefore = [&](Index sample, Index more) {
            const auto frame =
                static_cast<Index>(std::floor(static_cast<double>(sample) / rate / frameSeconds));
            return sums[std::clamp<Index>(frame + more, 0, frames)];
        };
        return sumBefore(span.end, 1) - sumBefore(span.begin, 0);
    };
}

} // namespace

StepResult transfer(const StepInputs& in)
{
    return {.value = in.transfer,
            .localKey = [key = in.transfer->key](SampleRange) { return key; }};
}

ResultKey transferKey(const Side& /*side*/, const Transfer& transfer)
{
    return transfer.key;
}

StepResult original(const StepInputs& in)
{
    return {.render = [audio = in.transfer->audio](const Rendering& at) {
        return asOutputs(audio.read(at.span, at.progress));
    }};
}

StepResult automaticRepairs(const StepInputs& in)
{
    const Transfer& transfer = *in.transfer;
    return {.value = transfer.repaired
                         ? transfer.repaired
                         : std::make_shared<const Recording>(transfer.audio, transfer.info.missing,
                                                             in.settings, in.progress)};
}

StepResult handRepairs(const StepInputs& in)
{
    auto recording = in.value<Recording>(0);
    // The repairs that the last state had too need not be made again.
    if (in.earlier.result && in.earlier.result->inputs[0].value<Recording>() == recording) {
        recording = in.earlier.value<Recording>();
    }
    if (recording->repairs() != in.side.repairs) {
        recording = std::make_shared<const Recording>(recording->withRepairs(
            in.side.repairs, in.progress, wallsOf(in.side.audioPath, *in.transfer)));
    }
    std::vector<std::pair<SampleRange, ResultKey>> patches;
    for (const auto& patch : recording->patches()) {
        const std::string_view bytes(reinterpret_cast<const char*>(patch->samples.data()),
                                     patch->samples.size() * sizeof(float));
        patches.emplace_back(patch->range(), hashed(static_cast<ResultKey>(patch->start), bytes));
    }
    return {.value = recording, .localKey = keyOfParts(std::move(patches))};
}

ResultKey repairsKey(const Side& side, const Transfer& /*transfer*/)
{
    ResultKey key = 0;
    for (const HandRepair& repair : side.repairs) {
        key = hashedNumbers(key, static_cast<int>(repair.kind), repair.fromSeconds,
                            repair.toSeconds, repair.lowHz, repair.highHz, repair.gainDb);
    }
    return key;
}

StepResult tracker(const StepInputs& in)
{
    return {.value = asValue(findVoices(*in.value<Recording>(0), in.settings, in.progress))};
}

StepResult voices(const StepInputs& in)
{
    std::vector<Line> lines;
    lines.reserve(in.side.voices.size());
    for (const Voice& voice : in.side.voices) {
        lines.push_back({voice.track, voice.isInstrument});
    }
    return {.value = asValue(std::move(lines)),
            .localKey = keyOfFrames(in.side.voices, in.audio().rate)};
}

StepResult chosenTrack(const StepInputs& in)
{
    return {.value = in.side.voice().track,
            .localKey = keyOfFrames({&in.side.voice(), 1}, in.audio().rate)};
}

ResultKey chosenTrackKey(const Side& side, const Transfer& /*transfer*/)
{
    return reinterpret_cast<std::uintptr_t>(side.voice().track.get());
}

StepResult predictionError(const StepInputs& in)
{
    return {.value = asValue(recitar::predictionError(*in.value<Recording>(0), in.progress))};
}

StepResult pitchMarks(const StepInputs& in)
{
    return {.value = asValue(
                recitar::pitchMarks(*in.value<Audio>(0), *in.value<PitchTrack>(1), in.progress))};
}

ResultKey voicesKey(const Side& side, const Transfer& /*transfer*/)
{
    // A track never changes, and no other can take its address while a graph holds it.
    ResultKey key = 0;
    for (const Voice& voice : side.voices) {
        key = hashedNumbers(hashed(key, reinterpret_cast<std::uintptr_t>(voice.track.get())),
                            voice.isInstrument);
    }
    return key;
}

} // namespace recitar::step
