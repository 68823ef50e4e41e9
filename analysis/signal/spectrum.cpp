#include "analysis/signal/spectrum.h"

#include "analysis/signal/window.h"

#include <functional>

namespace recitar {

float Spectrum::at(double hz) const
{
    if (levelDb.empty()) {
        return floorDb;
    }
    const Index last = std::ssize(levelDb) - 1;
    const double position = std::clamp(hz / stepHz, 0.0, static_cast<double>(last));
    const auto below = static_cast<Index>(position);
    return std::lerp(levelDb[below], levelDb[std::min(below + 1, last)],
                     static_cast<float>(position - static_cast<double>(below)));
}

SpectrumAnalyser::SpectrumAnalyser(int rate, double windowSeconds, double padding)
    : m_window(hannWindow(std::max<Index>(std::llround(windowSeconds * rate), 4))),
      m_fft(fastFftSize(std::llround(static_cast<double>(m_window.size()) * padding))),
      m_stepHz(rate / static_cast<double>(m_fft.size())), m_power(m_fft.bins().size())
{
    // A Hann window sums to half its length, and half a sine lies at negative frequencies.
    const float scale = 4 / static_cast<float>(m_window.size());
    for (float& weight : m_window) {
        weight *= scale;
    }
}

std::span<const float> SpectrumAnalyser::power(std::span<const float> signal, Index centre)
{
    const std::span<float> frame = m_fft.time().first(m_window.size());
    readPadded(signal, centre - windowLength() / 2, frame);
    std::ranges::transform(frame, m_window, frame.begin(), std::multiplies());
    m_fft.forward();
    std::ranges::transform(m_fft.bins(), m_power.begin(), [](std::complex<float> bin) {
        return bin.real() * bin.real() + bin.imag() * bin.imag();
    });
    return m_power;
}

Spectrum SpectrumAnalyser::spectrum(std::span<const float> signal, Index centre)
{
    Spectrum result{m_stepHz, std::vector<float>(m_power.size())};
    std::ranges::transform(power(signal, centre), result.levelDb.begin(), powerToDb);
    return result;
}

} // namespace recitar
