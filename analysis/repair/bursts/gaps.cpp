#include "analysis/repair/bursts/gaps.h"

#include "analysis/base/parallel.h"
#include "analysis/repair/bursts/interpolation.h"
#include "analysis/repair/patches.h"
#include "analysis/signal/math/linear.h"
#include "analysis/signal/prediction.h"
#include "analysis/signal/window.h"
#include <ranges>

namespace recitar {
namespace {

using Kind = MissingSamples::Kind;

/// A block is solved with as much again on each side.
constexpr double blockSeconds = 0.024;
constexpr double orderSeconds = 0.005;
constexpr Index mostOrder = 200;
constexpr int rounds = 3;
/// Keeps an empty band from ruling the model.
constexpr double fitFloor = 1e-7;

/// Solves for the samples at `places`, which rise, so that a filter with this autocorrelation has
/// the least error. Its matrix is zero far from the diagonal, and so is its Cholesky factor.
void interpolate(std::vector<double>& samples, std::span<const Index> places,
                 std::span<const double> lags)
{
    const Index order = std::ssize(lags) - 1;
    const Index count = std::ssize(places);
    std::vector<double> kernel(lags.rbegin(), lags.rend());
    kernel.insert(kernel.end(), lags.begin() + 1, lags.end());
    // Row i holds the columns from firsts[i] to i.
    std::vector<std::vector<double>> factor(count);
    std::vector<Index> firsts(count);
    std::vector<double> change(count);
    for (Index i = 0; i < count; ++i) {
        const Index first = firsts[i] =
            std::ranges::lower_bound(places, places[i] - order) - places.begin();
        std::vector<double>& row = factor[i];
        for (Index j = first; j <= i; ++j) {
            const double left =
                lags[places[i] - places[j]] - dot(row, factor[j].data() + (first - firsts[j]));
            row.push_back(j < i ? left / factor[j].back()
                                : std::sqrt(std::max(left, 1e-12 * lags[0])));
        }
        change[i] = (dot(kernel, &samples[places[i] - order]) -
                     dot(std::span(row).first(i - first), &change[first])) /
                    row.back();
    }
    for (Index i = count - 1; i >= 0; --i) {
        change[i] /= factor[i].back();
        addScaled(std::span(change).subspan(firsts[i], i - firsts[i]), factor[i].data(),
                  -change[i]);
        samples[places[i]] -= change[i];
    }
}

std::vector<double> filterLags(std::vector<double> samples, std::span<const float> window,
                               Index order)
{
    std::ranges::transform(samples, window, samples.begin(), std::multiplies{});
    std::vector<double> correlation = autocorrelation(samples, order);
    correlation[0] *= 1 + fitFloor;
    return autocorrelation(levinson(correlation).coefficients, order);
}

/// `peaks` are those that reach into the block or its margins.
Excerpt blockPatch(const Excerpt& sound, SampleRange block, std::span<const MissingSamples> peaks,
                   Index order)
{
    const SampleRange solved = sound.range().widened(-order);
    std::vector<double> samples(sound.samples.begin(), sound.samples.end());
    std::map<Index, Kind> kinds;
    for (const MissingSamples& peak : peaks) {
        const SampleRange span = peak.span.within(solved);
        for (Index n = span.begin; n < span.end; ++n) {
            kinds[n - sound.start] = peak.kind;
            // A first guess, without the leap that would spoil the model.
            if (peak.kind == Kind::Wrapped) {
                samples[n - sound.start] = samples[n - sound.start - 1];
            }
        }
    }
    std::vector<Index> places;
    std::ranges::copy(kinds | std::views::keys, std::back_inserter(places));
    const std::vector<float> window = hannWindow(sound.range().size());
    for (int round = 0; round < rounds; ++round) {
        interpolate(samples, places, filterLags(samples, window, order));
        for (const auto& [place, kind] : kinds) {
            const double recorded = sound.samples[place];
            samples[place] = kind == Kind::ClippedAbove   ? std::max(samples[place], recorded)
                             : kind == Kind::ClippedBelow ? std::min(samples[place], recorded)
                                                          : samples[place];
        }
    }
    SampleRange changed;
    for (const MissingSamples& peak : peaks) {
        changed = changed.joined(peak.span.within(block));
    }
    Excerpt patch(changed);
    for (Index n = changed.begin; n < changed.end; ++n) {
        patch[n] = sound[n] - static_cast<float>(samples[n - sound.start]);
    }
    return patch;
}

std::vector<Excerpt> peakPatches(const LazyAudio& audio, std::span<const MissingSamples> peaks,
                                 const Progress& progress)
{
    const Index length = audio.sampleAt(blockSeconds);
    const Index order = std::min(audio.sampleAt(orderSeconds), mostOrder);
    std::vector<Index> blocks;
    for (const MissingSamples& peak : peaks) {
        for (Index block =
                 std::max(peak.span.begin / length, blocks.empty() ? 0 : blocks.back() + 1);
             block * length < peak.span.end; ++block) {
            blocks.push_back(block);
        }
    }
    std::vector<Excerpt> patches(blocks.size());
    forEachPiece({0, std::ssize(blocks)}, 16, progress, [&](Range piece) {
        for (Index i = piece.begin; i < piece.end; ++i) {
            const SampleRange block{blocks[i] * length, (blocks[i] + 1) * length};
            const SampleRange wide = block.widened(length + order);
            const auto from = [&](Index n) {
                return std::ranges::lower_bound(
                    peaks, n, {}, [](const MissingSamples& peak) { return peak.span.begin; });
            };
            patches[i] = blockPatch(audio.read(wide, {}), block,
                                    {from(wide.begin - length), from(wide.end)}, order);
        }
    });
    return patches;
}

} // namespace

std::vector<Excerpt> gapPatches(const LazyAudio& audio, std::span<const MissingSamples> missing,
                                const Progress& progress)
{
    std::vector<MissingSamples> peaks;
    std::vector<SampleRange> dropouts;
    for (const MissingSamples& each : missing) {
        if (each.kind == Kind::Dropout) {
            dropouts.push_back(each.span);
        } else {
            peaks.push_back(each);
        }
    }
    std::vector<Excerpt> patches = peakPatches(audio, peaks, progress);
    const Patches ofPeaks(patches);
    for (std::size_t i = 0; i < dropouts.size(); ++i) {
        progress.check();
        Excerpt sound = audio.read(interpolationInput(dropouts[i], audio.rate), {});
        ofPeaks.removeFrom(sound);
        // The model is fitted to what lies between this dropout and its neighbours.
        const SampleRange known{i > 0 ? dropouts[i - 1].end : 0,
                                i + 1 < dropouts.size() ? dropouts[i + 1].begin : audio.size()};
        patches.push_back(damageIn(sound, known, dropouts[i], audio.rate, false));
    }
    std::erase_if(patches, [](const Excerpt& patch) { return patch.samples.empty(); });
    return patches;
}

} // namespace recitar
