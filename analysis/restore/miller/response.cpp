#include "analysis/restore/miller/response.h"

#include "analysis/restore/miller/settings.h"
#include "analysis/signal/math/kernels.h"

#include <numbers>
#include <numeric>
#include <utility>

namespace recitar::miller {
namespace {

using std::numbers::pi;

constexpr double extensionTopHz = 10000;
/// The extension begins at the mean level of this band below it.
constexpr double extensionFootHz = 500;
/// The extension comes in and goes out over this band, or the filter would ring.
constexpr double extensionEdgeHz = 200;

Phase phaseOf(const Settings& settings)
{
    return settings.is(phaseSetting, "zero")      ? Phase::Zero
           : settings.is(phaseSetting, "minimum") ? Phase::Minimum
                                                  : Phase::Maximum;
}

SampleRange extentOf(Phase phase, Index length)
{
    const Index before = phase == Phase::Zero      ? length / 2
                         : phase == Phase::Minimum ? 0
                                                   : length - 1;
    return {-before, length - before};
}

/// Rises smoothly from 0 to 1 as x does.
double raisedCosine(double x)
{
    return (1 - std::cos(pi * std::clamp(x, 0.0, 1.0))) / 2;
}

} // namespace

ResponseDesigner::ResponseDesigner(const ArticulationAnalyser& analyser, int rate,
                                   const Settings& settings)
    : m_fft(analyser.fftSize()), m_stepHz(rate / static_cast<double>(m_fft.size())),
      m_phase(phaseOf(settings)), m_extent(extentOf(m_phase, analyser.windowLength())),
      m_measuredBins(analyser.measuredBins()),
      m_extends(settings.numberOr(extensionSetting, rate) < rate / 2.0), m_window(m_fft.size()),
      m_echo(settings.numberOr(reverberationSetting, 0))
{
    const double cutHz = settings.number(lowCutSetting);
    for (int k = 0; k * m_stepHz < cutHz; ++k) {
        const double gain = std::max(raisedCosine(2 * k * m_stepHz / cutHz - 1), 1e-3);
        m_logLowCut.push_back(static_cast<float>(std::log(gain)));
    }
}

std::span<const std::complex<float>> ResponseDesigner::design(Articulation articulation,
                                                              double pitchHz)
{
    std::vector<float>& logMagnitude = articulation.logMagnitude;
    const float highest = std::ranges::max(logMagnitude);
    for (float& level : logMagnitude) {
        level = std::max(level - highest, -25.0F);
    }
    addScaled(std::span(logMagnitude).first(m_logLowCut.size()), m_logLowCut.data(), 1);
    impulseResponse(logMagnitude, m_phase, m_fft);
    shapeWindow(articulation.windowLength > 0 ? articulation.windowLength : m_extent.size());
    if (m_echo > 0 && pitchHz > 0) {
        const double period = m_stepHz * static_cast<double>(m_fft.size()) / pitchHz;
        reverberate(m_fft, period, m_echo, m_windowLength / 2);
    }
    windowResponse();
    m_fft.forward();

    // Liftering the logarithm and windowing both lower the peaks, and every estimator rides at its
    // own height. So the level is set last, from what the filter will really put out.
    const double made = powerIn(m_measuredBins, pitchHz);
    const double wanted = std::exp(double{articulation.logPower});
    const auto gain = static_cast<float>(made > 0 && wanted > 1e-22 ? std::sqrt(wanted / made) : 0);
    for (std::complex<float>& bin : m_fft.bins()) {
        bin *= gain;
    }
    if (m_extends) {
        extend(pitchHz);
    }
    return m_fft.bins();
}

void ResponseDesigner::shapeWindow(Index length)
{
    if (std::exchange(m_windowLength, length) == length) {
        return;
    }
    // The window peaks at the pulse, so a one-sided response gets half of one.
    const SampleRange extent = extentOf(m_phase, length);
    const auto reach = static_cast<double>(std::max(-extent.begin, extent.end));
    std::ranges::fill(m_window, 0.0F);
    for (Index n = extent.begin; n < extent.end; ++n) {
        m_window[(n + m_fft.size()) % m_fft.size()] =
            static_cast<float>(raisedCosine(1 - std::abs(static_cast<double>(n)) / reach));
    }
}

void ResponseDesigner::windowResponse()
{
    const std::span<float> response = m_fft.time();
    std::ranges::transform(response, m_window, response.begin(), std::multiplies());
    // Pulses have a mean, which the window would otherwise let leak back in.
    const double mean = std::accumulate(response.begin(), response.end(), 0.0) /
                        std::accumulate(m_window.begin(), m_window.end(), 0.0);
    addScaled(response, m_window.data(), static_cast<float>(-mean));
}

double ResponseDesigner::powerIn(Range bins, double pitchHz)
{
    // The excitation has unit power, shared equally among its lines: harmonics, or else bins.
    const auto gains = m_fft.bins();
    const double spacing = pitchHz > 0 ? pitchHz / m_stepHz : 1;
    double sum = 0;
    for (auto line = static_cast<int>(std::ceil(static_cast<double>(bins.begin) / spacing));
         line * spacing < static_cast<double>(bins.end); ++line) {
        const auto below = static_cast<Index>(line * spacing);
        sum += std::lerp(double{std::norm(gains[below])}, double{std::norm(gains[below + 1])},
                         line * spacing - static_cast<double>(below));
    }
    return sum * 2 * spacing / static_cast<double>(m_fft.size());
}

void ResponseDesigner::extend(double pitchHz)
{
    const Index first = m_measuredBins.end;
    const double fromHz = static_cast<double>(first) * m_stepHz;
    const Range foot =
        Range{first - std::llround(std::max(extensionFootHz, pitchHz) / m_stepHz), first}.within(
            m_measuredBins);
    const double level = std::sqrt(powerIn(foot, pitchHz) * static_cast<double>(m_fft.size()) /
                                   static_cast<double>(2 * foot.size()));
    const auto gains = m_fft.bins();
    for (Index k = first; k < std::ssize(gains); ++k) {
        const double hz = static_cast<double>(k) * m_stepHz;
        const auto share = static_cast<float>(raisedCosine((hz - fromHz) / extensionEdgeHz));
        const double line =
            level * fromHz / hz * raisedCosine((extensionTopHz - hz) / extensionEdgeHz + 1);
        gains[k] = gains[k] * (1 - share) + static_cast<float>(line) * share;
    }
}

} // namespace recitar::miller
