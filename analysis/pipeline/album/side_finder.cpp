#include "analysis/finish/cut.h"
#include "analysis/pipeline/album/splitting.h"
#include "analysis/pipeline/steps/outputs.h"
#include "analysis/repair/recording.h"
#include "analysis/repair/sides.h"
#include "analysis/signal/grid.h"

#include <cmath>

namespace recitar {
namespace {

/// A side has at least so much music, which a run-out or an announcement has not.
constexpr double leastMusicSeconds = 10;
/// A pause is compared with so much sound before and after it.
constexpr double contextSeconds = 15;
/// A pause of this length divides two sides if the noise stops in it, or differs after it.
constexpr double leastPauseSeconds = 0.6;
constexpr float silentDb = 12;
constexpr float otherNoiseDb = 3.5F;
/// Where there is no surface noise, every rest is silent.
constexpr double cleanPauseSeconds = 2.5;
/// No rest within a piece is this long.
constexpr double longPauseSeconds = 6;

constexpr double levelStepSeconds = 0.1;

/// The level at each step, with the lows turned down so that it is that of the hiss.
std::vector<float> hissLevels(const LazyAudio& audio)
{
    const Index step = audio.sampleAt(levelStepSeconds);
    std::vector<float> levels(audio.size() / step + 1, floorDb);
    for (Index i = 0; (i + 1) * step <= audio.size(); ++i) {
        const std::vector<float> part = audio.read({i * step, (i + 1) * step}, {}).samples;
        float sum = 0;
        for (Index n = 1; n < step; ++n) {
            sum += (part[n] - part[n - 1]) * (part[n] - part[n - 1]);
        }
        levels[i] = powerToDb(sum);
    }
    return levels;
}

std::span<const float> levelsIn(std::span<const float> levels, double from, double to)
{
    const auto step = [&](double seconds) {
        return std::clamp<Index>(std::llround(seconds / levelStepSeconds), 0,
                                 std::ssize(levels) - 1);
    };
    return levels.subspan(step(from), step(to) - step(from) + 1);
}

float levelIn(std::span<const float> levels, double from, double to, double share)
{
    const std::span<const float> within = levelsIn(levels, from, to);
    std::vector<float> copy(within.begin(), within.end());
    return quantile(copy, share);
}

/// By how many dB the noise floor differs between the two sides of a pause, in the mean from 0.5
/// to 5.5 kHz.
float changeOfNoise(const Recording& recording, const Marker& pause)
{
    constexpr double bandHz = 500;
    const Index bands = std::clamp<Index>(std::llround(0.45 * recording.rate() / bandHz), 2, 12);
    const auto floorFrom = [&](double seconds) {
        const Index first = std::max<Index>(std::llround(seconds), 0);
        return recording.noiseFloor().over({first, first + std::llround(contextSeconds)}, 1, bands,
                                           bandHz);
    };
    const auto medianOf = [](const Grid& floor, Index band) {
        std::vector<float> values(floor.rows());
        for (Index row = 0; row < floor.rows(); ++row) {
            values[row] = floor(row, band);
        }
        return powerToDb(quantile(values, 0.5));
    };
    const Grid before = floorFrom(pause.fromSeconds - contextSeconds);
    const Grid after = floorFrom(pause.toSeconds);
    float sum = 0;
    for (Index band = 1; band < bands; ++band) {
        sum += std::abs(medianOf(before, band) - medianOf(after, band));
    }
    return sum / static_cast<float>(bands - 1);
}

bool dividesSides(const Recording& recording, std::span<const float> levels, const Marker& pause)
{
    const double length = pause.toSeconds - pause.fromSeconds;
    if (length < (recording.findings().surfaceNoise ? leastPauseSeconds : cleanPauseSeconds)) {
        return false;
    }
    const float noise =
        std::min(levelIn(levels, pause.fromSeconds - contextSeconds, pause.fromSeconds, 0.05),
                 levelIn(levels, pause.toSeconds, pause.toSeconds + contextSeconds, 0.05));
    return length > longPauseSeconds ||
           levelIn(levels, pause.fromSeconds, pause.toSeconds, 0.15) < noise - silentDb ||
           changeOfNoise(recording, pause) > otherNoiseDb;
}

/// The middle of the quietest part of a pause, so that each side keeps its own run-out and lead-in.
double placeIn(std::span<const float> levels, const Marker& pause)
{
    constexpr float nearlyAsQuietDb = 6;
    const std::span<const float> within = levelsIn(levels, pause.fromSeconds, pause.toSeconds);
    const float limit = std::ranges::min(within) + nearlyAsQuietDb;
    std::vector<float> quietSteps;
    for (std::size_t step = 0; step < within.size(); ++step) {
        if (within[step] <= limit) {
            quietSteps.push_back(static_cast<float>(step));
        }
    }
    return pause.fromSeconds + levelStepSeconds * quietSteps[quietSteps.size() / 2];
}

} // namespace

std::vector<Song> findSides(const Graph& graph, const Progress& progress)
{
    const auto recording = graph.value(output::repaired, progress.part(0, 0.7));
    const LazyAudio& audio = recording->recorded();
    const auto secondsAt = [&](Index sample) { return static_cast<double>(sample) / audio.rate; };
    const std::vector<float> levels = hissLevels(audio);
    const std::vector<SampleRange> music = passagesOfMusic(*recording, progress.part(0.7, 0.9));
    std::vector<double> places;
    for (std::size_t i = 1; i < music.size(); ++i) {
        if (const Marker pause{secondsAt(music[i - 1].end), secondsAt(music[i].begin)};
            dividesSides(*recording, levels, pause)) {
            places.push_back(placeIn(levels, pause));
        }
    }
    // Where sides were joined with no pause, only the noise steps.
    for (const SampleRange groove : sidesOf(audio, progress.part(0.9, 1))) {
        const double start = secondsAt(groove.begin);
        if (std::ranges::none_of(places, [&](double place) {
                return std::abs(place - start) < 2 * contextSeconds;
            })) {
            places.push_back(start);
        }
    }
    std::ranges::sort(places);
    const auto hasMusic = [&](double from, double to) {
        Index samples = 0;
        for (const SampleRange passage : music) {
            samples += passage.within({audio.sampleAt(from), audio.sampleAt(to)}).size();
        }
        return secondsAt(samples) >= leastMusicSeconds;
    };
    std::vector<Song> sides{{{0, audio.seconds()}}};
    for (const double place : places) {
        if (hasMusic(sides.back().span.fromSeconds, place) && hasMusic(place, audio.seconds())) {
            sides.back().span.toSeconds = place;
            sides.push_back({{place, audio.seconds()}});
        }
    }
    return sides;
}

} // namespace recitar
