#include "analysis/repair/steady/tones.h"

#include "analysis/base/parallel.h"
#include "analysis/repair/steady/tone_lines.h"
#include "analysis/signal/grid.h"
#include "analysis/signal/math/kernels.h"
#include "analysis/signal/window.h"

namespace recitar {
namespace {

using Amplitude = std::complex<float>;
using Amplitudes = std::vector<Amplitude>;

constexpr double turn = 2 * std::numbers::pi;
constexpr double hopSeconds = 0.025;
constexpr Index hopsInWindow = 4;
/// The widths of the Gaussian means, in frames: the one that follows the tone, and the one that
/// carries it under a note. Narrower follows a motor that wavers, and takes more of the noise.
constexpr double closeFrames = 4;
constexpr double wideFrames = 40;
/// The close mean is half believed where its frames have this share of the usual weight.
constexpr float halfBelieved = 0.1F;
/// A tone may have so many times the amplitude that it has in the quieter moments nearby.
constexpr float mostGrowth = 1.8F;
constexpr Index nearFrames = 100;

Amplitude phasorAt(double turnsInSample, Index sample)
{
    return Amplitude(
        std::polar(1.0, turn * std::fmod(turnsInSample * static_cast<double>(sample), 1.0)));
}

/// Frame i is centred on sample i × hop. A steady sine of this frequency gives its own amplitude.
Amplitudes framesAt(const LazyAudio& audio, double hz, FrameRange frames, Index hop,
                    const Progress& progress)
{
    const Index half = hopsInWindow * hop / 2;
    std::vector<float> cosine = hannWindow(2 * half);
    std::vector<float> sine = cosine;
    for (Index n = 0; n < 2 * half; ++n) {
        const Amplitude own =
            phasorAt(-hz / audio.rate, n) * (2 * cosine[n] / static_cast<float>(half));
        cosine[n] = own.real();
        sine[n] = own.imag();
    }
    Amplitudes measured(frames.size());
    forEachPiece(frames, 256, progress, [&](FrameRange piece) {
        const Excerpt sound =
            audio.read(SampleRange{piece.begin * hop, piece.end * hop}.widened(half), {});
        for (Index frame = piece.begin; frame < piece.end; ++frame) {
            const float* samples = &sound.samples[(frame - piece.begin) * hop];
            measured[frame - frames.begin] = Amplitude(dot(cosine, samples), dot(sine, samples)) *
                                             phasorAt(-hz / audio.rate, frame * hop - half);
        }
    });
    return measured;
}

/// Of the weighted values, and of their weights.
std::pair<Amplitudes, std::vector<float>> weightedSums(const Amplitudes& values,
                                                       std::span<const float> weights, double sigma)
{
    ComplexGrid column(std::ssize(values), 1);
    std::ranges::transform(values, weights, &column[0], std::multiplies{});
    column = smoothedInTime(column, sigma);
    return {{&column[0], &column[0] + column.size()}, smoothed(weights, sigma)};
}

/// A low quantile of the values around each.
std::vector<float> lowNearby(std::span<const float> values)
{
    constexpr Index step = nearFrames / 4;
    std::vector<float> low(values.size());
    for (Index first = 0; first < std::ssize(values); first += step) {
        const Range all{0, std::ssize(values)};
        const Range near = Range{first, first + step}.widened(nearFrames).within(all);
        std::vector<float> own(values.begin() + near.begin, values.begin() + near.end);
        std::fill_n(&low[first], Range{first, first + step}.within(all).size(), quantile(own, 0.3));
    }
    return smoothed(low, step);
}

/// The phase that the tone gains as its frequency wanders off that of the frames.
Amplitudes carrierOf(const Amplitudes& frames, std::span<const float> weights)
{
    constexpr std::size_t lag = hopsInWindow;
    Amplitudes advances(frames.size());
    std::vector<float> both(frames.size(), 1e-12F);
    for (std::size_t i = lag; i < frames.size(); ++i) {
        advances[i - lag / 2] = frames[i] * std::conj(frames[i - lag]);
        both[i - lag / 2] = std::pow(std::min(weights[i], weights[i - lag]), 2.0F);
    }
    Amplitudes carrier = weightedSums(advances, both, wideFrames).first;
    for (double phase = 0; Amplitude & each : carrier) {
        phase += std::arg(each) / static_cast<double>(lag);
        each = Amplitude(std::polar(1.0, phase));
    }
    return carrier;
}

Amplitudes follow(const Amplitudes& frames)
{
    std::vector<float> other(frames.size());
    std::ranges::transform(frames, other.begin(),
                           [](Amplitude each) { return powerOf(each) + 1e-24F; });
    const std::vector<float> usual = lowNearby(other);
    Amplitudes tone(frames.size());
    for (int round = 0; round < 3; ++round) {
        for (std::size_t i = 0; i < frames.size(); ++i) {
            other[i] = powerOf(frames[i] - tone[i]) / usual[i] + 1e-4F;
        }
        const std::vector<float> least = lowNearby(other);
        std::vector<float> weights = smoothed(other, 2);
        for (std::size_t i = 0; i < frames.size(); ++i) {
            weights[i] = 2 * least[i] / (weights[i] + least[i]);
        }
        const Amplitudes carrier = carrierOf(frames, weights);
        Amplitudes even(frames.size());
        std::ranges::transform(frames, carrier, even.begin(), [](Amplitude own, Amplitude phase) {
            return own * std::conj(phase);
        });
        const auto [close, closeWeights] = weightedSums(even, weights, closeFrames);
        const auto [wide, wideWeights] = weightedSums(even, weights, wideFrames);
        for (std::size_t i = 0; i < frames.size(); ++i) {
            const Amplitude mean = (close[i] + halfBelieved * wide[i] / wideWeights[i]) /
                                   (closeWeights[i] + halfBelieved);
            tone[i] = carrier[i] * mean *
                      std::min(1.0F, mostGrowth * std::sqrt(usual[i] / (powerOf(mean) + 1e-24F)));
        }
    }
    return tone;
}

} // namespace

Tones::Tones(const LazyAudio& audio, const std::vector<SampleRange>& sides,
             const Progress& progress)
    : m_rate(audio.rate), m_hop(std::llround(hopSeconds * audio.rate))
{
    for (std::size_t i = 0; i < sides.size(); ++i) {
        // The transfer's own tones go on in the silence beside the side.
        const SampleRange span{i > 0 ? (sides[i - 1].end + sides[i].begin) / 2 : 0,
                               i + 1 < sides.size() ? (sides[i].end + sides[i + 1].begin) / 2
                                                    : audio.length};
        const FrameRange frames{span.begin / m_hop,
                                span.end / m_hop + (i + 1 < sides.size() ? 1 : 2)};
        for (const double hz : findToneLines(audio, sides[i], progress.quiet())) {
            m_tones.push_back(
                {hz, frames.begin, follow(framesAt(audio, hz, frames, m_hop, progress.quiet()))});
        }
    }
}

std::vector<double> Tones::frequencies() const
{
    std::vector<double> all;
    std::ranges::transform(m_tones, std::back_inserter(all), &Tone::hz);
    return all;
}

void Tones::removeFrom(Excerpt& excerpt, SampleRange span) const
{
    for (const Tone& tone : m_tones) {
        const FrameRange frames =
            FrameRange{floorDivide(span.begin, m_hop), ceilDivide(span.end, m_hop)}.within(
                {tone.firstFrame, tone.firstFrame + std::ssize(tone.amplitudes) - 1});
        const Amplitude step = phasorAt(tone.hz / m_rate, 1);
        for (Index frame = frames.begin; frame < frames.end; ++frame) {
            const Amplitude from = tone.amplitudes[frame - tone.firstFrame];
            const Amplitude slope =
                (tone.amplitudes[frame - tone.firstFrame + 1] - from) / static_cast<float>(m_hop);
            Amplitude phasor = phasorAt(tone.hz / m_rate, frame * m_hop);
            for (Index i = 0; i < m_hop; ++i, phasor *= step) {
                if (const Index n = frame * m_hop + i; span.contains(n)) {
                    excerpt[n] -= ((from + static_cast<float>(i) * slope) * phasor).real();
                }
            }
        }
    }
}

} // namespace recitar
