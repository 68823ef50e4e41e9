#include "analysis/transform/filter_bank.h"

#include "analysis/envelope/fitting/band_pass.h"
#include "analysis/signal/grid.h"
#include "analysis/signal/spectrum.h"
#include "analysis/signal/window.h"
#include "analysis/track/track.h"

#include <numeric>

namespace recitar::transform {
namespace {

/// Narrower channels would each hold one harmonic, and pass on the pitch with the envelope.
constexpr double narrowestHz = 200;
/// The filters start afresh for each block of this many steps, on a fixed grid.
constexpr Index blockSteps = 128;
/// Before and after a block, time for them to settle and for the RMS to be taken: 77 ms.
constexpr Index marginSteps = 12;
/// The RMS is taken under a Hann window of this many steps. Shorter would follow a low pitch.
constexpr Index windowSteps = 5;

using BandSignal = std::vector<std::complex<double>>;

struct Channel {
    BandPass filter;
    double widthHz = 0; ///< Between 0 Hz and half the rate.
    /// 2, for the negative frequencies; 1 at the ends of the band, where a filter holds those too.
    double sides = 2;
};

std::vector<Channel> channelsOf(int rate, double perOctave)
{
    const double growth = std::exp2(1 / perOctave);
    const auto above = [growth](double hz) { return std::max(hz + narrowestHz, hz * growth); };
    const double topHz = rate / 2.0;
    double edgeHz = narrowestHz / 2;
    std::vector<Channel> channels{{BandPass(0, 2 * edgeHz, rate), edgeHz, 1}};
    while (above(edgeHz) + (above(edgeHz) - edgeHz) / 3 < topHz) {
        const double widthHz = above(edgeHz) - edgeHz;
        channels.push_back({BandPass(edgeHz + widthHz / 2, widthHz, rate), widthHz});
        edgeHz += widthHz;
    }
    channels.push_back({BandPass(topHz, 2 * (topHz - edgeHz), rate), topHz - edgeHz, 1});
    return channels;
}

BandSignal filtered(const Excerpt& sound, const Channel& channel)
{
    BandSignal signal(sound.samples.begin(), sound.samples.end());
    channel.filter.forward(signal);
    return signal;
}

/// The mean square of each channel: a row for every `step` samples, and one for the end.
GridOf<double> powersOf(const Excerpt& sound, std::span<const Channel> channels, Index step)
{
    const Index length = std::ssize(sound.samples);
    const std::vector<float> window = hannWindow(windowSteps * step);
    const Index size = std::ssize(window);
    GridOf<double> powers(length / step + 1, std::ssize(channels));
    for (Index c = 0; c < powers.columns(); ++c) {
        const BandSignal signal = filtered(sound, channels[c]);
        for (Index row = 0; row < powers.rows(); ++row) {
            const Index first = row * step - size / 2;
            const Range under = Range{first, first + size}.within({0, length});
            double sum = 0;
            for (Index n = under.begin; n < under.end; ++n) {
                sum += window[n - first] * std::norm(signal[n]);
            }
            powers(row, c) = channels[c].sides * 2 * sum / static_cast<double>(size);
        }
    }
    return powers;
}

/// The amplitude gain of each channel at one time, from the powers of both sounds.
void findGains(std::span<double> gains, const FilterBankVocoder& vocoder,
               std::span<const Channel> channels, std::span<const double> own,
               std::span<const double> wanted)
{
    constexpr double least = 1e-30;
    const double ownPower = std::accumulate(own.begin(), own.end(), least);
    const double wantedPower = std::accumulate(wanted.begin(), wanted.end(), least);
    // Shapes are compared as shares of the power in a hertz.
    double strongest = least;
    double bandHz = 0;
    for (std::size_t c = 0; c < channels.size(); ++c) {
        strongest = std::max(strongest, own[c] / ownPower / channels[c].widthHz);
        bandHz += channels[c].widthHz;
    }
    const double deepest = strongest * dbToGain(-2 * vocoder.depthDb);
    double made = 0;
    for (std::size_t c = 0; c < channels.size(); ++c) {
        const double has = vocoder.whiten ? own[c] / ownPower / channels[c].widthHz : 1 / bandHz;
        const double wants = wanted[c] / wantedPower / channels[c].widthHz;
        gains[c] = wants / std::max({has, std::min(deepest, wants), least});
        made += gains[c] * own[c];
    }
    const double scale = vocoder.outputPower(ownPower, wantedPower) /
                         std::max(made, ownPower / (vocoder.mostMakeUp * vocoder.mostMakeUp));
    for (double& gain : gains) {
        gain = ownPower > 1e-24 ? std::sqrt(gain * scale) : 0;
    }
}

} // namespace

Excerpt FilterBankVocoder::render(const LazyAudio& source, const LazyAudio& model, SampleRange span,
                                  const Progress& progress) const
{
    const std::vector<Channel> channels = channelsOf(source.rate, channelsPerOctave);
    const Index step = std::llround(frameSeconds * source.rate);
    const Index size = blockSteps * step;
    Excerpt result(span);
    for (Index first = floorDivide(span.begin, size) * size; first < span.end; first += size) {
        const SampleRange block{first, first + size};
        const Excerpt sound = source.read(block.widened(marginSteps * step), progress);
        const GridOf<double> own = powersOf(sound, channels, step);
        const GridOf<double> wanted = powersOf(model.read(sound.range(), progress), channels, step);
        GridOf<double> gains(own.rows(), own.columns());
        for (Index row = 0; row < gains.rows(); ++row) {
            findGains(gains.row(row), *this, channels, own.row(row), wanted.row(row));
        }
        const SampleRange kept = block.within(span);
        for (Index c = 0; c < gains.columns(); ++c) {
            progress.check();
            BandSignal signal = filtered(sound, channels[c]);
            for (Index row = 0; row + 1 < gains.rows(); ++row) {
                const double slope =
                    (gains(row + 1, c) - gains(row, c)) / static_cast<double>(step);
                for (Index n = 0; n < step; ++n) {
                    signal[row * step + n] *= gains(row, c) + slope * static_cast<double>(n);
                }
            }
            channels[c].filter.backward(signal);
            for (Index n = kept.begin; n < kept.end; ++n) {
                result[n] += static_cast<float>(channels[c].sides * signal[n - sound.start].real());
            }
        }
    }
    return result;
}

} // namespace recitar::transform
