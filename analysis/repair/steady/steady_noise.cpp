#include "analysis/repair/steady/steady_noise.h"

#include "analysis/io/audio/audio_file.h"
#include "analysis/repair/settings.h"
#include "analysis/repair/steady/hum.h"
#include "analysis/repair/steady/rumble.h"
#include "analysis/signal/math/kernels.h"
#include "analysis/signal/storage/stored_audio.h"

namespace recitar {
namespace {

/// Holds the harmonics of hum up to 1.4 kHz.
constexpr int leastRate = 4800;
/// A mean below this share of the RMS level is chance.
constexpr double leastOffsetShare = 0.01;

/// The mean, or 0 if that is no offset.
double offsetOf(const LazyAudio& audio)
{
    double total = 0;
    double energy = 0;
    readInPieces(audio, 1 << 16,
                 [&](std::span<const float> piece) {
                     for (const double sample : piece) {
                         total += sample;
                         energy += sample * sample;
                     }
                 },
                 {});
    const auto count = static_cast<double>(audio.length);
    return std::abs(total) > leastOffsetShare * std::sqrt(energy * count) ? total / count : 0;
}

} // namespace

Upsampled findSteadyNoise(const LazyAudio& audio, const std::vector<SampleRange>& sides,
                          const Settings& settings, Findings& findings, const Progress& progress)
{
    if (audio.length == 0 || (!settings.isOn(humSetting) && !settings.isOn(rumbleSetting))) {
        return {};
    }
    const auto offset = static_cast<float>(offsetOf(audio));
    const auto centred = [&](SampleRange span, const Progress&) {
        Excerpt excerpt = audio.read(span, {});
        const SampleRange inside = span.within(audio.range());
        for (Index n = inside.begin; n < inside.end; ++n) {
            excerpt[n] -= offset;
        }
        return excerpt;
    };
    LowBand band = lowBandOf({audio.rate, audio.size(), centred}, leastRate, progress.part(0, 0.4));
    std::vector<float> noise;
    const auto take = [&](const std::vector<float>& part) {
        if (!part.empty()) {
            noise.resize(part.size());
            addScaled(noise, part.data(), 1);
            addScaled(band.samples, part.data(), -1);
        }
    };
    if (settings.isOn(humSetting)) {
        // The studio's hum is right at the corrected speed; the transfer's has moved with it.
        const double speed = settings.number(speedSetting);
        const std::array mainsHz{50.0, 60.0, 50 * speed, 60 * speed};
        const Hum hum = findHum(band, sides, std::span(mainsHz).first(speed == 1 ? 2 : 4),
                                progress.part(0.4, 0.8));
        findings.humHz = hum.hz;
        take(hum.samples);
    }
    if (settings.isOn(rumbleSetting)) {
        const Rumble rumble = findRumble(band, sides, progress.part(0.8, 1));
        findings.rumbleBelowHz = rumble.belowHz;
        take(rumble.samples);
        findings.offset = offset;
        take(std::vector(offset != 0 ? band.samples.size() : 0, offset));
    }
    band.samples = std::move(noise);
    return Upsampled(std::move(band));
}

} // namespace recitar
