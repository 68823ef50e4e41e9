#include "analysis/repair/floor/floor_estimation.h"

#include "analysis/repair/floor/first_floor.h"
#include "analysis/repair/floor/floor_network.h"

namespace recitar {

NoiseFloors floorsOfSides(const LazyAudio::Reader& read, const LazyAudio& audio,
                          const std::vector<SampleRange>& sides, int modelsVersion,
                          const Progress& progress)
{
    std::vector<NoiseFloor> noise;
    std::vector<NoiseFloor> background;
    const auto length = static_cast<double>(std::max<Index>(audio.size(), 1));
    for (const SampleRange side : sides) {
        const Progress own = progress.part(static_cast<double>(side.begin) / length,
                                           static_cast<double>(side.end) / length);
        const SideLevels levels = measureSide(
            shifted(read, side.begin), {audio.rate, side.size(), shifted(audio.read, side.begin)},
            own.part(0, 0.6));
        noise.emplace_back(
            modelsVersion == 1
                ? firstFloor(levels, own.part(0.6, 1))
                : FloorNetwork::builtIn(modelsVersion).floorOf(levels, own.part(0.6, 1)),
            levels.stretchSeconds, levels.columnHz);
        background.emplace_back(acrossStretches(levels.broad, own.quiet()), levels.stretchSeconds,
                                levels.columnHz);
    }
    return {NoiseFloor::ofSides(noise, sides, audio.rate),
            NoiseFloor::ofSides(background, sides, audio.rate)};
}

} // namespace recitar
