#include "analysis/base/parallel.h"
#include "analysis/finish/cut.h"
#include "analysis/repair/recording.h"
#include "analysis/signal/short_time.h"
#include <cmath>

namespace recitar {
namespace {

constexpr double windowSeconds = 0.1;
/// Under this lie the thumps of a run-out groove, and above it there is more hiss than music.
constexpr double lowestHz = 180;
constexpr double highestMusicHz = 3500;
/// Power is averaged over about a short note, in which noise evens out and a tone does not.
constexpr double smoothingSeconds = 0.05;
/// A tone stands this many times above the noise, and above its neighbours, which a swish or a
/// click raises as well. Less hears softer music, and takes more noise for it.
constexpr float overNoise = 8;
constexpr float overNeighbours = 6;
constexpr double neighbourHz = 160;
/// Music has tones for this share of a second. Less takes a squeak of the needle for it.
constexpr double leastShare = 0.4;

/// Up to highestMusicHz, with a row for each frame.
Grid powerOver(const VoiceBand& band, Index length, const Progress& progress)
{
    const ShortTime shape(band.rate, length);
    Grid power(ceilDivide(std::ssize(band.samples), shape.hop()),
               std::min(static_cast<Index>(highestMusicHz / shape.binHz()), shape.binCount()));
    forEachPiece({0, power.rows()}, 256, progress, [&](FrameRange frames) {
        ShortTime transform(band.rate, length);
        const Excerpt sound(band.samples, transform.samplesUnder(frames));
        for (Index frame = frames.begin; frame < frames.end; ++frame) {
            std::ranges::transform(transform.analyse(sound, frame).first(power.columns()),
                                   power.row(frame).begin(),
                                   [](std::complex<float> bin) { return powerOf(bin); });
        }
    });
    return smoothedInTime(power, smoothingSeconds / shape.hopSeconds());
}

/// The power that each bin stays under for this share of the time.
std::vector<float> usualPower(const Grid& power, double share)
{
    std::vector<float> usual(power.columns());
    std::vector<float> column(power.rows());
    for (Index bin = 0; bin < power.columns(); ++bin) {
        for (Index frame = 0; frame < power.rows(); ++frame) {
            column[frame] = power(frame, bin);
        }
        usual[bin] = quantile(column, share);
    }
    return usual;
}

/// A whine that never stops is no music. A motor's hum wavers, so a tone that sounds alone must
/// also stand above what is usual at its frequency.
std::vector<bool> framesWithTones(const Recording& recording, const Grid& power,
                                  const ShortTime& shape)
{
    std::vector<float> steady = usualPower(power, 0.1);
    // A tone that the repairs took out comes back where it changes, as when the needle lifts.
    for (const double hz : recording.findings().tonesHz) {
        const Index bin = std::llround(hz / shape.binHz());
        const Range near = Range{bin, bin + 1}.widened(3).within({0, power.columns()});
        for (Index i = near.begin; i < near.end; ++i) {
            steady[i] = INFINITY;
        }
    }
    const std::vector<float> usual = usualPower(power, 0.5);
    const auto reach = static_cast<Index>(neighbourHz / shape.binHz());
    std::vector<bool> toned(power.rows());
    std::vector<float> neighbours;
    for (Index frame = 0; frame < power.rows(); ++frame) {
        const std::span<const float> row = power.row(frame);
        const Grid noise = recording.noiseFloor().over({frame, frame + 1}, shape.hopSeconds(),
                                                       power.columns(), shape.binHz());
        Index lowest = 0;
        for (auto bin = static_cast<Index>(lowestHz / shape.binHz());
             bin < power.columns() && !toned[frame]; ++bin) {
            if (row[bin] > overNoise * std::max(noise[bin], steady[bin])) {
                const Range around =
                    Range{bin, bin + 1}.widened(reach).within({0, std::ssize(row)});
                neighbours.assign(row.begin() + around.begin, row.begin() + around.end);
                if (row[bin] > overNeighbours * quantile(neighbours, 0.5)) {
                    lowest = lowest > 0 ? lowest : bin;
                    toned[frame] = row[bin] > overNoise * usual[bin] || bin - lowest > reach / 2;
                }
            }
        }
    }
    return toned;
}

} // namespace

std::vector<SampleRange> passagesOfMusic(const Recording& recording, const Progress& progress)
{
    const VoiceBand& band = recording.voiceBand();
    if (band.samples.empty()) {
        return {};
    }
    const Index length = shortTimeLength(band.rate, windowSeconds);
    const ShortTime shape(band.rate, length);
    const std::vector<bool> toned =
        framesWithTones(recording, powerOver(band, length, progress), shape);
    const auto second = static_cast<Index>(1 / shape.hopSeconds());
    const auto sample = [&](Index frame) {
        return recording.recorded().sampleAt(static_cast<double>(frame) * shape.hopSeconds());
    };
    std::vector<SampleRange> passages;
    for (Index frame = 0; frame < std::ssize(toned); ++frame) {
        const Range around = Range{frame, frame + 1}.widened(second).within({0, std::ssize(toned)});
        const auto count =
            std::count(toned.begin() + around.begin, toned.begin() + around.end, true);
        if (toned[frame] &&
            static_cast<double>(count) >= leastShare * static_cast<double>(second)) {
            if (passages.empty() || passages.back().end < sample(frame)) {
                passages.push_back({sample(frame)});
            }
            passages.back().end = sample(frame + 1);
        }
    }
    return passages;
}

SampleRange musicSpan(const Recording& recording, const Progress& progress)
{
    const LazyAudio& audio = recording.recorded();
    const std::vector<SampleRange> passages = passagesOfMusic(recording, progress);
    return passages.empty() ? audio.range()
                            : SampleRange{passages.front().begin - audio.sampleAt(leadInSeconds),
                                          passages.back().end + audio.sampleAt(runOutSeconds)}
                                  .within(audio.range());
}

} // namespace recitar
