#include "analysis/finish/cut.h"

#include "analysis/base/error.h"
#include "analysis/base/text.h"

#include <numbers>

namespace recitar {
namespace {

float rise(Index position, Index length)
{
    if (position >= length) {
        return 1;
    }
    const double part = static_cast<double>(position) / static_cast<double>(length);
    return static_cast<float>(0.5 - 0.5 * std::cos(std::numbers::pi * part));
}

} // namespace

std::vector<Setting> cutSettings()
{
    return {cutFromSetting, cutToSetting, fadeInSetting, fadeOutSetting};
}

Cut Cut::of(const Settings& settings, const LazyAudio& audio, SampleRange music)
{
    const auto place = [&](const Setting& end, Index automatic) {
        return settings.is(end, "auto")  ? automatic
               : settings.is(end, "end") ? audio.size()
                                         : audio.sampleAt(settings.number(end));
    };
    const SampleRange asked{place(cutFromSetting, music.begin), place(cutToSetting, music.end)};
    const SampleRange span = asked.within(audio.range());
    if (span.empty() && audio.size() > 0) {
        const auto time = [&](Index n) {
            return formatNumber(static_cast<double>(n) / audio.rate, 3) + " s";
        };
        throw Error("the cut begins at " + time(asked.begin) + ", but " +
                    (asked.end < audio.size() ? "ends at " + time(asked.end)
                                              : "the recording ends at " + time(audio.size())));
    }
    const double in = settings.number(fadeInSetting);
    const double out = settings.number(fadeOutSetting);
    const double seconds = static_cast<double>(span.size()) / audio.rate;
    const double share = in + out > seconds ? seconds / (in + out) : 1;
    return {span, audio.sampleAt(share * in), audio.sampleAt(share * out)};
}

float Cut::gainAt(Index sample) const
{
    return span.contains(sample)
               ? rise(sample - span.begin, fadeIn) * rise(span.end - 1 - sample, fadeOut)
               : 0;
}

void Cut::apply(Excerpt& sound) const
{
    const SampleRange all = sound.range();
    const SampleRange unfaded = SampleRange{span.begin + fadeIn, span.end - fadeOut}.within(all);
    for (const SampleRange part :
         {SampleRange{all.begin, unfaded.begin}.within(all), {unfaded.end, all.end}}) {
        for (Index n = part.begin; n < part.end; ++n) {
            sound[n] = span.contains(n) ? sound[n] * gainAt(n) : 0;
        }
    }
}

bool cutIsAutomatic(const Settings& settings)
{
    return settings.is(cutFromSetting, "auto") || settings.is(cutToSetting, "auto");
}

void checkCut(const Settings& settings)
{
    if (settings.numberOr(cutToSetting, INFINITY) <= settings.numberOr(cutFromSetting, 0)) {
        throw UsageError("the cut must end after it begins, but it is from " +
                         settings.text(cutFromSetting) + " to " + settings.text(cutToSetting) +
                         " s");
    }
}

Settings withCut(Settings settings, double fromSeconds, double toSeconds)
{
    settings.set(cutFromSetting, std::clamp(fromSeconds, 0.0, cutFromSetting.maximum));
    settings.set(cutToSetting, std::clamp(toSeconds, 0.0, cutToSetting.maximum));
    return settings;
}

} // namespace recitar
