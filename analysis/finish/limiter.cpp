#include "analysis/finish/limiter.h"

#include <array>
#include <numbers>
#include <numeric>

namespace recitar {
namespace {

/// The gain falls over twice this. Shorter would bend the cycles of a bass voice.
constexpr double attackSeconds = 0.005;
/// Shorter is louder, and rougher.
constexpr double releaseSeconds = 0.08;

constexpr Index sincReach = 12;
constexpr int phases = 8;
using Kernel = std::array<float, 2 * sincReach>;

/// For each place between a sample and the next, the weights of the samples around it.
std::array<Kernel, phases - 1> interpolators()
{
    std::array<Kernel, phases - 1> kernels{};
    for (int phase = 1; phase < phases; ++phase) {
        for (Index i = 0; i < 2 * sincReach; ++i) {
            const double angle =
                std::numbers::pi * (static_cast<double>(i - sincReach + 1) - 1.0 * phase / phases);
            kernels.at(phase - 1).at(i) = static_cast<float>(
                std::sin(angle) / angle * (0.5 + 0.5 * std::cos(angle / sincReach)));
        }
    }
    return kernels;
}

/// For each sample, the share by which it must be turned down to stay under `most`.
std::vector<float> excessOver(std::span<const float> samples, float most)
{
    const auto kernels = interpolators();
    std::vector<float> excess(samples.size());
    Kernel around{};
    for (Index n = 0; n < std::ssize(samples); ++n) {
        float peak = std::abs(samples[n]);
        // Music does not rise by 6 dB between two samples.
        if (std::max(peak, std::abs(samples[std::min(n + 1, std::ssize(samples) - 1)])) >
            most / 2) {
            readPadded(samples, n - sincReach + 1, around);
            for (const Kernel& kernel : kernels) {
                peak = std::max(peak, std::abs(std::inner_product(kernel.begin(), kernel.end(),
                                                                  around.begin(), 0.0F)));
            }
        }
        excess[n] = peak > most ? 1 - most / peak : 0;
    }
    return excess;
}

/// Keeps each value for `length` samples, unless a higher one comes, and then lets it decay.
template <typename Iterator>
void hold(Iterator first, const Iterator& last, Index length, float decay)
{
    // Highest first, each with the count at which it came.
    std::vector<std::pair<Index, float>> held;
    std::size_t oldest = 0;
    float level = 0;
    for (Index count = 0; first != last; ++first, ++count) {
        while (held.size() > oldest && held.back().second <= *first) {
            held.pop_back();
        }
        held.emplace_back(count, *first);
        oldest += held[oldest].first < count - length ? 1 : 0;
        *first = level = std::max(held[oldest].second, level > 1e-7F ? level * decay : 0);
    }
}

Audio limitedWhole(const Audio& audio, double gain, double ceiling, const Progress& progress)
{
    std::vector<float> excess = excessOver(audio.samples, static_cast<float>(ceiling / gain));
    progress.check();
    const Index reach = audio.sampleAt(attackSeconds);
    hold(excess.rbegin(), excess.rend(), reach + 1, 0);
    hold(excess.begin(), excess.end(), reach + 1,
         static_cast<float>(std::exp(-1 / (releaseSeconds * audio.rate))));
    progress.check();
    // Each peak's excess now holds throughout the window of this mean, so the mean is no less.
    const auto at = [&](Index n) { return excess[std::clamp<Index>(n, 0, audio.size() - 1)]; };
    Audio result{audio.rate, std::vector<float>(audio.samples.size())};
    double sum = 0;
    for (Index n = -2 * reach; n < audio.size() && audio.size() > 0; ++n) {
        sum += at(n + reach);
        if (n >= 0) {
            result.samples[n] = static_cast<float>(audio.samples[n] * gain *
                                                   (1 - sum / static_cast<double>(2 * reach + 1)));
            sum -= at(n - reach);
        }
    }
    return result;
}

} // namespace

LazyAudio limited(const LazyAudio& audio, double gain, double ceiling)
{
    // After this many times the release, the gain is back to within a float's precision.
    constexpr double releases = 17;
    return {audio.rate, audio.length, [=](SampleRange span, const Progress& progress) {
                const SampleRange read =
                    SampleRange{span.begin - std::llround(releases * releaseSeconds * audio.rate),
                                span.end + std::llround(3 * attackSeconds * audio.rate) + sincReach}
                        .within(audio.range());
                const Audio made = limitedWhole({audio.rate, audio.read(read, progress).samples},
                                                gain, ceiling, progress);
                Excerpt part(span);
                part.add(read.begin, made.samples);
                return part;
            }};
}

} // namespace recitar
