// Transformer, the 2-D envelope under its released name, and the first maps of time.
#include "analysis/base/parallel.h"
#include "analysis/envelope/envelope_2d.h"
#include "analysis/envelope/surface.h"
#include "analysis/pipeline/faults.h"
#include "analysis/pipeline/renderer.h"
#include "analysis/pipeline/transformer.h"
#include "analysis/track/speed.h"
#include "analysis/track/time_map.h"
#include "analysis/transform/transformation.h"

namespace recitar {

std::shared_ptr<const Audio> SecondSounds::read(const std::string& path, int rate,
                                                const Progress& progress)
{
    constexpr std::size_t soundsRemembered = 2;
    std::error_code ignored; // Reading reports it.
    const auto changed = std::filesystem::last_write_time(path, ignored).time_since_epoch().count();
    const std::string key =
        std::to_string(rate) + " " + std::to_string(static_cast<Index>(changed)) + " " + path;
    {
        const std::scoped_lock lock(m_mutex);
        for (const auto& [known, audio] : m_known) {
            if (known == key) {
                return audio;
            }
        }
    }
    auto audio = std::make_shared<const Audio>(readSecondSound(path, rate, {}, progress));
    const std::scoped_lock lock(m_mutex);
    if (m_known.size() == soundsRemembered) {
        m_known.erase(m_known.begin());
    }
    return m_known.emplace_back(key, std::move(audio)).second;
}

Transformer::Transformer(const std::shared_ptr<const Recording>& recording,
                         const std::shared_ptr<const PitchTrack>& track, const Settings& settings,
                         SecondSounds& secondSounds, const Progress& progress,
                         const LazyAudio::Reader& restored)
    : m_rate(recording->rate()), m_file(recording->audio().range())
{
    using namespace transform;
    Transformation::Sounds sounds{{recording, &recording->audio()}, track};
    if (settings.is(sourceSetting, "restored")) {
        sounds.restored = restored
                              ? restored
                              : partOf(std::make_shared<const Renderer>(recording, track, settings),
                                       Part::Restored)
                                    .read;
    }
    const auto second = [&](const Setting& file) {
        return settings.is(file, "") || settings.isOn(bypassSetting)
                   ? nullptr
                   : secondSounds.read(settings.text(file), m_rate, progress.quiet());
    };
    sounds.crossSound = second(crossFileSetting);
    sounds.morphSound = second(morphFileSetting);
    m_made = std::make_shared<const Transformation>(sounds, settings, progress);
}

SampleRange Transformer::span() const
{
    return m_made->span();
}

Excerpt Transformer::render(SampleRange span, const Progress& progress) const
{
    Excerpt result(span);
    const SampleRange inside = span.within(m_file);
    const Index size = transform::centreOf(Transformation::pieceFrames, m_rate);
    if (!inside.empty()) {
        forEachPiece(
            {inside.begin / size * size, inside.end}, size, progress, [&](SampleRange piece) {
                const Excerpt made = m_made->render(piece.within(inside), progress.quiet());
                std::ranges::copy(made.samples, &result[made.start]);
            });
    }
    return result;
}

Audio Transformer::render(const Progress& progress) const
{
    return {m_rate, render(m_file, progress).samples};
}

EnvelopeChange Transformer::envelopesAt(double seconds, const Progress& progress,
                                        const LazyAudio::Reader& rendered) const
{
    auto [before, after] = m_made->envelopesAt(seconds, progress, rendered);
    return {std::move(before), std::move(after)};
}

std::vector<Envelope> surfaceEnvelopes(const EnvelopeInput& input, std::span<const double> seconds,
                                       SurfaceSettings settings, double crossoverHz,
                                       AlongTime alongTime)
{
    return envelope2d::envelopes(input, seconds, settings, crossoverHz,
                                 alongTime == AlongTime::Above);
}

std::vector<Envelope> surfaceEnvelopes(const EnvelopeInput& input, std::span<const double> seconds,
                                       SurfaceSettings settings, double crossoverHz)
{
    return surfaceEnvelopes(input, seconds, settings, crossoverHz, AlongTime::Above);
}

PitchTrack trackAtSpeed(const PitchTrack& track, double ratio, const Audio& audio)
{
    return retimed(track, TimeMap::ofSpeed(ratio), frameCount(audio), audio.rate);
}

Wow wowOf(const Audio& audio, const SourceInfo& info, const Settings& settings,
          const Progress& progress)
{
    return wowOf(LazyAudio(audio), info, settings, progress);
}

PitchTrack trackAcrossWow(const PitchTrack& track, const Wow& wow, bool takenOut, int rate)
{
    return retimed(track, TimeMap::ofWow(wow, takenOut), std::ssize(track), rate);
}

HandRepair repairAtSpeed(HandRepair repair, double ratio)
{
    repair.fromSeconds /= ratio;
    repair.toSeconds /= ratio;
    repair.lowHz *= ratio;
    repair.highHz *= ratio;
    return repair;
}

} // namespace recitar
