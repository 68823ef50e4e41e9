#include "analysis/io/audio/channel_finder.h"

#include "analysis/io/audio/channel_delay.h"
#include "analysis/io/audio/transfer/walls.h"
#include "analysis/signal/window.h"

#include <numbers>

namespace recitar {
namespace {

constexpr double stretchSeconds = 0.08;
constexpr double lowestHz = 120;
constexpr double highestHz = 4000;
constexpr std::size_t mostKept = 400;
/// The noise under a peak is judged from this many bins around it.
constexpr Index bandBins = 24;
/// A bin of noise exceeds this many times its mean power once in 160 000.
constexpr double peakFactor = 12;
/// Noise that differs between the channels is best averaged, so a tie goes to a mix of both.
constexpr double sumBonusDb = 2.5;
constexpr double differenceBonusDb = 1.5;
/// Other music counts if, halved in the sum, it has this share: 20 dB down in its own channel.
constexpr double leastLostShare = 0.0025;

/// Groove walls differ in gain by no more than 9 dB, and in their noise by more than this share.
constexpr float mostImbalance = 0.48F;
constexpr double leastWallNoise = 1e-3;
/// However loud their noise, their music differs by less than this share.
constexpr double mostWallMusic = 0.01;

/// The mean of exponentially distributed powers, from their median, which peaks do not move.
double typicalPower(std::vector<double>& powers)
{
    const auto middle = powers.begin() + std::ssize(powers) / 2;
    std::ranges::nth_element(powers, middle);
    return *middle / std::numbers::ln2;
}

/// Energy by kind.
struct Content {
    double moving = 0; ///< In peaks that come and go.
    double steady = 0; ///< In peaks that stay.
    double noise = 0;

    /// A steady tone is better than nothing, and so is noise.
    double music() const { return moving + 0.03 * steady + 1e-4 * noise + 1e-30; }

