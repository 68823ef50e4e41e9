#include "analysis/restore/renderer.h"

#include "analysis/base/parallel.h"
#include "analysis/restore/miller/vocoder.h"
#include "analysis/signal/kernels.h"

namespace recitar {
namespace {

/// Long enough that the context on both sides of a piece costs little.
constexpr double pieceSeconds = 8;

} // namespace

std::vector<std::string_view> engineNames()
{
    return {"miller"};
}

std::vector<Setting> renderSettings()
{
    std::vector<Setting> all{engineSetting, accompanimentSetting, surfaceSetting};
    for (const auto list : {millerSettings(), roomSettings()}) {
        all.insert(all.end(), list.begin(), list.end());
    }
    return all;
}

bool engineKeepsPhase(const Settings& settings)
{
    return !settings.is(engineSetting, "miller");
}

Renderer::Renderer(std::shared_ptr<const Recording> recording,
                   std::shared_ptr<const PitchTrack> track, Settings settings)
    : m_recording(std::move(recording)), m_track(std::move(track)), m_settings(std::move(settings)),
      m_room(m_settings, m_recording->rate())
{
}

std::vector<Excerpt> Renderer::render(const std::vector<Part>& parts, SampleRange span,
                                      const Progress& progress) const
{
    std::vector<Excerpt> results(parts.size());
    std::ranges::generate(results, [&] { return Excerpt(span); });
    const Audio& audio = m_recording->audio();
    forEachPiece(span.within(audio.range()), audio.sampleAt(pieceSeconds), progress,
                 [&](SampleRange piece) {
                     const auto made = renderPiece(parts, piece, progress.quiet());
                     for (std::size_t i = 0; i < parts.size(); ++i) {
                         results[i].add(piece.begin, made[i].samples);
                     }
                 });
    return results;
}

Audio Renderer::render(Part part, const Progress& progress) const
{
    auto whole = render(std::vector{part}, m_recording->audio().range(), progress);
    return {m_recording->rate(), std::move(whole.front().samples)};
}

SampleRange Renderer::affectedBy(FrameRange frames) const
{
    const Audio& audio = m_recording->audio();
    const SampleRange dry{audio.sampleAt(frameTime(frames.begin) - millerReachSeconds),
                          audio.sampleAt(frameTime(frames.end) + millerReachSeconds)};
    return m_room.affectedBy(dry).within(audio.range());
}

std::vector<Excerpt> Renderer::renderPiece(const std::vector<Part>& parts, SampleRange span,
                                           const Progress& progress) const
{
    const Excerpt voice =
        millerVoice(*m_recording, *m_track, m_settings, m_room.inputFor(span), progress);
    Excerpt rest(m_recording->audio().samples, span);
    addScaled(rest.samples, voice.part(span).samples.data(), -1);
    std::vector<Excerpt> results;
    results.reserve(parts.size());
    for (const Part part : parts) {
        results.push_back(part == Part::Restored ? m_room.apply(voice, span)
                          : part == Part::Voice  ? voice.part(span)
                                                 : rest);
    }
    return results;
}

} // namespace recitar
