#include "analysis/track/wow/speed_curve.h"

#include "analysis/track/wow/drift.h"
#include "analysis/track/wow/wow_finder.h"

namespace recitar {
namespace {

constexpr SwingRates wowRates{0.5, 3.2};
/// Flutter is looked for as the wow of the recording played at half its speed: from 3.2 to 9 Hz.
constexpr SwingRates halvedFlutterRates{1.6, 4.5};
/// A vibrato is as quick, but deeper, and does not keep its phase from one note to the next.
constexpr double mostFlutterDepth = 0.013;
constexpr double leastFlutterCoherence = 0.8;

/// The swing of the span in which partials are held, so that silence around it changes nothing.
/// `slowing` is how many times as long as the recording it is taken to be.
Wow swingOfMusic(HeldPartials held, double seconds, double slowing, SwingRates rates,
                 const Progress& progress)
{
    if (held.partials.empty()) {
        return {};
    }
    const Index first = held.partials.front().firstFrame;
    for (HeldPartial& partial : held.partials) {
        partial.firstFrame -= first;
    }
    held.hopSeconds *= slowing;
    const double start = static_cast<double>(first) * held.hopSeconds;
    const Wow own =
        fitSwing(held, static_cast<double>(held.partials.back().firstFrame + 1) * held.hopSeconds,
                 rates, progress);
    Wow swing{.hz = own.hz * slowing, .stepSeconds = own.stepSeconds / slowing};
    for (double time = 0; own && time < seconds * slowing + own.stepSeconds;
         time += own.stepSeconds) {
        const double place = std::clamp((time - start) / own.stepSeconds, 0.0,
                                        static_cast<double>(own.depths.size() - 1));
        const std::complex<double> before = own.depths[static_cast<std::size_t>(place)];
        const std::complex<double> after = own.depths[static_cast<std::size_t>(std::ceil(place))];
        swing.depths.push_back((before + (place - std::floor(place)) * (after - before)) *
                               std::polar(1.0, -2 * std::numbers::pi * own.hz * start));
    }
    return swing;
}

HeldPartials steadied(HeldPartials held, const Wow& wow)
{
    for (HeldPartial& partial : held.partials) {
        for (Index frame = partial.firstFrame; float& logHz : partial.logHz) {
            logHz -=
                static_cast<float>(wow.speedAt(static_cast<double>(frame++) * held.hopSeconds) - 1);
        }
    }
    return held;
}

/// Near 1 if depths that are too far apart to share any partials still have one phase.
double coherenceOf(std::span<const std::complex<double>> depths)
{
    constexpr std::size_t apart = 5;
    std::complex<double> shared;
    double power = 1e-30;
    for (std::size_t i = apart; i < depths.size(); ++i) {
        shared += depths[i] * std::conj(depths[i - apart]);
        power += (std::norm(depths[i]) + std::norm(depths[i - apart])) / 2;
    }
    return std::abs(shared) / power;
}

} // namespace

Wow measureWow(const Audio& audio, const Progress& progress)
{
    return swingOfMusic(findHeldPartials(audio, partialWindowSeconds, progress.part(0, 0.6)),
                        audio.seconds(), 1, wowRates, progress.part(0.6, 1));
}

Wow measureSpeed(const LazyAudio& audio, int repairVersion, const Progress& progress)
{
    const HeldPartials held = findHeldPartials(audio, partialWindowSeconds, progress.part(0, 0.25));
    if (repairVersion == 1) {
        return fitSwing(held, audio.seconds(), wowRates, progress.part(0.25, 1));
    }
    Wow wow = swingOfMusic(held, audio.seconds(), 1, wowRates, progress.part(0.25, 0.5));
    Wow flutter = swingOfMusic(
        steadied(findHeldPartials(audio, partialWindowSeconds / 2, progress.part(0.5, 0.75)), wow),
        audio.seconds(), 2, halvedFlutterRates, progress.part(0.75, 1));
    if (flutter && flutter.depth() < mostFlutterDepth &&
        coherenceOf(flutter.depths) > leastFlutterCoherence) {
        wow.stepSeconds = 2 * flutter.stepSeconds;
        wow.flutterHz = flutter.hz;
        wow.flutterDepths = std::move(flutter.depths);
    }
    addDrift(wow, steadied(held, wow), audio.seconds());
    return wow;
}

} // namespace recitar