    /// Past 30 dB a better ratio no longer counts, and the level decides: a whole channel beats
    /// half of it in the sum.
    double meritDb() const
    {

        return 10 * std::log10(music() / (noise + steady + 1e-3 * music() + 1e-26)) +
               5 * std::log10(music());
    }
};

/// Whether what a mix leaves out holds music that would be missed.
bool isLoss(const Content& lost, const Content& kept)
{
    return lost.moving > leastLostShare * kept.music() && lost.moving > 0.1 * lost.noise;
}

Content contentOf(std::span<const std::complex<float>> spectra, Index bins)
{
    const auto power = [&](Index i) { return std::norm(std::complex<double>(spectra[i])); };
    std::vector<double> usual(bins);
    std::vector<double> overTime(spectra.size() / bins);
    for (Index bin = 0; bin < bins; ++bin) {
        for (Index i = 0; i < std::ssize(overTime); ++i) {
            overTime[i] = power(i * bins + bin);
        }
        usual[bin] = typicalPower(overTime);
    }
    Content content;
    std::vector<double> band(bandBins);
    for (Index first = 0; first < std::ssize(spectra); first += bandBins) {
        for (Index i = 0; i < bandBins; ++i) {
            band[i] = power(first + i);
        }
        const double floor = typicalPower(band);
        content.noise += floor * bandBins;
        for (Index i = first; i < first + bandBins; ++i) {
            const double passing =
                std::max(power(i) - peakFactor * std::max(floor, usual[i % bins]), 0.0);
            content.moving += passing;
            content.steady += std::max(power(i) - peakFactor * floor, 0.0) - passing;
        }
    }
    return content;
}

/// What is left of `whole` when the filtered `part` that fits it best at part's peaks is taken
/// away.
std::vector<std::complex<float>> unexplained(std::vector<std::complex<float>> whole,
                                             std::span<const std::complex<float>> part, Index bins)
{
    const Index count = std::ssize(whole) / bins;
    for (Index first = 0; first < bins; first += bandBins) {
        const auto place = [&](Index i) { return i / bandBins * bins + first + i % bandBins; };
        std::complex<double> cross;
        double own = 1e-60;
        for (Index i = 0; i < count * bandBins; ++i) {
            const std::complex<double> value = part[place(i)];
            cross += std::norm(value) * std::conj(value) * std::complex<double>(whole[place(i)]);
            own += std::norm(value) * std::norm(value);
        }
        for (Index i = 0; i < count * bandBins; ++i) {
            whole[place(i)] -= std::complex<float>(cross / own) * part[place(i)];
        }
    }
    return whole;
}

} // namespace

ChannelFinder::ChannelFinder(int rate, int channels)
    : m_channels(channels), m_fft(fastFftSize(std::llround(rate * stretchSeconds))),
      m_window(hannWindow(m_fft.size())), m_rate(rate)
{
    const double binHz = rate / static_cast<double>(m_fft.size());
    m_bins = {std::llround(lowestHz / binHz),
              std::llround(std::min(highestHz, 0.48 * rate) / binHz)};
    m_bins.end -= m_bins.size() % bandBins;
}

void ChannelFinder::add(std::span<const float> interleaved)
{
    const Index stretch = m_fft.size() * m_channels;
    while (!interleaved.empty()) {
        const Index count = std::min(std::ssize(interleaved),
                                     m_toSkip > 0 ? m_toSkip : stretch - std::ssize(m_pending));
        if (m_toSkip > 0) {
            m_toSkip -= count;
        } else {
            m_pending.insert(m_pending.end(), interleaved.begin(), interleaved.begin() + count);
        }
        interleaved = interleaved.subspan(count);
        if (std::ssize(m_pending) == stretch) {
            keepPending();
            m_toSkip = (m_stride - 1) * stretch;
        }
    }
}

void ChannelFinder::keepPending()
{
    m_pending.resize(m_fft.size() * m_channels);
    Spectra& spectra = m_kept.emplace_back();
    for (Index channel = 0; channel < m_channels; ++channel) {
        for (Index i = 0; i < m_fft.size(); ++i) {
            m_fft.time()[i] = m_window[i] * m_pending[i * m_channels + channel];
        }
        m_fft.forward();
        std::ranges::copy(m_fft.bins().subspan(m_bins.begin, m_bins.size()),
                          std::back_inserter(spectra));
    }
    m_pending.clear();
    if (m_kept.size() == mostKept) {
        for (std::size_t i = 0; i < mostKept / 2; ++i) {
            m_kept[i].swap(m_kept[2 * i + 1]);
        }
        m_kept.resize(mostKept / 2);
        m_stride *= 2;
    }
}

ChannelFinder::Spectra ChannelFinder::spectraOf(const ChannelMix& mix) const
{
    const Index bins = m_bins.size();
    Spectra mixed(m_kept.size() * bins);
    for (Index channel = 0; channel < m_channels; ++channel) {
        for (Index i = 0; i < std::ssize(mixed) && mix.weights[channel] != 0; ++i) {
            mixed[i] += mix.weights[channel] * m_kept[i / bins][channel * bins + i % bins];
        }
    }
    return mixed;
}

double ChannelFinder::align()
{
    const std::vector<ChannelMix> mixes = possibleMixes(static_cast<int>(m_channels));
    const double binHz = m_rate / static_cast<double>(m_fft.size());
    const double seconds = delayBetween(spectraOf(mixes[2]), spectraOf(mixes[3]), m_bins, binHz);
    for (Index bin = 0; bin < m_bins.size() && seconds != 0; ++bin) {
        const std::complex<float> turn(std::polar(
            1.0, 2 * std::numbers::pi * static_cast<double>(m_bins.begin + bin) * binHz * seconds));
        for (Spectra& spectra : m_kept) {
            spectra[m_bins.size() + bin] *= turn;
        }
    }
    return seconds * m_rate;
}

std::optional<Walls> ChannelFinder::walls()
{
    if (m_channels != 2 || m_kept.empty()) {
        return std::nullopt;
    }
    const Index bins = m_bins.size();
    const std::vector<ChannelMix> mixes = possibleMixes(2);
    Spectra music = spectraOf(mixes[0]);
    Spectra opposite = spectraOf(mixes[1]);
    Walls walls{.vertical = contentOf(opposite, bins).moving > contentOf(music, bins).moving};
    if (walls.vertical) {
        std::swap(music, opposite);
    }
    // By the loudest cells, in which the noise of a worn wall counts least.
    double cross = 0;
    double own = 1e-60;
    for (std::size_t i = 0; i < music.size(); ++i) {
        const double power = std::norm(std::complex<double>(music[i]));
        cross += power * (music[i] * std::conj(opposite[i])).real();
        own += power * power;
    }
    walls.imbalance = static_cast<float>(cross / own);
    for (std::size_t i = 0; i < music.size(); ++i) {
        opposite[i] -= walls.imbalance * music[i];
    }
    const Content kept = contentOf(music, bins);
    const Content left = contentOf(opposite, bins);
    const bool holds = std::abs(walls.imbalance) < mostImbalance && !isLoss(left, kept) &&
                       left.moving < mostWallMusic * kept.moving &&
                       left.noise > leastWallNoise * kept.noise;
    return holds ? std::optional(walls) : std::nullopt;
}

ChannelMix ChannelFinder::choose()
{
    if (m_kept.empty()) {
        keepPending();
    }
    const Index bins = m_bins.size();
    const std::vector<ChannelMix> mixes = possibleMixes(static_cast<int>(m_channels));
    std::vector<Content> contents;
    std::vector<double> merits;
    for (const ChannelMix& mix : mixes) {
        contents.push_back(contentOf(spectraOf(mix), bins));
        merits.push_back(contents.back().meritDb());
    }
    merits[0] += sumBonusDb;
    merits[1] += differenceBonusDb;
    const auto best = std::ranges::max_element(merits) - merits.begin();
    if (best == 0) {
        return mixes[0];
    }
    // In true stereo one side may be the clearer, but the singer may be on the other.
    const Content lost =
        contentOf(unexplained(spectraOf(mixes[0]), spectraOf(mixes[best]), bins), bins);
    return mixes[isLoss(lost, contents[best]) ? 0 : best];
}

} // namespace recitar
