#include "analysis/pipeline/hiss_taken.h"

#include "analysis/signal/short_time.h"
#include "analysis/signal/spectrum.h"

namespace recitar {

std::optional<double> hissTakenDb(const Recording& recording, const LazyAudio& restored,
                                  const Progress& progress)
{
    constexpr Index places = 8;
    constexpr Index framesAtPlace = 60;
    // Noise alone seldom has more than this many times its floor, in a mean over some cells.
    constexpr float mostOverFloor = 1.4F;
    constexpr double leastShare = 0.03;
    ShortTime transform(recording.rate(), shortTimeLength(recording.rate(), 0.064));
    const Range bins =
        Range{std::llround(300 / transform.binHz()), std::llround(3200 / transform.binHz())}.within(
            {0, transform.binCount()});
    const FrameRange all = transform.framesOver(recording.recorded().range()).widened(-3);
    double before = 0;
    double after = 0;
    double cells = 0;
    for (Index place = 0; place < places; ++place) {
        const Index middle = all.begin + (2 * place + 1) * all.size() / (2 * places);
        const FrameRange frames = FrameRange{middle, middle}.widened(framesAtPlace / 2).within(all);
        const SampleRange span = transform.samplesUnder(frames);
        const Grid floor = recording.noiseFloor().over(frames, transform.hopSeconds(),
                                                       transform.binCount(), transform.binHz());
        const auto overFloor = [&](const Excerpt& sound) {
            Grid power = powerOf(transform.analyse(sound, frames));
            for (Index cell = 0; cell < power.size(); ++cell) {
                power[cell] /= floor[cell];
            }
            return power;
        };
        const Grid recorded = overFloor(recording.cleaned(span));
        const Grid left =
            overFloor(restored.read(span, progress.share({place, place + 1}, {0, places})));
        const Grid nearby = smoothedInFrequency(smoothedInTime(recorded, 3), 2);
        for (Index cell = 0; cell < nearby.size(); ++cell) {
            if (bins.contains(cell % nearby.columns()) && nearby[cell] < mostOverFloor &&
                nearby[cell] > 0.1F) {
                before += recorded[cell];
                after += left[cell];
                ++cells;
            }
        }
    }
    const auto searched =
        static_cast<double>(places * std::min(framesAtPlace, all.size()) * bins.size());
    return cells > leastShare * searched
               ? std::optional<double>(-powerToDb(static_cast<float>(after / before)))
               : std::nullopt;
}

} // namespace recitar
