// What follows the mix: the equaliser, the room, the cut and the transformations.
#include "analysis/base/text.h"
#include "analysis/base/versions.h"
#include "analysis/finish/cut.h"
#include "analysis/finish/equaliser.h"
#include "analysis/finish/room.h"
#include "analysis/pipeline/steps/makers.h"
#include "analysis/pipeline/steps/outputs.h"
#include "analysis/repair/recording.h"
#include "analysis/transform/transformation.h"

namespace recitar::step {
namespace {

Splice spliceOf(const Side& side, const LazyAudio& audio)
{
    std::vector<SampleRange> spans;
    for (const HandRepair& repair : side.repairs) {
        if (repair.kind == HandRepair::Kind::CutOut) {
            spans.push_back(
                SampleRange{audio.sampleAt(repair.fromSeconds), audio.sampleAt(repair.toSeconds)}
                    .within(audio.range()));
        }
    }
    return Splice(std::move(spans));
}

/// The pitch of what is transformed, where only one of its voices has any. A restoration holds only
/// those that its `shaping` lets through.
std::shared_ptr<const PitchTrack> trackOfSound(std::span<const Line> lines,
                                               const std::vector<Shaping>* shaping)
{
    if (lines.size() == 1) {
        return lines.front().track;
    }
    PitchTrack alone(lines.front().track->size());
    std::vector<int> sounding(alone.size());
    for (std::size_t line = 0; line < lines.size(); ++line) {
        for (Index i = 0;
             i < std::ssize(alone) && (shaping == nullptr || (*shaping)[line].gain > 0); ++i) {
            if (const PitchFrame frame = frameOrSilence(*lines[line].track, i); frame.voiced()) {
                alone[i] = ++sounding[i] == 1 ? frame : PitchFrame();
            }
        }
    }
    return std::make_shared<const PitchTrack>(std::move(alone));
}

} // namespace

StepResult equaliser(const StepInputs& in)
{
    return filtering(std::make_shared<const Fir>(
        Fir::minimumPhase(equaliserCurve(in.settings), in.audio().rate)));
}

StepResult room(const StepInputs& in)
{
    return filtering(std::make_shared<const Room>(in.settings, in.audio().rate));
}

StepResult findMusic(const StepInputs& in)
{
    return {.value = asValue(musicSpan(*in.value<Recording>(0), in.progress))};
}

StepResult placeCut(const StepInputs& in)
{
    const auto music = in.value<SampleRange>(1);
    const Cut cut = Cut::of(in.settings, in.audio(), music ? *music : SampleRange());
    return {.value = asValue(cut),
            .localKey =
                [cut](SampleRange span) {
                    const bool early = span.begin < cut.span.begin + cut.fadeIn;
                    const bool late = span.end > cut.span.end - cut.fadeOut;
                    return hashed(early ? hashedNumbers(0, cut.span.begin, cut.fadeIn) : 0,
                                  late ? hashedNumbers(0, cut.span.end, cut.fadeOut) : 0);
                },
            .cut = cut.span,
            .splice = spliceOf(in.side, in.audio())};
}

ResultKey spliceKey(const Side& side, const Transfer& transfer)
{
    ResultKey key = 0;
    const Splice splice = spliceOf(side, transfer.audio);
    for (const SampleRange span : splice.omitted()) {
        key = hashedNumbers(key, span.begin, span.end);
    }
    return key;
}

std::string spliceNotice(const Side& side)
{
    const Index count =
        std::ranges::count(side.repairs, HandRepair::Kind::CutOut, &HandRepair::kind);
    return count > 0 ? counted(count, "span") + " cut out" : "";
}

StepResult applyCut(const StepInputs& in)
{
    return {.render = [cut = in.value<Cut>(0)](const Rendering& at) {
        Excerpt sound = at[1].part(at.span);
        cut->apply(sound);
        return asOutputs(std::move(sound));
    }};
}

StepResult secondSound(const Setting& file, const StepInputs& in)
{
    return {.value = asValue(readSecondSound(in.settings.text(file), in.audio().rate,
                                             standardSettings(in.settings), in.progress))};
}

StepResult transformation(const StepInputs& in)
{
    return {.value = asValue(Transformation(
                {.original = in.value<Transfer>(0)->audio.inMemory(),
                 .track = trackOfSound(*in.lines(1), in.value<std::vector<Shaping>>(5).get()),
                 .restored = in.sound(2).read,
                 .crossSound = in.value<Audio>(3),
                 .morphSound = in.value<Audio>(4)},
                in.settings, in.progress))};
}

StepResult transform(const StepInputs& in)
{
    return {.render =
                [made = in.value<Transformation>(0)](const Rendering& at) {
                    return asOutputs(made->render(at.span, at.progress));
                },
            .cost = Cost::High,
            .pieceFrames = Transformation::pieceFrames};
}

StepResult stretch(const StepInputs& in)
{
    const auto made = in.value<Transformation>(1);
    const auto stretch = transform::Stretch::of(in.settings, in.audio());
    return {.render =
                [made, stretch, audio = in.transfer->audio,
                 settings = in.settings](const Rendering& at) {
                    const transform::PitchedAudio sound{
                        lazily(at[0], audio), std::bind_front(&Transformation::pitchHz, made)};
                    return asOutputs(
                        transform::stretched(sound, stretch, settings, at.span, at.progress));
                },
            .inputFor = std::bind_front(transform::stretchInput, stretch, in.audio().rate),
            .cost = Cost::High,
            .stretch = stretch};
}

} // namespace recitar::step
