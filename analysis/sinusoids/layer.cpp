#include "analysis/sinusoids/layer.h"

#include "analysis/sinusoids/qhm.h"
#include "analysis/sinusoids/settings.h"
#include "analysis/sinusoids/spacing.h"

namespace recitar::sinusoids {
namespace {

constexpr double lowestSpacingHz = 40;
/// Later layers are spaced no wider, so that they reach what lies between a soprano's harmonics.
constexpr double widestLaterHz = 250;
/// How far from its harmonic a track may stray, in spacings. Tracks that met could not be solved.
constexpr float freedom = 0.2F;
/// How far one correction may move the pitch, as a part of it, and the harmonics that decide it.
constexpr double pitchFreedom = 0.03;
constexpr Index pitchHarmonics = 15;

/// Sets how many of a frame's partials lie within the band and clear of their mirror images.
void countPartials(BasisFrame& frame, int rate, double bandHz)
{
    const double highestHz = std::min(bandHz, (rate - frame.spacingHz) / 2);
    frame.count =
        std::min(static_cast<Index>(highestHz / frame.spacingHz) + 1, std::ssize(frame.hz));
}

Basis harmonicBasis(int rate, const PitchTrack& track, const Settings& settings, int number,
                    Range frames)
{
    const double step = settings.number(stepSetting);
    Basis basis{.grid = {step, number % 2 == 0 ? 0 : step / 2}, .firstFrame = frames.begin};
    const SpacingCurve curve(track, basis.grid.timeOf(frames.begin), basis.grid.timeOf(frames.end),
                             settings.number(spacingSetting));
    const double periods = settings.number(periodsSetting);
    const double widestHz = number == 0 ? rate / 4.0 : widestLaterHz;
    double narrowestHz = widestHz;
    for (Index frame = frames.begin; frame < frames.end; ++frame) {
        const double hz =
            std::clamp(curve.hzAt(basis.grid.timeOf(frame)), lowestSpacingHz, widestHz);
        // The windows of successive frames overlap, however high the pitch.
        basis.frames.push_back(
            {.spacingHz = hz, .windowSeconds = std::max(periods / hz, 4 * step)});
        narrowestHz = std::min(narrowestHz, hz);
    }
    const double bandHz = settings.number(bandSetting);
    const auto most = static_cast<int>(1.1 * std::min(bandHz, rate / 2.0) / narrowestHz) + 2;
    for (BasisFrame& frame : basis.frames) {
        frame.hz.resize(most);
        for (int k = 0; k < most; ++k) {
            frame.hz[k] = static_cast<float>(k) * static_cast<float>(frame.spacingHz);
        }
        countPartials(frame, rate, bandHz);
    }
    return basis;
}

/// The corrected frequencies of frame `index`. A correction is the mean over a period, weighted by
/// power, for that of a partial near its zero means nothing.
void correctFrequencies(BasisFrame& frame, Index index, const Basis& basis,
                        const PartialLayer& fitted)
{
    const Index reach = std::llround(0.15 * frame.windowSeconds / basis.grid.stepSeconds);
    const Range near = Range{index, index + 1}.widened(reach).within({0, std::ssize(basis.frames)});
    std::vector<float> moved(frame.hz.size());
    std::vector<float> weights(frame.hz.size(), 1e-30F);
    for (Index j = near.begin; j < near.end; ++j) {
        const std::vector<Partial>& partials = fitted.frames[j];
        const std::vector<float>& hz = basis.frames[j].hz;
        const auto taper = static_cast<float>(reach + 1 - std::abs(j - index));
        for (std::size_t k = 0; k < partials.size(); ++k) {
            const float weight = taper * partials[k].amplitude * partials[k].amplitude;
            moved[k] += weight * (partials[k].hz - hz[k]);
            weights[k] += weight;
        }
    }
    for (std::size_t k = 0; k < frame.hz.size(); ++k) {
        frame.hz[k] += moved[k] / weights[k];
    }
}

/// The pitch that the low partials agree on, so that weak tracks move with the strong ones.
double correctedPitch(const BasisFrame& frame, std::span<const Partial> partials)
{
    double sum = 1e-20 * frame.spacingHz;
    double total = 1e-20;
    for (Index k = 1; k < std::min(std::ssize(partials), pitchHarmonics + 1); ++k) {
        sum += partials[k].amplitude * frame.hz[k];
        total += partials[k].amplitude * static_cast<double>(k);
    }
    return std::clamp(sum / total, (1 - pitchFreedom) * frame.spacingHz,
                      (1 + pitchFreedom) * frame.spacingHz);
}

Basis adapted(const Basis& basis, const PartialLayer& fitted, bool pitched, int rate, double bandHz)
{
    Basis next = basis;
    for (Index i = 0; i < std::ssize(next.frames); ++i) {
        BasisFrame& frame = next.frames[i];
        correctFrequencies(frame, i, basis, fitted);
        if (pitched) {
            frame.spacingHz = correctedPitch(frame, fitted.frames[i]);
        }
        const auto spacingHz = static_cast<float>(frame.spacingHz);
        const auto count = static_cast<int>(frame.hz.size());
        for (int k = 1; k < count; ++k) {
            const auto number = static_cast<float>(k);
            frame.hz[k] = std::min(std::max(frame.hz[k], (number - freedom) * spacingHz),
                                   (number + freedom) * spacingHz);
        }
        countPartials(frame, rate, bandHz);
    }
    return next;
}

/// Each frame alone, at frequencies that do not move within its window.
PartialLayer fitStationary(const Excerpt& sound, int rate, const Basis& basis)
{
    PartialLayer layer{.grid = basis.grid, .firstFrame = basis.firstFrame};
    for (const BasisFrame& frame : basis.frames) {
        layer.frames.push_back(std::move(
            fitPartials(sound, rate, {basis.grid, layer.range().end, {frame}}).frames.front()));
    }
    return layer;
}

} // namespace

PartialLayer analyseLayer(const Excerpt& sound, int rate, const PitchTrack& track,
                          const Settings& settings, int number, Range frames,
                          const Progress& progress)
{
    const auto fit = settings.is(basisSetting, "stationary") ? fitStationary : fitPartials;
    Basis basis = harmonicBasis(rate, track, settings, number, frames);
    for (auto left = static_cast<int>(settings.number(correctionsSetting));; --left) {
        progress.check();
        PartialLayer layer = fit(sound, rate, basis);
        if (left == 0) {
            return layer;
        }
        basis = adapted(basis, layer, number == 0, rate, settings.number(bandSetting));
    }
}

} // namespace recitar::sinusoids
