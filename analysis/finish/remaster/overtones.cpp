#include "analysis/finish/remaster/missing_band.h"
#include "analysis/finish/remaster/steady_partials.h"
#include "analysis/signal/math/kernels.h"
#include "analysis/signal/short_time.h"

#include <numbers>

namespace recitar::horn {
namespace {

constexpr double overtoneWindowSeconds = 0.064;
constexpr Index steadyLag = 2;
constexpr double lowestSourceHz = 500;
constexpr int highestMultiple = 8;
constexpr double highestOvertoneHz = 12000;
/// The prediction ends at 7.6 kHz, and instruments fall about so much from there.
constexpr double bandSlopeDbPerHz = -0.0025;
/// Soft passages end well under the record's edge, since the noise hid the rest. So they are filled
/// in from this share of the edge up, and this much less for each octave under it.
constexpr double lowestShareOfEdge = 0.5;
constexpr double insideDbPerOctave = 12;
/// Levels are matched in bands of this many bins, which is about 250 Hz.
constexpr Index groupBins = 16;

/// Adds the main lobe of a sine under a Hann window, whose phase at the centre is that of `value`.
void addLobe(std::span<std::complex<float>> bins, double place, std::complex<float> value)
{
    const auto first = static_cast<Index>(place) - 1;
    const auto offset =
        std::clamp(static_cast<float>(static_cast<double>(first) - place), -1.999F, -1.001F);
    // The sine changes its sign from bin to bin, and so does the phase of the frame's centre.
    const float sine = std::sin(std::numbers::pi_v<float> * offset) / std::numbers::pi_v<float>;
    for (Index step = 0; step < 4 && first + step < std::ssize(bins); ++step) {
        const float x = offset + static_cast<float>(step);
        const float lobe = sine / (x * (1 - x * x));
        bins[first + step] += value * (first % 2 == 0 ? lobe : -lobe);
    }
}

/// The mean power of each group of bins.
Grid groupPowers(const ComplexGrid& bins, Index groups)
{
    Grid powers(bins.rows(), groups);
    for (Index row = 0; row < bins.rows(); ++row) {
        for (Index bin = 0; bin < std::min(groups * groupBins, bins.columns()); ++bin) {
            powers(row, bin / groupBins) += powerOf(bins(row, bin)) / groupBins;
        }
    }
    return powers;
}

} // namespace

Excerpt missingOvertones(const Accompaniment& band, SampleRange span)
{
    if (band.ends.highGain == 0 || span.empty()) {
        return Excerpt(span);
    }
    ShortTime transform(band.rate, shortTimeLength(band.rate, overtoneWindowSeconds));
    const double binHz = transform.binHz();
    const FrameRange frames = transform.framesOver(span).widened(1);
    const ComplexGrid real = transform.analyse(band.sound, frames.widened(steadyLag));
    const double topHz = std::min(highestOvertoneHz, band.rate / 2.0);
    const double edgeHz = std::min(band.tone.edges().highHz, topHz);

    ComplexGrid made(frames.size(), real.columns());
    std::vector<float> tonality(frames.size());
    for (Index row = 0; row < made.rows(); ++row) {
        const std::vector<SteadyPartial> partials =
            steadyPartials(real, row + steadyLag, steadyLag, binHz, lowestSourceHz, edgeHz);
        tonality[row] =
            tonalityOf(partials, real.row(row + steadyLag), binHz, lowestSourceHz, edgeHz);
        for (const SteadyPartial& partial : partials) {
            std::complex<float> value = partial.turn * partial.amplitude;
            for (int multiple = 2; multiple <= highestMultiple && multiple * partial.hz < topHz;
                 ++multiple) {
                value *= partial.turn;
                if (multiple * partial.hz > lowestShareOfEdge * band.ends.highHz) {
                    addLobe(made.row(row), multiple * partial.hz / binHz,
                            value / static_cast<float>(multiple));
                }
            }
        }
    }

    const Index groups = std::llround(topHz / binHz) / groupBins + 1;
    const Grid have = groupPowers(real, groups);
    const Grid raw = smoothedInFrequency(groupPowers(made, groups), 1);
    std::vector<float> gains(groups);
    for (Index row = 1; row + 1 < made.rows(); ++row) {
        const BandLevels levels =
            band.levels.at(static_cast<double>(frames.begin + row) * transform.hopSeconds());
        // A stretch without overtones is not filled with the skirts of its neighbours.
        const float least = 0.003F * sum(raw.row(row)) / static_cast<float>(groups) + 1e-30F;
        const float sure = (tonality[row - 1] + 2 * tonality[row] + tonality[row + 1]) / 4;
        for (Index group = 0; group < groups; ++group) {
            const double hz = (static_cast<double>(group) + 0.5) * groupBins * binHz;
            const double outside = std::max(hz, 1.05 * band.ends.highHz);
            const double gain = hz > lowestShareOfEdge * band.ends.highHz && hz < topHz
                                    ? band.ends.gainAt(outside, band.rate)
                                    : 0;
            const double db = levelAt(levels, hz) - band.tone.shapeDb(hz) -
                              insideDbPerOctave * std::log2(outside / hz) +
                              bandSlopeDbPerHz * std::max(hz - bandEdgeHz(bandCount), 0.0);
            const double lacking = std::pow(10, db / 10) / 2 - have(row + steadyLag, group);
            const float power =
                (raw(row - 1, group) + 2 * raw(row, group) + raw(row + 1, group)) / 4;
            gains[group] = static_cast<float>(
                gain * std::sqrt(sure * std::max(lacking, 0.0) / (power + least)));
        }
        for (Index bin = groupBins; bin < std::min(groups * groupBins, made.columns()); ++bin) {
            const Index place = bin - groupBins / 2;
            const Index below = place / groupBins;
            made(row, bin) *= std::lerp(gains[below], below + 1 < groups ? gains[below + 1] : 0,
                                        static_cast<float>(place % groupBins) / groupBins);
        }
    }
    return transform.synthesise(made, frames.begin, span);
}

} // namespace recitar::horn
