#include "analysis/envelope/fitting/complex_cepstrum.h"

#include "analysis/signal/fft.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace recitar {

ComplexCepstrum complexCepstrum(std::span<const float> samples, double band)
{
    constexpr double pi = std::numbers::pi;
    // The phase turns quickly between harmonics, so unwrapping needs a fine grid.
    constexpr Index padding = 16;
    RealFft whole(fastFftSize(padding * std::max<Index>(std::ssize(samples), 16)));
    std::ranges::copy(samples, whole.time().begin());
    whole.forward();
    RealFft fft(2 * std::llround(band * static_cast<double>(whole.size()) / 2));
    const std::span<std::complex<float>> bins = fft.bins();
    std::copy_n(whole.bins().begin(), bins.size(), bins.begin());
    const Index last = std::ssize(bins) - 1;

    std::vector<double> phase(bins.size());
    for (Index k = 1; k <= last; ++k) {
        const double turn = double{std::arg(bins[k])} - std::arg(bins[k - 1]);
        phase[k] = phase[k - 1] + std::remainder(turn, 2 * pi);
    }
    const double slope = phase.back() / static_cast<double>(last);

    ComplexCepstrum result{.band =
                               static_cast<double>(fft.size()) / static_cast<double>(whole.size())};
    for (Index k = 0; k <= last; ++k) {
        result.phase.push_back(static_cast<float>(phase[k] - slope * static_cast<double>(k)));
        bins[k] = {std::log(std::abs(bins[k]) + 1e-12F), result.phase.back()};
    }
    fft.inverse();
    result.values.resize(fft.size());
    std::ranges::rotate_copy(fft.time(), fft.time().begin() + last, result.values.begin());
    return result;
}

} // namespace recitar
