#include "analysis/finish/horn/harmonic_frames.h"

#include "analysis/signal/grid.h"

#include <numbers>

namespace recitar::horn {
namespace {

constexpr double highestHz = 10000;
/// About the rate of the frames, so that noise made at this spacing has no gaps.
constexpr double unvoicedSpacingHz = 160;
/// With this many, each harmonic lies on a zero of its neighbours' window.
constexpr double periods = 4;

double bandPlace(double hz)
{
    return 3 * std::log2(hz / 1000) + 11;
}

} // namespace

double bandEdgeHz(Index edge)
{
    return std::min(1000 * std::exp2(static_cast<double>(edge - 11) / 3), 7600.0);
}

Index bandOf(double hz)
{
    return static_cast<Index>(std::floor(bandPlace(hz)));
}

double levelAt(const BandLevels& levels, double hz)
{
    const double place = std::clamp(bandPlace(hz) - 0.5, 0.0, bandCount - 1.0);
    const Index below = std::min(static_cast<Index>(place), bandCount - 2);
    return std::lerp(levels.at(below), levels.at(below + 1), place - static_cast<double>(below));
}

double HarmonicFrame::densityDb(Index place) const
{
    return 10 * std::log10(powers[place] / spacingHz + 1e-20);
}

BandLevels HarmonicFrame::bandLevels() const
{
    BandLevels levels{};
    Index place = 0;
    double from = bandEdgeHz(0);
    for (Index band = 0; band < bandCount; ++band) {
        const double top = bandEdgeHz(band + 1);
        const double width = top - from;
        double power = 0;
        while (from < top && place < count()) {
            const double end = hzOf(place) + spacingHz / 2;
            const double to = std::clamp(end, from, top);
            power += powers[place] * (to - from) / spacingHz;
            place += end <= top ? 1 : 0;
            from = to;
        }
        from = top;
        levels.at(band) = 10 * std::log10(power / width + 1e-20);
    }
    return levels;
}

HarmonicAnalyser::HarmonicAnalyser(int rate)
    : m_rate(rate), m_fft(fastFftSize(std::llround(3 * reachSeconds * rate)))
{
}

HarmonicFrame HarmonicAnalyser::analyse(const Excerpt& voice, const PitchFrame& pitch, Index frame)
{
    if (pitch.voicing == Voicing::Silent) {
        return {};
    }
    HarmonicFrame result{pitch.voicing, pitch.voiced()
                                            ? std::max<double>(pitch.pitchHz, lowestPitchHz)
                                            : unvoicedSpacingHz};
    const auto half = std::max<Index>(
        std::llround(std::min(periods / 2 / result.spacingHz, reachSeconds) * m_rate), 2);
    std::vector<float> sound(2 * half);
    voice.read(centreOf(frame) - half, sound);
    // The centre goes to time 0, so that the phases are those at the centre.
    std::ranges::fill(m_fft.time(), 0.0F);
    const std::complex<double> turn = std::polar(1.0, std::numbers::pi / static_cast<double>(half));
    std::complex<double> angle = -1;
    for (Index n = -half; n < half; ++n, angle *= turn) {
        m_fft.time()[n < 0 ? n + m_fft.size() : n] =
            sound[n + half] * static_cast<float>(0.5 + 0.5 * angle.real());
    }
    m_fft.forward();

    const auto bins = m_fft.bins();
    const auto size = static_cast<double>(m_fft.size());
    const double binsApart = result.spacingHz * size / m_rate;
    // The window sums to `half`, and its square to three quarters of that.
    const auto toPower = static_cast<float>(2 / (size * 0.75 * static_cast<double>(half)));
    const auto count = std::max<Index>(static_cast<Index>(highestHz / result.spacingHz), 1);
    result.powers.resize(count);
    result.amplitudes.resize(count);
    for (Index place = 0; place < count; ++place) {
        const double centre = static_cast<double>(place + 1) * binsApart;
        const auto end = static_cast<Index>(std::ceil(centre + binsApart / 2));
        for (auto bin = static_cast<Index>(std::ceil(centre - binsApart / 2));
             bin < std::min(end, std::ssize(bins)); ++bin) {
            result.powers[place] += toPower * powerOf(bins[bin]);
        }
        if (const Index nearest = std::llround(centre); nearest < std::ssize(bins)) {
            result.amplitudes[place] = bins[nearest] * (2 / static_cast<float>(half));
        }
    }
    return result;
}

} // namespace recitar::horn
