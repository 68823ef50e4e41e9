// Released functions and overloads that nothing in Recitar calls any more.
#include "analysis/base/versions.h"
#include "analysis/finish/room.h"
#include "analysis/io/tracks/pitch_points.h"
#include "analysis/pitch/periodicity.h"
#include "analysis/repair/clicks.h"
#include "analysis/repair/floor/floor_estimation.h"
#include "analysis/repair/recording.h"
#include "analysis/restore/stems.h"
#include "analysis/transform/frames/filters.h"
#include "analysis/transform/frames/periodicity.h"

namespace recitar {

NoiseFloors estimateNoiseFloors(const LazyAudio::Reader& read, const Audio& audio,
                                const Progress& progress)
{
    return estimateNoiseFloors(read, audio, {audio.range()}, progress);
}

NoiseFloors estimateNoiseFloors(const LazyAudio::Reader& read, const Audio& audio,
                                const std::vector<SampleRange>& sides, const Progress& progress)
{
    return floorsOfSides(read, audio, sides, newestModels, progress);
}

PitchTrack trackFromPoints(const std::vector<PitchPoint>& points, const Audio& audio)
{
    return trackFromPoints(points, spacingOf(points), audio);
}

std::optional<Voicing> voicingNamed(std::string_view name)
{
    for (const Voicing voicing : {Voicing::Silent, Voicing::Unvoiced, Voicing::Voiced}) {
        if (name == voicingName(voicing)) {
            return voicing;
        }
    }
    return std::nullopt;
}

std::vector<Setting> surfaceSettings()
{
    return {surfaceModelSetting, wearSetting, reductionSetting};
}

SampleRange Recording::differenceFrom(const Recording& other) const
{
    if (m_automatic != other.m_automatic) {
        return audio().range();
    }
    SampleRange span;
    for (const auto& [one, two] : {std::pair{this, &other}, {&other, this}}) {
        for (const auto& patch : one->m_patches) {
            if (std::ranges::none_of(two->m_patches, [&](const auto& each) {
                    return each == patch ||
                           (each->start == patch->start && each->samples == patch->samples);
                })) {
                span = span.joined(patch->range());
            }
        }
    }
    return span;
}

Clicks::Clicks(const Audio& audio, double thresholdDb, const Progress& progress)
    : Clicks({audio.rate, audio.size(), readerOf(audio.samples)}, thresholdDb, progress)
{
}

SampleRange Room::affectedBy(SampleRange span) const
{
    return {floorDivide(span.begin, m_blockLength) * m_blockLength,
            ceilDivide(span.end + m_longestDelay, m_blockLength) * m_blockLength};
}

Excerpt transform::exchangePredictors(const Excerpt& sound, int rate, const Grain& source,
                                      const Grain& model, Index order, bool whiten, double depthDb)
{
    return exchangePredictors(sound, rate, source, model, PredictorOrders{order, order}, whiten,
                              depthDb);
}

std::vector<float> transform::likeness(const Excerpt& sound, Index first, Index length,
                                       SampleRange others)
{
    return periodicity::likeness(sound, first, length, others);
}

double transform::summit(std::span<const float> values, Index peak)
{
    return periodicity::summit(values, peak);
}

double transform::repetitionHz(const Excerpt& sound, Index centre, int rate)
{
    return periodicity::repetitionHz(sound, centre, rate);
}

} // namespace recitar
