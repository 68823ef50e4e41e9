#include "analysis/io/audio/transfer_curves.h"

#include "analysis/signal/fir.h"

#include <array>

namespace recitar {
namespace {

struct NamedCurve {
    std::string_view name;
    PlaybackCurve curve;
};

constexpr PlaybackCurve riaa{50.05, 500.5, 2122};

/// The corners are those of Table 1 in Audacity's "Playback equalization for 78 rpm shellacs and
/// early 33⅓ LPs" (plugins.audacityteam.org, under additional-resources/eq-curves).
constexpr std::array curves{
    NamedCurve{"european-78", {0, 250, 0}},    NamedCurve{"blumlein-300", {0, 300, 0}},
    NamedCurve{"500-flat", {0, 500, 0}},       NamedCurve{"american-78", {0, 250, 5900}},
    NamedCurve{"columbia-78", {0, 300, 1592}}, NamedCurve{"old-rca", {0, 800, 4340}},
    NamedCurve{"decca-78", {0, 300, 6366}},    NamedCurve{"ccir-78", {0, 354, 3183}},
    NamedCurve{"iec-n78", {50, 354, 3183}},    NamedCurve{"riaa", riaa},
};

/// Most 78 curves name no shelf, and would raise an offset without bound. This one costs 0.2 dB
/// at 50 Hz.
constexpr double lowestShelfHz = 10;
/// Above this a preamplifier no longer follows the curve, and there is only noise to raise.
constexpr double highestUndoneHz = 25000;

LazyAudio filteredBy(const LazyAudio& audio, const GainCurve& gainDb)
{
    return {audio.rate, audio.length,
            [audio, fir = Fir::minimumPhase(gainDb, audio.rate)](SampleRange span,
                                                                 const Progress& progress) {
                return fir.apply(audio.read(fir.inputFor(span), progress), span);
            }};
}

} // namespace

std::vector<std::string_view> playbackCurveNames()
{
    std::vector<std::string_view> names;
    std::ranges::transform(curves, std::back_inserter(names), &NamedCurve::name);
    return names;
}

double PlaybackCurve::gainDb(double hz) const
{
    const auto gain = [this](double at) {
        const double bass = turnoverHz > 0 ? std::hypot(at, turnoverHz) /
                                                 std::hypot(at, std::max(shelfHz, lowestShelfHz))
                                           : 1;
        return trebleHz > 0 ? bass / std::hypot(1, at / trebleHz) : bass;
    };
    return 20 * std::log10(gain(hz) / gain(1000));
}

PlaybackCurve playbackCurveOf(const Settings& settings)
{
    if (settings.is(playbackCurveSetting, "custom")) {
        const double excess = std::pow(10, -settings.number(rollOffSetting) / 10) - 1;
        return {.turnoverHz = settings.numberOr(turnoverSetting, 0),
                .trebleHz = excess > 0 ? 10000 / std::sqrt(excess) : 0};
    }
    const auto* named =
        std::ranges::find(curves, settings.text(playbackCurveSetting), &NamedCurve::name);
    return named != curves.end() ? named->curve : PlaybackCurve();
}

LazyAudio withoutRiaa(const LazyAudio& audio, const Settings& settings)
{
    const auto gainDb = [](double hz) { return -riaa.gainDb(std::min(hz, highestUndoneHz)); };
    return settings.isOn(undoRiaaSetting) ? filteredBy(audio, gainDb) : LazyAudio();
}

LazyAudio withPlaybackCurve(const LazyAudio& audio, const Settings& settings)
{
    const PlaybackCurve curve = playbackCurveOf(settings);
    return curve.turnoverHz > 0 || curve.trebleHz > 0
               ? filteredBy(audio, [&](double hz) { return curve.gainDb(hz); })
               : LazyAudio();
}

} // namespace recitar
