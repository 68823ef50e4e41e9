#include "app/document/tracking.h"

#include "analysis/restore/ensemble/voice_sorting.h"

namespace recitar {

Tracking::Tracking(const PitchTracks& tracks, std::span<const PitchAnalysis> found, int origin)
    : m_origin(origin)
{
    std::vector<PitchAnalysis> lines = inOrderOf(tracks, found);
    lines.push_back({PitchTrack(lines.front().track.size()), lines.front().candidates});
    m_found = std::make_shared<const std::vector<PitchAnalysis>>(std::move(lines));
}

Tracking Tracking::withOrigin(int origin) const
{
    Tracking same = *this;
    same.m_origin = origin;
    return same;
}

std::span<const PitchAnalysis> Tracking::lines() const
{
    return m_found ? std::span(*m_found).first(m_found->size() - 1)
                   : std::span<const PitchAnalysis>();
}

std::shared_ptr<const PitchAnalysis> Tracking::of(std::size_t voice) const
{
    return {m_found, m_found ? &(*m_found)[std::min(voice, m_found->size() - 1)] : nullptr};
}

std::vector<PitchAnalysis> Tracking::withoutCorrections(const Side& earlier, const Side& now) const
{
    std::vector<PitchAnalysis> automatic;
    for (std::size_t voice = 0; voice < earlier.voices.size(); ++voice) {
        PitchTrack frames = *earlier.voices[voice].track;
        const auto found = of(voice);
        const PitchTrack& otherwise =
            found ? found->track : *now.voices[std::min(voice, now.voices.size() - 1)].track;
        for (std::size_t i = 0; i < frames.size(); ++i) {
            frames[i] = frames[i].manual ? otherwise[i] : frames[i];
        }
        automatic.push_back({std::move(frames), std::vector<Candidates>(now.track().size())});
    }
    return automatic;
}

} // namespace recitar
