#include "analysis/repair/steady/tone_lines.h"

#include "analysis/base/parallel.h"
#include "analysis/signal/grid.h"
#include "analysis/signal/math/kernels.h"
#include "analysis/signal/spectrum.h"
#include <numeric>

namespace recitar {
namespace {

constexpr double windowSeconds = 0.5;
constexpr double shortestSeconds = 3;
/// No note is held through a side that is this long, and none keeps coming back through that.
constexpr double heldSeconds = 30;
constexpr double recurringSeconds = 90;
/// Two low quantiles of the power of a machine's tone differ by less than this. A player's do not.
constexpr float mostSpread = 1.8F;
constexpr Index mostFrames = 96;
/// Lower lines are rumble or hum.
constexpr double lowestHz = 70;
constexpr double highestHz = 20000;
/// The share of the time for which a line may be missing, and by how many bins it may wander.
constexpr double missingShare = 0.08;
constexpr Index wanderBins = 1;
/// It is compared with the bins this far off, on its louder side.
constexpr Range asideBins{4, 20};
/// How many times above them it stands: to be a tone, and to be a harmonic of a drone.
constexpr float toneRatio = 10;
constexpr float harmonicRatio = 5;
/// Against the loud moments: the most power of a tone, the least that is worth taking out, and the
/// most of all else in a pause.
constexpr float mostShare = 0.15F;
constexpr float leastShare = 1e-7F;
constexpr float pauseShare = 0.04F;
constexpr std::size_t mostTones = 4;

struct Line {
    Index bin = 0;
    float power = 0;
    float ratio = 0;
    bool steady = false;
};

/// A row for each of some frames that are spread over the side.
Grid spectraOver(const LazyAudio& audio, SampleRange side, const Progress& progress)
{
    const SpectrumAnalyser shape(audio.rate, windowSeconds, 1);
    const Index length = shape.windowLength();
    const Index room = side.size() - length;
    Grid power(std::min(mostFrames, 3 * room / length + 1),
               std::min<Index>(shape.binCount(), std::llround(highestHz / shape.stepHz())));
    forEachPiece({0, power.rows()}, 24, progress, [&](Range piece) {
        SpectrumAnalyser analyser(audio.rate, windowSeconds, 1);
        for (Index frame = piece.begin; frame < piece.end; ++frame) {
            const Index first = side.begin + frame * room / (power.rows() - 1);
            std::copy_n(
                analyser.power(audio.read({first, first + length}, {}).samples, length / 2).begin(),
                power.columns(), &power(frame, 0));
        }
    });
    return power;
}

/// The peaks of what the spectrum nearly always has, highest first.
std::vector<Line> lastingLines(const Grid& power, Index firstBin)
{
    std::vector<float> always(power.columns());
    std::vector<float> own;
    const auto quantileAt = [&](Index bin, double share) {
        own.resize(power.rows());
        for (Index row = 0; row < power.rows(); ++row) {
            own[row] = std::accumulate(&power.row(row)[bin - wanderBins],
                                       &power.row(row)[bin + wanderBins] + 1, 0.0F);
        }
        return quantile(own, share);
    };
    for (Index bin = wanderBins; bin + wanderBins < power.columns(); ++bin) {
        always[bin] = quantileAt(bin, missingShare);
    }
    const auto medianFrom = [&](Index first) {
        own.assign(&always[first], &always[first] + asideBins.size());
        return quantile(own, 0.5) + 1e-24F;
    };
    std::vector<Line> lines;
    for (Index bin = std::max(firstBin, asideBins.end); bin + asideBins.end < power.columns();
         ++bin) {
        const auto near = std::span(always).subspan(bin - asideBins.begin, 2 * asideBins.begin + 1);
        if (std::ranges::max_element(near) - near.begin() == asideBins.begin) {
            const float ratio = always[bin] / std::max(medianFrom(bin - asideBins.end + 1),
                                                       medianFrom(bin + asideBins.begin));
            if (ratio > harmonicRatio) {
                lines.push_back(
                    {bin, always[bin], ratio,
                     quantileAt(bin, 0.3) < mostSpread * quantileAt(bin, missingShare / 2)});
            }
        }
    }
    std::ranges::sort(lines, std::greater{}, &Line::power);
    return lines;
}

/// Whether other lines stand to it as low harmonics of one note do: two, or one if it wavers.
bool isOfDrone(const Line& line, std::span<const Line> lines)
{
    constexpr Index lowHarmonics = 8;
    for (Index k = 1; k <= lowHarmonics; ++k) {
        const double fundamental = static_cast<double>(line.bin) / static_cast<double>(k);
        const auto isHarmonic = [&](const Line& other) {
            const double number = std::round(static_cast<double>(other.bin) / fundamental);
            return number <= lowHarmonics &&
                   std::abs(static_cast<double>(other.bin) - number * fundamental) <
                       0.7 + 0.6 * number / static_cast<double>(k);
        };
        if (std::ranges::count_if(lines, isHarmonic) >= (line.steady ? 3 : 2)) {
            return true;
        }
    }
    return false;
}

/// In bins, from the frames in which the line is quietest, and so has no music on it.
double centreOf(const Grid& power, const Line& line)
{
    double moment = 0;
    double total = 0;
    for (Index row = 0; row < power.rows(); ++row) {
        const float weight =
            std::pow(std::min(1.0F, 2 * line.power /
                                        (sum(power.row(row).subspan(line.bin - 2, 5)) + 1e-24F)),
                     2.0F);
        for (Index bin = line.bin - 2; bin <= line.bin + 2; ++bin) {
            moment += static_cast<double>(bin) * weight * power(row, bin);
            total += weight * power(row, bin);
        }
    }
    return moment / total;
}

} // namespace

std::vector<double> findToneLines(const LazyAudio& audio, SampleRange side,
                                  const Progress& progress)
{
    const double seconds = static_cast<double>(side.size()) / audio.rate;
    if (seconds < shortestSeconds) {
        return {};
    }
    const double binHz = SpectrumAnalyser(audio.rate, windowSeconds, 1).stepHz();
    const Index firstBin = std::llround(lowestHz / binHz);
    const Grid power = spectraOver(audio, side, progress);
    const std::vector<Line> lines = lastingLines(power, firstBin);
    std::vector<float> others(power.rows());
    for (Index row = 0; row < power.rows(); ++row) {
        others[row] = sum(power.row(row).subspan(firstBin));
        for (const Line& line : lines) {
            others[row] -= sum(power.row(row).subspan(line.bin - 2, 5));
        }
    }
    const float loud = quantile(others, 0.9);
    if (seconds < heldSeconds && std::ranges::min(others) > pauseShare * loud) {
        return {};
    }
    std::vector<double> found;
    for (const Line& line : lines) {
        if (line.ratio > toneRatio && line.power < mostShare * loud &&
            line.power > leastShare * loud && (line.steady || seconds > recurringSeconds) &&
            found.size() < mostTones && !isOfDrone(line, lines)) {
            found.push_back(centreOf(power, line) * binHz);
        }
    }
    return found;
}

} // namespace recitar
