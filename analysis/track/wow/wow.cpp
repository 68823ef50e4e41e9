#include "analysis/track/wow.h"

#include "analysis/base/parallel.h"
#include "analysis/signal/grid.h"
#include "analysis/signal/math/kernels.h"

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

std::complex<double> swingAt(const Wow& wow, double seconds)
{
    if (!wow) {
        return 0;
    }
    const auto last = static_cast<double>(wow.depths.size() - 1);
    const double place = std::clamp(seconds / wow.stepSeconds, 0.0, last);
    const auto before = static_cast<std::size_t>(place);
    const std::complex<double> next = wow.depths[std::min(before + 1, wow.depths.size() - 1)];
    return (wow.depths[before] + (place - std::floor(place)) * (next - wow.depths[before])) *
           std::polar(1.0, 2 * pi * wow.hz * seconds);
}

/// The time of the recording at which the music has reached `seconds`.
double recordedAt(const Wow& wow, double seconds)
{
    return seconds - wow.leadAt(seconds - wow.leadAt(seconds));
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
    std::vector<float> sizes;
    sizes.reserve(depths.size());
    for (const std::complex<double> each : depths) {
        sizes.push_back(static_cast<float>(std::abs(each)));
    }
    return sizes.empty() ? 0 : quantile(sizes, 0.5);
}

double Wow::speedAt(double seconds) const
{
    return 1 + swingAt(*this, seconds).real();
}

double Wow::leadAt(double seconds) const
{
    return *this ? swingAt(*this, seconds).imag() / (2 * pi * hz) : 0;
}

Audio withoutWow(Audio audio, const Wow& wow, const Progress& progress)
{
    if (!wow) {
        return audio;
    }
    const Grid kernels = sincKernels();
    Audio steady{audio.rate, std::vector<float>(audio.samples.size())};
    const auto placeOf = [&](Index n) {
        return recordedAt(wow, static_cast<double>(n) / audio.rate) * audio.rate;
    };
    forEachPiece(audio.range(), 1 << 16, progress, [&](SampleRange piece) {
        const Excerpt near(audio.samples,
                           SampleRange{std::llround(placeOf(piece.begin)),
                                       std::llround(placeOf(piece.end + straightSamples))}
                               .widened(tapCount));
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
                steady.samples[n] = std::lerp(
                    dot(kernels.row(phase), samples), dot(kernels.row(phase + 1), samples),
                    static_cast<float>(fine - static_cast<double>(phase)));
            }
        }
    });
    return steady;
}

double timeAcrossWow(double seconds, const Wow& wow, bool takenOut)
{
    return takenOut ? seconds + wow.leadAt(seconds) : recordedAt(wow, seconds);
}

} // namespace recitar
