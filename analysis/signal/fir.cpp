#include "analysis/signal/fir.h"

#include "analysis/signal/fft.h"
#include "analysis/signal/spectrum.h"

#include <numbers>
#include <numeric>

namespace recitar {
namespace {

constexpr double longestSeconds = 0.5;
/// A zero has no logarithm. Deeper lengthens the response, for a gain that nobody hears.
constexpr double deepestDb = -100;
/// The share of a response's energy that may be cut off its end.
constexpr double negligibleEnergy = 1e-10;

void fillBins(RealFft& fft, int rate, const std::function<double(double)>& value)
{
    for (Index k = 0; k < std::ssize(fft.bins()); ++k) {
        fft.bins()[k] = static_cast<float>(
            value(static_cast<double>(k) * rate / static_cast<double>(fft.size())));
    }
}

/// 1 up to half of `length`, and then half a cosine down to 0.
float taper(Index position, Index length)
{
    const double late = 2 * static_cast<double>(position) / static_cast<double>(length) - 1;
    return static_cast<float>(0.5 + 0.5 * std::cos(std::numbers::pi * std::max(late, 0.0)));
}

} // namespace

Fir Fir::minimumPhase(const GainCurve& gainDb, int rate)
{
    const auto longest = static_cast<Index>(longestSeconds * rate);
    RealFft fft(fastFftSize(8 * longest));
    fillBins(fft, rate,
             [&](double hz) { return std::max(gainDb(hz), deepestDb) * std::numbers::ln10 / 20; });
    fft.inverse();
    // The cepstrum of a minimum-phase response is that of its gain, folded onto positive time.
    const std::span<float> time = fft.time();
    for (Index n = 1; n < fft.size() / 2; ++n) {
        time[n] *= 2;
        time[fft.size() - n] = 0;
    }
    fft.forward();
    for (std::complex<float>& bin : fft.bins()) {
        bin = std::exp(bin);
    }
    fft.inverse();

    for (Index n = 0; n < longest; ++n) {
        time[n] *= taper(n, longest);
    }
    const std::span<const float> taps = time.first(longest);
    const double energy = std::inner_product(taps.begin(), taps.end(), taps.begin(), 0.0);
    Index length = longest;
    for (double lost = 0; length > 1; --length) {
        lost += taps[length - 1] * taps[length - 1];
        if (lost > negligibleEnergy * energy) {
            break;
        }
    }
    return {taps.first(length), 0};
}

Fir Fir::zeroPhase(const GainCurve& gainDb, int rate, double reachSeconds)
{
    const auto reach = static_cast<Index>(reachSeconds * rate);
    RealFft fft(fastFftSize(16 * reach));
    fillBins(fft, rate, [&](double hz) { return dbToGain(gainDb(hz)); });
    fft.inverse();
    std::vector<float> taps(2 * reach + 1);
    for (Index n = 0; n <= reach; ++n) {
        taps[reach - n] = taps[reach + n] = fft.time()[n] * taper(n, reach + 1);
    }
    return {taps, reach};
}

Fir::Fir(std::span<const float> taps, Index lead)
    : m_lead(lead), m_tail(std::ssize(taps) - 1 - lead)
{
    // A longer block is quicker, and an edit reaches further by its length.
    RealFft fft(fastFftSize(std::ssize(taps) + std::max<Index>(std::ssize(taps) / 4, 64)));
    m_blockLength = fft.size() - m_lead - m_tail;
    std::ranges::copy(taps, fft.time().begin());
    fft.forward();
    m_gains.assign(fft.bins().begin(), fft.bins().end());
}

SampleRange Fir::inputFor(SampleRange span) const
{
    return {floorDivide(span.begin, m_blockLength) * m_blockLength - m_tail,
            ceilDivide(span.end, m_blockLength) * m_blockLength + m_lead};
}

Excerpt Fir::apply(const Excerpt& input, SampleRange span) const
{
    Excerpt output(span);
    RealFft fft(m_tail + m_blockLength + m_lead);
    for (Index first = floorDivide(span.begin, m_blockLength) * m_blockLength; first < span.end;
         first += m_blockLength) {
        input.read(first - m_tail, fft.time());
        fft.forward();
        std::ranges::transform(fft.bins(), m_gains, fft.bins().begin(), std::multiplies());
        fft.inverse();
        output.add(first, fft.time().subspan(m_tail + m_lead));
    }
    return output;
}

} // namespace recitar
