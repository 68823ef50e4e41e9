#include "analysis/restore/separation.h"

#include "analysis/restore/remainder.h"
#include "analysis/restore/surface/surface_model.h"
#include "analysis/signal/math/kernels.h"
#include "analysis/signal/spectrum.h"

namespace recitar {

StemSet separate(const Recording& recording, const PitchTrack& track, const Settings& settings,
                 SampleRange span, bool voiceOnly, const Progress& progress)
{
    const auto voiceOver = [&](SampleRange inside) {
        return subtractedEngine().voice(recording, track, settings, inside, progress);
    };
    return separateWith(voiceOver, recording, settings, span, voiceOnly, progress);
}

StemSet separateWith(const std::function<Excerpt(SampleRange)>& voiceOver,
                     const Recording& recording, const Settings& settings, SampleRange span,
                     bool voiceOnly, const Progress& progress)
{
    const auto padded = [&](SampleRange wanted) {
        return voiceOver(wanted.within(recording.recorded().range())).part(wanted);
    };
    if (settings.isOn(surfaceModelSetting)) {
        return withoutSurface(recording, padded(surfaceInput(span, recording.rate())), settings,
                              span, voiceOnly, progress);
    }
    if (voiceOnly) {
        return {.voice = padded(span)};
    }
    const Excerpt voice = padded(accompanimentInput(span, recording.rate()));
    Excerpt remainder = recording.cleaned(voice.range());
    addScaled(remainder.samples, voice.samples.data(), -1);
    return {voice.part(span), accompanimentOf(remainder, recording, span, progress)};
}

Index separationReach(const Settings& settings, int rate)
{
    const auto input = settings.isOn(surfaceModelSetting) ? surfaceInput : accompanimentInput;
    return input({}, rate).end + std::llround(subtractedEngine().reachSeconds * rate);
}

void shareOutNoise(StemSet& stems, const Recording& recording, const Settings& settings)
{
    const SampleRange span = stems.voice.range();
    const auto withoutMusic = [&](Excerpt sound) {
        for (Index n = span.begin; n < span.end; ++n) {
            sound[n] -= stems.voice[n] + stems.accompaniment[n];
        }
        return sound;
    };
    if (!settings.is(reductionSetting, "full")) {
        addScaled(stems.accompaniment.samples, withoutMusic(recording.cleaned(span)).samples.data(),
                  static_cast<float>(dbToGain(-settings.number(reductionSetting))));
    }
    stems.surface = withoutMusic(recording.recorded().read(span, {}));
}

} // namespace recitar
