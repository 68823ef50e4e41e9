#include "analysis/restore/stems.h"

#include "analysis/signal/math/kernels.h"
#include "analysis/signal/spectrum.h"

namespace recitar {

std::vector<Setting> mixSettings()
{
    return {voiceSetting, accompanimentSetting, surfaceSetting};
}

StemGains stemGainsOf(const Settings& settings)
{
    const auto gain = [&](const Setting& setting) {
        return settings.is(setting, "off")
                   ? 0
                   : static_cast<float>(dbToGain(settings.numberOr(setting, 0)));
    };
    return {gain(voiceSetting), gain(accompanimentSetting), gain(surfaceSetting)};
}

Excerpt StemSet::mixed(StemGains gains, SampleRange span) const
{
    Excerpt mix(span);
    const auto add = [&](const Excerpt& stem, float gain) {
        if (gain != 0) {
            addScaled(mix.samples, stem.part(span).samples.data(), gain);
        }
    };
    add(voice, gains.voice);
    add(accompaniment, gains.accompaniment);
    add(surface, gains.surface);
    return mix;
}

} // namespace recitar
