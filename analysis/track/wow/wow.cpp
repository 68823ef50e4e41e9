#include "analysis/track/wow.h"

#include "analysis/signal/grid.h"
#include "analysis/signal/math/kernels.h"
#include "analysis/signal/storage/stored_audio.h"
#include "analysis/track/wow/steadying.h"

#include <numbers>
#include <utility>

namespace recitar {
namespace {

constexpr double pi = std::numbers::pi;
constexpr Index tapCount = 48;
/// Kernels for so many fractions of a sample, between which it interpolates.
constexpr Index phaseCount = 256;
/// The time map is taken as straight over this many samples.
constexpr Index straightSamples = 8;

std::complex<double> swingAt(std::span<const std::complex<double>> depths, double stepSeconds,
                             double hz, double seconds)
{
    if (hz == 0) {
        return 0;
    }
    const auto last = static_cast<double>(depths.size() - 1);
    const double place = std::clamp(seconds / stepSeconds, 0.0, last);
    const auto before = static_cast<std::size_t>(place);
    const std::complex<double> next = depths[std::min(before + 1, depths.size() - 1)];
    return (depths[before] + (place - std::floor(place)) * (next - depths[before])) *
           std::polar(1.0, 2 * pi * hz * seconds);
}

/// What one of the three adds to the speed, and to the lead.
struct Term {
    double speed = 0;
    double lead = 0;
};

Term driftAt(const Wow& wow, double seconds)
{
    if (wow.drift.size() < 2) {
        return {};
    }
    const auto step = static_cast<std::size_t>(
        std::clamp(seconds / wow.stepSeconds, 0.0, static_cast<double>(wow.drift.size() - 2)));
    const double since = seconds - static_cast<double>(step) * wow.stepSeconds;
    const double speed = std::lerp(wow.drift[step], wow.drift[step + 1],
                                   std::clamp(since / wow.stepSeconds, 0.0, 1.0));
    return {speed, wow.driftLeads[step] + since * (wow.drift[step] + speed) / 2};
}

Term termsAt(const Wow& wow, double seconds)
{
    Term all = driftAt(wow, seconds);
    const auto add = [&](std::span<const std::complex<double>> depths, double stepSeconds,
                         double hz) {
        const std::complex<double> swing = swingAt(depths, stepSeconds, hz, seconds);
        all = {all.speed + swing.real(), all.lead + (hz > 0 ? swing.imag() / (2 * pi * hz) : 0)};
    };
    add(wow.depths, wow.stepSeconds, wow.hz);
    add(wow.flutterDepths, wow.stepSeconds / 2, wow.flutterHz);
    return all;
}

/// The time of the recording at which the music has reached `seconds`.
double recordedAt(const Wow& wow, double seconds)
{
    // Drift can put the music seconds ahead, which is found first, and cheaply.
    double recorded = seconds;
    for (int round = 0; round < 4 && !wow.drift.empty(); ++round) {
        recorded = seconds - driftAt(wow, recorded).lead;
    }
    return seconds - wow.leadAt(seconds - wow.leadAt(recorded));
}

double usualSize(std::span<const std::complex<double>> depths)
{
    std::vector<float> sizes;
    sizes.reserve(depths.size());
    for (const std::complex<double> each : depths) {
        sizes.push_back(static_cast<float>(std::abs(each)));
    }
    return sizes.empty() ? 0 : quantile(sizes, 0.5);
}

/// Sinc functions under a Blackman window, a row for each fraction from 0 to 1.
Grid sincKernels()
{
    Grid kernels(phaseCount + 1, tapCount);
    for (Index cell = 0; cell < kernels.size(); ++cell) {
        const Index tap = cell % tapCount - tapCount / 2 + 1;
        const Index phase = cell / tapCount;
        const double angle =
            pi * (static_cast<double>(tap) - static_cast<double>(phase) / phaseCount);
        const double turn = 2 * angle / tapCount;
        const double window = 0.42 + 0.5 * std::cos(turn) + 0.08 * std::cos(2 * turn);
        kernels[cell] = static_cast<float>(angle == 0 ? 1 : window * std::sin(angle) / angle);
    }
    return kernels;
}

} // namespace

double Wow::depth() const
{
    return usualSize(depths);
}

double Wow::flutterDepth() const
{
    return usualSize(flutterDepths);
}

double Wow::speedAt(double seconds) const
{
    return 1 + termsAt(*this, seconds).speed;
}

double Wow::leadAt(double seconds) const
{
    return termsAt(*this, seconds).lead;
}

LazyAudio steadiedSound(const LazyAudio& audio, const Wow& wow)
{
    const auto read = [audio, wow, kernels = sincKernels()](SampleRange piece,
                                                            const Progress& progress) {
        Excerpt steady(piece);
        const auto placeOf = [&](Index n) {
            return recordedAt(wow, static_cast<double>(n) / audio.rate) * audio.rate;
        };
        const Excerpt near =
            audio.read(SampleRange{std::llround(placeOf(piece.begin)),
                                   std::llround(placeOf(piece.end + straightSamples))}
                           .widened(tapCount),
                       progress);
        double next = placeOf(piece.begin);
        for (Index first = piece.begin; first < piece.end; first += straightSamples) {
            const double from = std::exchange(next, placeOf(first + straightSamples));
            for (Index n = first; n < std::min(first + straightSamples, piece.end); ++n) {
                const double place =
                    from + (next - from) * static_cast<double>(n - first) / straightSamples;
                const auto whole = static_cast<Index>(std::floor(place));
                const double fine = (place - std::floor(place)) * phaseCount;
                const Index phase = std::min(static_cast<Index>(fine), phaseCount - 1);
                const float* samples = &near.samples[whole - tapCount / 2 + 1 - near.start];
                steady[n] = std::lerp(dot(kernels.row(phase), samples),
                                      dot(kernels.row(phase + 1), samples),
                                      static_cast<float>(fine - static_cast<double>(phase)));
            }
        }
        return steady;
    };
    return {audio.rate, audio.length, read};
}

Audio withoutWow(Audio audio, const Wow& wow, const Progress& progress)
{
    if (!wow) {
        return audio;
    }
    Audio steady{audio.rate, {}};
    steady.samples.reserve(audio.samples.size());
    readInPieces(
        steadiedSound(audio, wow), steadyingPieceSize,
        [&](std::span<const float> piece) {
            steady.samples.insert(steady.samples.end(), piece.begin(), piece.end());
        },
        progress);
    return steady;
}

double timeAcrossWow(double seconds, const Wow& wow, bool takenOut)
{
    return takenOut ? seconds + wow.leadAt(seconds) : recordedAt(wow, seconds);
}

} // namespace recitar
