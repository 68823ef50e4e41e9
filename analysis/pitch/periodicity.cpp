#include "analysis/pitch/periodicity.h"

#include "analysis/signal/fft.h"
#include "analysis/signal/math/offset.h"

namespace recitar::periodicity {
namespace {

constexpr double lowestHz = 55;
constexpr double highestPitchHz = 1400;
constexpr double comparedSeconds = 0.025;
constexpr float leastLikeness = 0.6F;
/// Every multiple of the period fits as well as the period, so the first good fit is taken.
constexpr float shareOfBest = 0.92F;

/// The height of the summit: at a low rate the samples beside it can be far lower.
float heightOf(std::span<const float> values, Index peak)
{
    const double offset = summit(values, peak) - static_cast<double>(peak);
    return values[peak] + static_cast<float>(offset) * (values[peak + 1] - values[peak - 1]) / 4;
}

} // namespace

std::vector<float> likeness(const Excerpt& sound, Index first, Index length, SampleRange others)
{
    const std::vector<float> stretch = sound.part({others.begin, others.end + length}).samples;
    RealFft fft(fastFftSize(std::ssize(stretch)));
    sound.read(first, fft.time().first(length));
    double energy = 0;
    for (Index n = 0; n < length; ++n) {
        energy += double{fft.time()[n]} * fft.time()[n] + double{stretch[n]} * stretch[n];
    }
    fft.forward();
    const std::vector<std::complex<float>> pattern(fft.bins().begin(), fft.bins().end());
    std::ranges::copy(stretch, fft.time().begin());
    fft.forward();
    std::ranges::transform(fft.bins(), pattern, fft.bins().begin(),
                           [](auto bin, auto other) { return bin * std::conj(other); });
    fft.inverse();
    std::vector<float> result(others.size());
    for (Index n = 0; n < others.size(); ++n) {
        result[n] = static_cast<float>(2 * fft.time()[n] / (std::abs(energy) + 1e-12));
        energy +=
            double{stretch[n + length]} * stretch[n + length] - double{stretch[n]} * stretch[n];
    }
    return result;
}

double summit(std::span<const float> values, Index peak)
{
    const double rise = values[peak] - values[peak - 1];
    const double fall = values[peak] - values[peak + 1];
    return static_cast<double>(peak) +
           (rise >= 0 && fall >= 0 && rise + fall > 0 ? (rise - fall) / (rise + fall) / 2 : 0);
}

double repetitionHz(const Excerpt& sound, Index centre, int rate)
{
    const auto longest = static_cast<Index>(rate / lowestHz);
    const auto length = static_cast<Index>(rate * comparedSeconds);
    const Index first = centre - length / 2 - longest / 8;
    const std::vector<float> alike = likeness(sound, first, length, {first, first + longest + 2});
    // Until it has been unlike itself, the waveform has not been through a period.
    const Index shortest = std::max<Index>(
        std::ranges::find_if(alike, [](float value) { return value <= 0; }) - alike.begin(),
        static_cast<Index>(rate / highestPitchHz));
    std::vector<Index> peaks;
    float best = 0;
    for (Index lag = shortest; lag <= longest; ++lag) {
        if (alike[lag] > alike[lag - 1] && alike[lag] >= alike[lag + 1]) {
            peaks.push_back(lag);
            best = std::max(best, heightOf(alike, lag));
        }
    }
    if (best < leastLikeness) {
        return 0;
    }
    const Index period = *std::ranges::find_if(
        peaks, [&](Index lag) { return heightOf(alike, lag) >= shareOfBest * best; });
    return rate / summit(alike, period);
}

double repetitionHz(const Audio& audio, double seconds)
{
    const Index centre = audio.sampleAt(seconds);
    Excerpt around(audio.samples,
                   SampleRange{centre, centre}.widened(audio.sampleAt(reachSeconds) + 2));
    removeMean(around.samples);
    return repetitionHz(around, centre, audio.rate);
}

} // namespace recitar::periodicity
