#include "analysis/pitch/melody/salience/chirps.h"

#include "analysis/signal/math/kernels.h"
#include "analysis/signal/short_time.h"
#include "analysis/signal/window.h"

#include <bit>
#include <numbers>

namespace recitar {
namespace {

/// Longer parts the harmonics of a bass; shorter keeps a glide straight within the window.
constexpr double windowSeconds = 0.072;
constexpr Index stepSamples = 128;
static_assert(stepSamples - 0.01 < searchStepSeconds * searchRate &&
              searchStepSeconds * searchRate < stepSamples + 0.01);
/// The slowest glide, as a share of the pitch per second. The fastest is that of a wide vibrato.
/// Higher reaches faster glides, and smears upper harmonics whose rate lies between two lanes.
constexpr double chirpStep = 0.7;
/// Spreads the outer lanes further, with the same gain and loss.
constexpr double chirpGrowth = 0.15;
/// The exponent of power; 0.5 would give magnitudes. Higher lets one loud partial decide; lower
/// lets noise count.
constexpr float compression = 0.55F;
/// Power under this many times the noise counts little. Higher loses weak harmonics; lower finds
/// pitches in hiss.
constexpr float noiseShare = 3;
/// From bin to bin downwards: 1 dB in 100 Hz. Nearer to 1 mutes a clean low band under loud hiss;
/// lower lets the edge of a band stand out.
constexpr float steepestFall = 0.977F;
/// The whitening floor's share of the mean spectrum. Higher evens out the bands, and flattens the
/// formants in which a voice is strongest.
constexpr float spectrumShare = 0.015F;
/// Its share of the mean over all bins. Higher loses quiet notes; lower lets empty bands count.
constexpr float levelShare = 0.015F;
/// The smoothing of that spectrum. Narrower would count a much-sung note against itself; wider
/// misses a horn's resonances.
constexpr double spectrumHz = 500;
/// About this many frames make the mean spectrum. More is steadier, and slower.
constexpr Index whiteningFrames = 1500;

double chirpOf(Index lane)
{
    const auto number = static_cast<double>(lane - ChirpSpectra::flatLane);
    return number * chirpStep * (1 + chirpGrowth * (std::abs(number) - 1));
}

/// (1 + scale × power)^compression − 1, with a float's bits standing in for its logarithm. That is
/// within 6 %, and it never falls as the power rises.
RECITAR_VECTORISED void compress(const float* power, std::span<const float> scale, float* level)
{
    constexpr int one = std::bit_cast<int>(1.0F);
    for (Index bin = 0; bin < std::ssize(scale); ++bin) {
#pragma omp simd
        for (Index cell = bin * laneCount; cell < (bin + 1) * laneCount; ++cell) {
            const int logarithm = std::bit_cast<int>(1 + scale[bin] * power[cell]) - one;
            const auto scaled = static_cast<int>(compression * static_cast<float>(logarithm));
            level[cell] = std::bit_cast<float>(scaled + one) - 1;
        }
    }
}

RECITAR_VECTORISED void readWarped(const float* centre, const int* places, const float* fractions,
                                   std::span<const float> window, float* out)
{
    const Index count = std::ssize(window);
#pragma omp simd
    for (Index n = 0; n < count; ++n) {
        const float from = centre[places[n]];
        out[n] = window[n] * (from + fractions[n] * (centre[places[n] + 1] - from));
    }
}

} // namespace

std::vector<float> ChirpSpectra::backgroundOf(const Recording& recording)
{
    const VoiceBand& band = recording.voiceBand();
    ShortTime transform(band.rate, shortTimeLength(band.rate, windowSeconds));
    const Index frames = std::ssize(band.samples) / transform.hop() + 1;
    const Index stride = std::max<Index>(2, frames / whiteningFrames);
    std::vector<float> total(transform.binCount());
    for (Index frame = 0; frame < frames; frame += stride) {
        const Excerpt under = recording.inVoiceBand(transform.samplesUnder({frame, frame + 1}));
        const auto bins = transform.analyse(under, frame);
        for (std::size_t bin = 0; bin < total.size(); ++bin) {
            total[bin] += powerOf(bins[bin]) / static_cast<float>(ceilDivide(frames, stride));
        }
    }
    std::vector<float> whitening(binCount);
    for (Index bin = 0; bin < binCount; ++bin) {
        const Index from = std::llround(static_cast<double>(bin) * binHz / transform.binHz());
        whitening[bin] = from < std::ssize(total) ? total[from] : 0;
    }
    whitening = smoothed(whitening, spectrumHz / binHz);
    const float level = sum(whitening) / binCount;
    for (float& density : whitening) {
        density = spectrumShare * density + levelShare * level;
    }
    return whitening;
}

float ChirpSpectra::glideOf(Index lane)
{
    return static_cast<float>(chirpOf(lane) * searchStepSeconds * 1200 / std::numbers::ln2);
}

ChirpSpectra::ChirpSpectra(const Recording& recording, std::span<const float> background,
                           Range steps)
    : m_steps(steps),
      m_scale(recording.noiseFloor().over(steps, searchStepSeconds, binCount, binHz)),
      m_window(hannWindow(2 * std::llround(windowSeconds * searchRate / 2))),
      m_places(chirpCount, std::ssize(m_window)), m_fractions(chirpCount, std::ssize(m_window)),
      m_power(binCount, laneCount), m_level(binCount, laneCount)
{
    const Index length = std::ssize(m_window);
    const SampleRange span =
        SampleRange{steps.begin * stepSamples, steps.end * stepSamples}.widened(length);
    m_whole = searchSignal(recording, foregroundInput(span));
    m_foreground = foregroundOf(m_whole, span);
    for (Index row = 0; row < m_scale.rows(); ++row) {
        float noise = 0;
        for (Index bin = binCount - 1; bin >= 0; --bin) {
            // Where the band ends abruptly below, its lowest harmonic would tower over the others.
            noise = std::max(m_scale(row, bin), noise * steepestFall);
            m_scale(row, bin) = 1 / (noiseShare * noise + background[bin]);
        }
    }
    // Powers become densities, as the noise floor is: a Hann window's mean square is 3/8.
    for (float& weight : m_window) {
        weight /= std::sqrt(searchRate * 0.375F * static_cast<float>(length));
    }
    for (Index lane = 0; lane < chirpCount; ++lane) {
        const double chirp = chirpOf(lane);
        for (Index n = 0; n < length; ++n) {
            const Index fromCentre = n - length / 2;
            const double even = static_cast<double>(fromCentre) / searchRate;
            const double seconds = lane == flatLane ? even : std::log1p(chirp * even) / chirp;
            const double place = seconds * searchRate * oversampling;
            m_places(lane, n) = static_cast<int>(std::floor(place));
            m_fractions(lane, n) = static_cast<float>(place - std::floor(place));
        }
    }
}

void ChirpSpectra::analyse(Index step)
{
    const Index centre = step * stepSamples;
    float* const time = m_fft.time().data();
    for (Index lane = 0; lane < chirpCount; ++lane) {
        readWarped(&m_foreground[centre * oversampling], &m_places(lane, 0), &m_fractions(lane, 0),
                   m_window, time);
        transform(lane);
    }
    std::ranges::transform(m_window,
                           std::span(&m_whole[centre - std::ssize(m_window) / 2], m_window.size()),
                           time, std::multiplies{});
    transform(wholeLane);
    compress(&m_power[0], m_scale.row(step - m_steps.begin), &m_level[0]);
}

void ChirpSpectra::transform(Index lane)
{
    m_fft.forward();
    const std::complex<float>* bins = m_fft.bins().data();
    float* const power = &m_power[lane];
    for (Index bin = 0; bin < binCount; ++bin) {
        power[bin * laneCount] = powerOf(bins[bin]);
    }
}

} // namespace recitar
