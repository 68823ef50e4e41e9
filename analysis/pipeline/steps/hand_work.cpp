// A person's work on each voice: its fades, its fader and the edits of its envelope.

#include "analysis/base/text.h"
#include "analysis/pipeline/steps/makers.h"
#include "analysis/pipeline/steps/outputs.h"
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

/// The samples that a piece of work can reach.
SampleRange spanOf(const auto& work, const LazyAudio& audio, double beyondSeconds)
{
    return {audio.sampleAt(work.fromSeconds - beyondSeconds),
            audio.sampleAt(work.toSeconds + beyondSeconds)};
}

using Parts = std::vector<std::pair<SampleRange, ResultKey>>;

template <typename Work>
Parts partsOf(const Side& side, std::vector<Work> Voice::* member, const LazyAudio& audio,
              double beyondSeconds)
{
    Parts parts;
    for (std::size_t voice = 0; voice < side.voices.size(); ++voice) {
        for (const Work& work : side.voices[voice].*member) {
            parts.emplace_back(spanOf(work, audio, beyondSeconds), withKeyOf(voice, work));
        }
    }
    return parts;
}

Parts fadeParts(const Side& side, const LazyAudio& audio)
{
    return partsOf(side, &Voice::fades, audio, miller::fadeLeewaySeconds);
}

Parts shapingParts(const Side& side, const LazyAudio& audio)
{
    Parts parts = partsOf(side, &Voice::envelopeEdits, audio, transform::editSpreadSeconds);
    for (const float gain : side.gains()) {
        parts.emplace_back(audio.range(), hashedNumbers(0, gain));
    }
    return parts;
}

ResultKey keyOfAll(const Side& side, const Parts& parts)
{
    ResultKey key = side.voices.size();
    for (const auto& [span, content] : parts) {
        key = hashed(key, content);
    }
    return key;
}

} // namespace

StepResult fades(const StepInputs& in)
{
    std::vector<std::vector<miller::PhraseFade>> all;
    std::ranges::transform(in.side.voices, std::back_inserter(all), &Voice::fades);
    return {.value = asValue(std::move(all)),
            .localKey = keyOfParts(fadeParts(in.side, in.audio()))};
}

StepResult shaping(const StepInputs& in)
{
    std::vector<Shaping> all;
    for (const float gain : in.side.gains()) {
        all.push_back({gain, in.side.voices[all.size()].envelopeEdits});
    }
    return {.value = asValue(std::move(all)),
            .localKey = keyOfParts(shapingParts(in.side, in.audio()))};
}

ResultKey fadesKey(const Side& side, const Transfer& transfer)
{
    return keyOfAll(side, fadeParts(side, transfer.audio));
}

ResultKey shapingKey(const Side& side, const Transfer& transfer)
{
    return keyOfAll(side, shapingParts(side, transfer.audio));
}

std::string repairsNotice(const Side& side)
{
    std::map<HandRepair::Kind, Index> counts;
    for (const HandRepair& repair : side.repairs) {
        ++counts[repair.kind];
    }
    // The one changes nothing, and the cut tells of the other.
    counts.erase(HandRepair::Kind::Accept);
    counts.erase(HandRepair::Kind::CutOut);
    std::string notice;
    for (const auto& [kind, count] : counts) {
        notice.append(notice.empty() ? "" : "; ")
            .append(counted(count, "repair"))
            .append(" by hand (")
            .append(nameOf(kind)) += ')';
    }
    return notice;
}

std::string tracksNotice(const Side& side)
{
    std::string notice;
    for (const Voicing voicing : {Voicing::Silent, Voicing::Unvoiced, Voicing::Voiced}) {
        Index spans = 0;
        Index frames = 0;
        for (const Voice& voice : side.voices) {
            for (const FrameRange run : voice.runsByHand(voicing)) {
                ++spans;
                frames += run.size();
            }
        }
        if (spans > 0) {
            notice.append(notice.empty() ? "" : "; ")
                .append(counted(spans, "span"))
                .append(" set ")
                .append(voicingName(voicing));
            notice.append(" by hand (").append(formatNumber(frameTime(frames), 2)).append(" s)");
        }
    }
    return notice;
}

std::string fadesNotice(const Side& side)
{
    Index count = 0;
    for (const Voice& voice : side.voices) {
        count += std::ssize(voice.fades);
    }
    return count > 0 ? counted(count, "phrase") + " faded by hand" : "";
}

std::string shapingNotice(const Side& side)
{
    Index edits = 0;
    for (const Voice& voice : side.voices) {
        edits += std::ssize(voice.envelopeEdits);
    }
    std::string notice =
        edits > 0 ? "the voice's envelope was edited by hand in " + counted(edits, "span") : "";
    for (std::size_t i = 0; const float gain : side.gains()) {
        if (const Voice& voice = side.voices[i++]; gain != 1 && !voice.isInstrument) {
            notice += (notice.empty() ? "voice " : "; voice ") + std::to_string(i) +
                      (gain > 0 ? " at " + formatNumber(voice.gainDb) + " dB" : " left out");
        }
    }
    return notice;
}

StepResult shape(const StepInputs& in)
{
    const auto lines = in.lines(0);
    const auto shaping = in.value<std::vector<Shaping>>(1);
    const auto audio = in.transfer->audio;
    const Parts edits =
        partsOf(in.side, &Voice::envelopeEdits, audio, transform::editSpreadSeconds);
    const auto inputFor = [near = keyOfParts(edits), audio](SampleRange span) {
        return span.widened(near(span) != 0 ? audio.sampleAt(transform::passageReachSeconds) : 0);
    };
    const auto render = [lines, shaping, audio](const Rendering& at) {
        const SampleRange span = at.span.within(audio.range());
        std::vector<Excerpt> made;
        for (std::size_t i = 0; i < lines->size(); ++i) {
            const auto& [gain, own] = (*shaping)[i];
            Excerpt& voice = made.emplace_back(transform::editedVoice(
                transform::withPitch(lazily(oneOf(at, 2, i, lines->size()), audio),
                                     (*lines)[i].track),
                own, span, at.progress));
            std::ranges::for_each(voice.samples, [gain = gain](float& sample) { sample *= gain; });
        }
        return sumAndEach(std::move(made), span);
    };
    return {.render = render,
            .inputFor = inputFor,
            .cost = edits.empty() ? Cost::Trivial : Cost::Low,
            .outputCount = sumAndEach(lines->size())};
}

} // namespace recitar::step
