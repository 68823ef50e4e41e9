#include "analysis/restore/recording.h"

#include "analysis/base/error.h"

namespace recitar {
namespace {

constexpr int leastVoiceRate = 14000;
constexpr double shortestNoiseSeconds = 0.15;

SampleRange noiseSpan(const Audio& audio, const Settings& settings)
{
    const SampleRange span =
        SampleRange{audio.sampleAt(settings.numberOr(noiseFromSetting, 0)),
                    audio.sampleAt(settings.numberOr(noiseToSetting, audio.seconds()))}
            .within(audio.range());
    if (span.size() < audio.sampleAt(shortestNoiseSeconds)) {
        throw Error("noise.from (" + settings.text(noiseFromSetting) + ") and noise.to (" +
                    settings.text(noiseToSetting) +
                    ") must enclose at least 0.15 s of the recording");
    }
    return span;
}

} // namespace

std::vector<Setting> recordingSettings()
{
    return {declickSetting, noiseFromSetting, noiseToSetting};
}

Recording::Recording(std::shared_ptr<const Audio> audio, const Settings& settings,
                     const Progress& progress)
    : m_audio(std::move(audio))
{
    if (!settings.is(declickSetting, "off")) {
        m_clicks = Clicks(*m_audio, settings.numberOr(declickSetting, 0), progress.part(0, 0.6));
    }
    const SignalReader read = [this](SampleRange span) { return cleaned(span); };
    m_floors = estimateFloors(read, m_audio->size(), rate(), progress.part(0.6, 0.8));
    if (!settings.is(noiseFromSetting, "auto") || !settings.is(noiseToSetting, "auto")) {
        m_floors.noise = measureNoise(read, noiseSpan(*m_audio, settings), rate());
    }
    m_voiceBand.decimation = std::max(1, rate() / leastVoiceRate);
    m_voiceBand.rate = rate() / static_cast<double>(m_voiceBand.decimation);
    m_voiceBand.samples =
        resample(read, m_audio->size(), rate(), m_voiceBand.rate, progress.part(0.8, 1));
    progress.report(1);
}

Excerpt Recording::cleaned(SampleRange span) const
{
    Excerpt excerpt(m_audio->samples, span);
    m_clicks.removeFrom(excerpt);
    return excerpt;
}

} // namespace recitar
