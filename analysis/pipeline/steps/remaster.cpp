// Undoing the horn for the whole record: its colour, and the band that it never recorded.

#include "analysis/finish/horn/first_levels.h"
#include "analysis/finish/horn/resonances.h"
#include "analysis/finish/horn/settings.h"
#include "analysis/finish/remaster/haze.h"
#include "analysis/finish/remaster/missing_band.h"
#include "analysis/pipeline/steps/makers.h"
#include "analysis/pipeline/steps/outputs.h"
#include "analysis/repair/recording.h"
#include "analysis/restore/stems.h"
#include "analysis/signal/fir.h"
#include "analysis/signal/math/kernels.h"

namespace recitar::step {
namespace {

/// Adds what one voice lacks over a span.
using VoiceExtender = std::function<Excerpt(const Excerpt&, const PitchTrack&, SampleRange)>;

VoiceExtender firstExtender(const horn::HeldBand& held, const Settings& settings, int rate)
{
    const horn::Extension extension(
        {.lowHz = held.lowHz(),
         .highHz = held.highHz(),
         .lowGain = held.lacksLows() ? inventedGain(settings, extendLowSetting) : 0,
         .highGain = held.lacksHighs() ? inventedGain(settings, extendHighSetting) : 0},
        rate);
    return [=](const Excerpt& voice, const PitchTrack& track, SampleRange span) {
        return extension.added(voice, horn::FirstLevels(held, track), span);
    };
}

/// What the levels of a stem are predicted from. They are inputs side by side, from `first` on.
struct Evidence {
    Evidence(const StepInputs& in, std::size_t first)
        : recording(in.value<Recording>(first)), colour(in.value<horn::Colour>(first + 1)),
          tone(in.value<horn::Tone>(first + 2)), ends(tone->missingEnds(in.settings))
    {
    }

    bool lacksNothing() const { return ends.lowGain == 0 && ends.highGain == 0; }

    std::shared_ptr<const Recording> recording;
    std::shared_ptr<const horn::Colour> colour;
    std::shared_ptr<const horn::Tone> tone;
    horn::MissingEnds ends;
};

VoiceExtender learnedExtender(const Evidence& side)
{
    return [side](const Excerpt& voice, const PitchTrack& track, SampleRange span) {
        if (side.lacksNothing()) {
            return Excerpt(span);
        }
        const horn::Extension extension(side.ends, side.recording->rate());
        const horn::CleanLevels levels(voice, &track, extension.reachOf(span), *side.recording,
                                       *side.colour);
        return extension.added(voice, horn::CleanVoice(levels, track, *side.tone), span);
    };
}

} // namespace

StepResult colour(const StepInputs& in)
{
    return {.value = asValue(horn::measureColour(*in.value<Recording>(0), in.progress))};
}

StepResult tone(const StepInputs& in)
{
    return {.value = asValue(horn::Tone(*in.value<horn::Colour>(0), in.settings))};
}

StepResult applyTone(const StepInputs& in)
{
    const auto tone = in.value<horn::Tone>(1);
    if (tone->isFlat()) {
        return {.render = [](const Rendering& at) { return asOutputs(at[0]); }};
    }
    return filtering(std::make_shared<const Fir>(
        Fir::minimumPhase(std::bind_front(&horn::Tone::gainDb, tone), in.audio().rate)));
}

StepResult clear(const StepInputs& in)
{
    if (in.value<horn::Tone>(4)->edges() == horn::Edges()) {
        return {.render = [](const Rendering& at) { return asOutputs(at[0]); }};
    }
    const Index reach = in.audio().sampleAt(horn::hazeReachSeconds);
    const auto render = [reach, recording = in.value<Recording>(3),
                         share = static_cast<float>(in.settings.number(amountSetting) / 100)](
                            const Rendering& at) {
        const SampleRange span = at.span.within(recording->recorded().range());
        Excerpt remainder = recording->cleaned(span.widened(reach));
        addScaled(remainder.samples, at[2].part(remainder.range()).samples.data(), -1);
        // The hiss that surface.reduction leaves is in the accompaniment alone, and so stays.
        Excerpt sound = at[0].part(span);
        addScaled(sound.samples,
                  horn::hazeIn(at[1], remainder, recording->rate(), span).samples.data(), -share);
        return asOutputs(std::move(sound));
    };
    return {.render = render, .inputFor = reaching(reach), .cost = Cost::Low};
}

StepResult extendVoices(const StepInputs& in)
{
    constexpr std::size_t firstSound = 6;
    const LazyAudio& audio = in.audio();
    const auto first = in.value<horn::Horn>(2);
    const VoiceExtender extend = first ? firstExtender(first->band, in.settings, audio.rate)
                                       : learnedExtender(Evidence(in, 3));
    // The fader is undone, since levels are predicted against the record's. Version 1 has no need.
    const auto render = [extend, lines = in.lines(0), shaping = in.value<std::vector<Shaping>>(1),
                         file = audio.range()](const Rendering& at) {
        Excerpt added(at.span.within(file));
        for (std::size_t i = 0; i < lines->size(); ++i) {
            const float gain = shaping ? (*shaping)[i].gain : 1;
            if (gain > 0 && !(*lines)[i].isInstrument) {
                const Excerpt& faded = oneOf(at, firstSound, i, lines->size());
                Excerpt voice(faded.range());
                addScaled(voice.samples, faded.samples.data(), 1 / gain);
                addScaled(added.samples,
                          extend(voice, *(*lines)[i].track, added.range()).samples.data(), gain);
            }
        }
        return asOutputs(std::move(added));
    };
    return {.render = render,
            .inputFor = reaching(horn::Extension({}, audio.rate).reachOf({}).end +
                                 (first ? 0 : audio.sampleAt(horn::CleanLevels::reachSeconds))),
            .cost = Cost::High};
}

StepResult extendAccompaniment(const StepInputs& in)
{
    const auto render = [side = Evidence(in, 1)](const Rendering& at) {
        const LazyAudio& audio = side.recording->recorded();
        const SampleRange span = at.span.within(audio.range());
        if (side.lacksNothing()) {
            return asOutputs(Excerpt(span));
        }
        const horn::CleanLevels levels(
            at[0], nullptr, span.widened(audio.sampleAt(horn::Accompaniment::levelsReachSeconds)),
            *side.recording, *side.colour);
        const horn::Accompaniment band{at[0], levels, *side.tone, side.ends, audio.rate};
        Excerpt added = horn::missingOvertones(band, span);
        added.add(span.begin, horn::missingBass(band, side.colour->tuningCents, span).samples);
        return asOutputs(std::move(added));
    };
    static_assert(horn::CleanLevels::reachSeconds > horn::Accompaniment::reachSeconds);
    return {.render = render,
            .inputFor = reaching(in.audio().sampleAt(horn::CleanLevels::reachSeconds)),
            .cost = Cost::High};
}

StepResult mixAdded(const StepInputs& in)
{
    return {.render = [gains = stemGainsOf(in.settings),
                       file = in.audio().range()](const Rendering& at) {
        return asOutputs(StemSet{at[0], at[1]}.mixed(gains, at.span.within(file)));
    }};
}

} // namespace recitar::step
