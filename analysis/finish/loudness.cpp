#include "analysis/finish/loudness.h"

#include "analysis/base/error.h"
#include "analysis/base/text.h"
#include "analysis/finish/limiter.h"
#include "analysis/io/audio/audio_writer.h"
#include "analysis/signal/spectrum.h"

#include <ebur128.h>

#include <memory>
#include <mutex>

namespace recitar {
namespace {

/// Meters of true peak differ by about this, and dither adds a little.
constexpr double marginDb = 0.1;
/// More would be heard as pumping, so the loudness is given up instead.
constexpr double mostLimitingDb = 12;
constexpr double toleranceLu = 0.03;
constexpr Index meterBlock = 1 << 21;

struct Release {
    void operator()(ebur128_state* state) const { ebur128_destroy(&state); }
};
using Meter = std::unique_ptr<ebur128_state, Release>;

Meter metered(const LazyAudio& audio, int mode, int channels, const Progress& progress)
{
    // libebur128 fills tables that all meters share whenever it makes one.
    static std::mutex making;
    std::unique_lock lock(making);
    Meter meter(ebur128_init(1, audio.rate, mode));
    lock.unlock();
    if (meter && channels == 2) {
        ebur128_set_channel(meter.get(), 0, EBUR128_DUAL_MONO);
    }
    for (Index first = 0; meter && first < audio.length; first += meterBlock) {
        progress.check();
        const Excerpt block =
            audio.read(audio.range().within({first, first + meterBlock}), progress.quiet());
        if (ebur128_add_frames_float(meter.get(), block.samples.data(), block.samples.size()) !=
            EBUR128_SUCCESS) {
            meter = nullptr;
        }
    }
    if (!meter) {
        throw Error("the loudness cannot be measured: there is too little memory");
    }
    return meter;
}

double inDb(double gain)
{
    return 20 * std::log10(gain);
}

double ceilingOf(const Settings& settings)
{
    return dbToGain(settings.number(ceilingSetting) - marginDb);
}

std::vector<LazyAudio> levelled(Programme sounds, const Levelling& levelling)
{
    std::vector<LazyAudio> made;
    std::ranges::transform(sounds, std::back_inserter(made),
                           std::bind_front(&Levelling::of, &levelling));
    return made;
}

std::string shortfall(double reached, const Settings& settings)
{
    return "reaches only " + formatNumber(reached, 1) + " of " + settings.text(loudnessSetting) +
           " LUFS, because its peaks must stay under " + settings.text(ceilingSetting) + " dB";
}

} // namespace

std::vector<Setting> loudnessSettings()
{
    return {loudnessSetting, ceilingSetting, limiterSetting, albumGainSetting};
}

std::optional<double> integratedLoudness(Programme sounds, int channels, const Progress& progress)
{
    std::vector<Meter> meters;
    std::vector<ebur128_state*> states;
    for (const LazyAudio& sound : sounds) {
        states.push_back(
            meters.emplace_back(metered(sound, EBUR128_MODE_I, channels, progress)).get());
    }
    double loudness = 0;
    ebur128_loudness_global_multiple(states.data(), states.size(), &loudness);
    return std::isfinite(loudness) ? std::optional(loudness) : std::nullopt;
}

double truePeak(Programme sounds, const Progress& progress)
{
    double highest = 0;
    for (const LazyAudio& sound : sounds) {
        double peak = 0;
        ebur128_true_peak(metered(sound, EBUR128_MODE_TRUE_PEAK, 1, progress).get(), 0, &peak);
        highest = std::max(highest, peak);
    }
    return highest;
}

LazyAudio Levelling::of(const LazyAudio& sound) const
{
    return ceiling ? amplified(limited(sound, gain, *ceiling), trim) : amplified(sound, gain);
}

Levelling gainForLoudness(std::optional<double> loudness, double peak, const Settings& settings)
{
    const double most = peak > 0 ? ceilingOf(settings) / peak : INFINITY;
    if (!loudness) {
        return {.gain = std::min(most, 1.0),
                .note = "is too short or too quiet to have a loudness, so none is set"};
    }
    const double wanted = dbToGain(settings.number(loudnessSetting) - *loudness);
    return {.gain = std::min(wanted, most),
            .note =
                inDb(wanted / most) > marginDb ? shortfall(*loudness + inDb(most), settings) : ""};
}

Levelling levellingFor(Programme sounds, const Settings& settings, const Progress& progress)
{
    const double target = settings.number(loudnessSetting);
    const double ceiling = ceilingOf(settings);
    const auto loudnessWith = [&](const Levelling& levelling) {
        return integratedLoudness(levelled(sounds, levelling),
                                  static_cast<int>(settings.number(exportChannelsSetting)),
                                  progress);
    };
    std::optional<double> loudness = loudnessWith({});
    if (loudness) {
        // The meter leaves out what is under -70 LUFS, so it reads true only near the final level.
        const double roughDb = target - *loudness;
        loudness = loudnessWith({dbToGain(roughDb)}).value_or(target) - roughDb;
    }
    progress.report(0.1);
    const double peak = truePeak(sounds, progress);
    progress.report(0.4);
    Levelling found = gainForLoudness(loudness, peak, settings);
    if (!loudness || found.note.empty() || !settings.isOn(limiterSetting)) {
        return found;
    }
    // Limiting costs loudness, which more gain makes up, which takes more limiting.
    const double mostDb = inDb(ceiling / peak) + mostLimitingDb;
    double gainDb = std::min(target - *loudness, mostDb);
    double step = 1;
    double reached = *loudness;
    for (int round = 0;; ++round) {
        found = {dbToGain(gainDb), ceiling};
        reached = loudnessWith(found).value_or(target);
        if (std::abs(target - reached) < toleranceLu || (gainDb >= mostDb && reached < target) ||
            round == 12) {
            break;
        }
        step = reached < target ? step * 1.4 : 1;
        gainDb = std::min(gainDb + step * (target - reached), mostDb);
    }
    progress.report(0.7);
    found.trim = std::min(ceiling / truePeak(levelled(sounds, found), progress), 1.0);
    reached += inDb(found.trim);
    const std::string limiting =
        "peaks are limited by up to " + formatNumber(gainDb + inDb(peak / ceiling), 1) + " dB";
    found.note = target - reached > 2 * marginDb
                     ? shortfall(reached, settings) + "; " + limiting
                     : limiting + ", to reach " + settings.text(loudnessSetting) + " LUFS";
    return found;
}

std::vector<LevelForecast> forecastLevels(Programme sounds, const Settings& settings,
                                          const Progress& progress)
{
    Levelling levelling;
    if (!settings.is(loudnessSetting, "off")) {
        levelling = levellingFor(sounds, settings, progress.quiet());
    } else {
        double peak = 1e-10;
        for (const LazyAudio& sound : sounds) {
            for (Index first = 0; first < sound.length; first += meterBlock) {
                peak = std::max(
                    peak,
                    peakOf(sound.read({first, first + meterBlock}, progress.quiet()).samples));
            }
        }
        levelling.gain = settings.is(normaliseSetting, "off")
                             ? std::min(1 / peak, 1.0)
                             : dbToGain(settings.number(normaliseSetting)) / peak;
    }
    std::vector<LevelForecast> forecasts;
    for (const LazyAudio& sound : sounds) {
        forecasts.push_back(
            {integratedLoudness(std::array{levelling.of(sound)},
                                static_cast<int>(settings.number(exportChannelsSetting)), progress),
             levelling.ceiling ? std::max(inDb(truePeak({&sound, 1}, progress) * levelling.gain /
                                               *levelling.ceiling),
                                          0.0)
                               : 0});
    }
    return forecasts;
}

} // namespace recitar
