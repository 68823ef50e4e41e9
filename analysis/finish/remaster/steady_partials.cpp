#include "analysis/finish/remaster/steady_partials.h"

#include "analysis/signal/network/features.h"

namespace recitar::horn {
namespace {

/// Those that have a neighbour on each side.
Range binsBetween(double fromHz, double toHz, double binHz, Index count)
{
    return Range{std::llround(fromHz / binHz), std::llround(toHz / binHz)}.within({1, count - 1});
}

} // namespace

std::vector<SteadyPartial> steadyPartials(const ComplexGrid& bins, Index row, Index lag,
                                          double binHz, double fromHz, double toHz)
{
    std::vector<SteadyPartial> partials;
    const auto now = bins.row(row);
    const Range searched = binsBetween(fromHz, toHz, binHz, bins.columns());
    for (Index bin = searched.begin; bin < searched.end; ++bin) {
        const float power = powerOf(now[bin]);
        const float below = powerOf(now[bin - 1]);
        const float above = powerOf(now[bin + 1]);
        if (power <= below || power < above || power <= 1e-30F) {
            continue;
        }
        const std::complex<float> before = bins(row - lag, bin);
        const std::complex<float> after = bins(row + lag, bin);
        const float steady = network::steadiness(before, now[bin], after);
        if (steady > 0) {
            // Exact for a sine under a Hann window.
            const float size = std::sqrt(power);
            const float offset = 2 * (std::sqrt(above) - std::sqrt(below)) /
                                 (std::sqrt(below) + 2 * size + std::sqrt(above));
            partials.push_back({.hz = (static_cast<double>(bin) + offset) * binHz,
                                .amplitude = steady * std::sqrt(std::min({power, powerOf(before),
                                                                          powerOf(after)})),
                                .turn = now[bin] / (bin % 2 == 0 ? size : -size)});
        }
    }
    return partials;
}

float tonalityOf(std::span<const SteadyPartial> partials, std::span<const std::complex<float>> row,
                 double binHz, double fromHz, double toHz)
{
    // Steady sines hold 0.6 in their peaks.
    constexpr float ofNoise = 0.07F;
    constexpr float ofNotes = 0.2F;
    float held = 0;
    for (const SteadyPartial& partial : partials) {
        held += partial.amplitude * partial.amplitude;
    }
    float all = 1e-30F;
    const Range searched = binsBetween(fromHz, toHz, binHz, std::ssize(row));
    for (Index bin = searched.begin; bin < searched.end; ++bin) {
        all += powerOf(row[bin]);
    }
    return std::clamp((held / all - ofNoise) / (ofNotes - ofNoise), 0.0F, 1.0F);
}

} // namespace recitar::horn
