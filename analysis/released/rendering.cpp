// Chain, Renderer and Input, as fronts of the graph.
#include "analysis/finish/cut.h"
#include "analysis/pipeline/all_settings.h"
#include "analysis/pipeline/batch/opening.h"
#include "analysis/pipeline/chain.h"
#include "analysis/pipeline/steps/table.h"
#include "analysis/pitch/trackers.h"
#include "analysis/restore/remainder.h"
#include "analysis/restore/separation.h"

#include <set>

namespace recitar {

/// The last graph of a recording, which holds what has been measured of it.
class SideMeasures {
public:
    Graph graphFor(const Recording& recording, std::shared_ptr<const PitchTrack> track,
                   Settings settings)
    {
        const Side side{.settings = std::move(settings),
                        .voices = {{std::move(track), false}},
                        .repairs = recording.repairs()};
        const std::scoped_lock lock(m_mutex);
        // Recordings that differ only in their repairs by hand share their floor.
        if (m_last && &m_last->transfer()->repaired->noiseFloor() == &recording.noiseFloor()) {
            m_last = m_last->with(side);
        } else {
            const auto repaired = std::make_shared<const Recording>(recording.withRepairs({}));
            m_last =
                Graph(side, std::make_shared<const Transfer>(Transfer{
                                .audio = std::shared_ptr<const Audio>(repaired, &repaired->audio()),
                                .repaired = repaired}));
        }
        // The next graph makes only the repairs that this one lacks.
        m_last->value(output::recording);
        return *m_last;
    }

private:
    std::mutex m_mutex;
    std::optional<Graph> m_last;
};

namespace {

/// In the order of Part.
constexpr std::array soundNames{output::restored,      output::removed, output::voice,
                                output::accompaniment, output::surface, output::addedToVoice};

Side sideOf(const Chain& chain)
{
    return {.settings = chain.settings,
            .voices = {{chain.track, !chain.trackSettled}},
            .repairs = chain.repairs};
}

} // namespace

struct Renderer::Parts {
    Graph graph;
    std::shared_ptr<const Recording> recording;
    std::shared_ptr<const Cut> cut;
    std::vector<Sound> sounds; ///< In the order of Part.
};

std::vector<Setting> renderSettings()
{
    std::vector<Setting> all = settingsOfStage(Stage::Engine);
    std::ranges::copy(settingsOfStage(Stage::Mix), std::back_inserter(all));
    return all;
}

Renderer::Renderer(const Graph& graph, const Progress& progress)
{
    Parts parts{graph, graph.value(output::recording, progress.quiet()),
                graph.value(output::cut, progress.quiet())};
    for (const SoundName& name : soundNames) {
        parts.sounds.push_back(graph.sound(name, progress.quiet()));
    }
    m_parts = std::make_shared<const Parts>(std::move(parts));
}

// NOLINTBEGIN(performance-unnecessary-value-param): the signatures are the released ones.
Renderer::Renderer(std::shared_ptr<const Recording> recording,
                   std::shared_ptr<const PitchTrack> track, Settings settings)
    : Renderer(SideMeasures().graphFor(*recording, std::move(track), std::move(settings)), {})
{
}

Renderer::Renderer(std::shared_ptr<const Recording> recording,
                   std::shared_ptr<const PitchTrack> track, Settings settings,
                   SideMeasures& measures, const Progress& progress)
    : Renderer(measures.graphFor(*recording, std::move(track), std::move(settings)), progress)
{
}

std::shared_ptr<const Renderer> Renderer::keepingStemsIn(std::shared_ptr<StemCache> /*cache*/) const
{
    return std::make_shared<const Renderer>(*this);
}
// NOLINTEND(performance-unnecessary-value-param)

const Graph& graphOf(const Renderer& renderer)
{
    return renderer.m_parts->graph;
}

const Recording& Renderer::recording() const
{
    return *m_parts->recording;
}

const Settings& Renderer::settings() const
{
    return m_parts->graph.settings();
}

const Cut& Renderer::cut() const
{
    return *m_parts->cut;
}

std::vector<Excerpt> Renderer::render(const std::vector<Part>& parts, SampleRange span,
                                      const Progress& progress) const
{
    const auto soundOf = [&](Part part) -> const Sound& {
        return m_parts->sounds.at(static_cast<std::size_t>(part));
    };
    std::vector<Sound> present;
    for (const Part part : parts) {
        if (soundOf(part)) {
            present.push_back(soundOf(part));
        }
    }
    std::vector<Excerpt> made = readTogether(present, span, progress);
    for (Index i = 0; i < std::ssize(parts); ++i) {
        if (!soundOf(parts[i])) {
            made.emplace(made.begin() + i, span);
        }
    }
    return made;
}

Audio Renderer::render(Part part, const Progress& progress) const
{
    auto whole = render(std::vector{part}, recording().audio().range(), progress);
    return {recording().rate(), std::move(whole.front().samples)};
}

SampleRange Renderer::affectedBy(FrameRange frames) const
{
    // The keys tell what an edit of these frames would change.
    PitchTrack track = m_parts->graph.track();
    track.resize(frameCount(recording().audio()));
    Side side = m_parts->graph.side();
    side.setTrack(track);
    const Graph before = m_parts->graph.with(side);
    const Index last = std::ssize(track) - 1;
    for (const Index frame : std::set{std::clamp<Index>(frames.begin, 0, last),
                                      std::clamp<Index>(frames.end - 1, 0, last)}) {
        track[frame].manual = !track[frame].manual;
    }
    side.setTrack(track);
    const Graph after = before.with(side);
    SampleRange span;
    for (const SoundName& name : soundNames) {
        span = span.joined(after.sound(name).differenceFrom(before.sound(name)));
    }
    return span;
}

SampleRange Renderer::affectedBySamples(SampleRange span) const
{
    // An engine reads the sound no further away than it reads the track.
    const auto frameOf = [&](Index n) {
        return frameAt(static_cast<double>(n) / recording().rate());
    };
    return span.empty() ? span : affectedBy({frameOf(span.begin), frameOf(span.end)});
}

LazyAudio partOf(std::shared_ptr<const Renderer> renderer, Part part)
{
    const Audio& audio = renderer->recording().audio();
    return {audio.rate, audio.size(),
            [renderer = std::move(renderer), part](SampleRange span, const Progress& progress) {
                return std::move(renderer->render(std::vector{part}, span, progress).front());
            }};
}

StemSet stemsOver(const Recording& recording, const PitchTrack& track, const Settings& settings,
                  SampleRange span, bool voiceOnly, const Progress& progress)
{
    const Engine& engine = engineOf(settings);
    StemSet stems;
    if (engine.keepsPhase || !voiceOnly) {
        stems = separate(recording, track, settings, span, voiceOnly, progress);
    }
    if (!voiceOnly) {
        shareOutNoise(stems, recording, settings);
    }
    if (!engine.keepsPhase) {
        stems.voice =
            engine
                .voice(recording, track, settings, span.within(recording.audio().range()), progress)
                .part(span);
    }
    return stems;
}

SampleRange stemsAffectedBy(const Audio& audio, const Settings& settings, FrameRange frames)
{
    const SampleRange span{audio.sampleAt(frameTime(frames.begin)),
                           audio.sampleAt(frameTime(frames.end))};
    return magnitudeDifferenceInput(span.widened(audio.sampleAt(engineOf(settings).reachSeconds)),
                                    audio.rate)
        .joined(span.widened(separationReach(settings, audio.rate)))
        .widened(1);
}

std::shared_ptr<SideMeasures> newSideMeasures()
{
    return std::make_shared<SideMeasures>();
}

Chain Chain::of(std::shared_ptr<const Audio> audio, Settings settings, PitchTrack track)
{
    const bool settled = !track.empty();
    track.resize(frameCount(*audio));
    return {.settings = std::move(settings),
            .audio = std::move(audio),
            .track = std::make_shared<const PitchTrack>(std::move(track)),
            .trackSettled = settled};
}

void Chain::change(const Settings& changed)
{
    if (isStale(output::repaired, settings, changed)) {
        recording = nullptr;
    }
    if (isStale(output::proposal, settings, changed)) {
        analysis = nullptr;
        trackSettled = false;
    }
    settings = changed;
}

void Chain::change(const Settings& changed, std::shared_ptr<const Audio> reread, const Wow& wow)
{
    Side side = sideOf(*this);
    side.voices = track ? side.voices : std::vector<Voice>(1);
    side = side.with(changed, *reread, wow);
    change(changed);
    if (audio && audio->rate != reread->rate) {
        recording = nullptr;
        analysis = nullptr;
    }
    audio = std::move(reread);
    settings = side.settings;
    track = side.voices.front().track;
    repairs = side.repairs;
}

std::shared_ptr<const Recording> Chain::prepared(const Progress& progress) const
{
    const auto automatic =
        recording ? recording : std::make_shared<const Recording>(audio, settings, progress);
    return automatic->repairs() == repairs ? automatic
                                           : std::make_shared<const Recording>(
                                                 automatic->withRepairs(repairs, progress.quiet()));
}

std::shared_ptr<const PitchAnalysis> Chain::analysed(const Progress& progress) const
{
    return std::make_shared<const PitchAnalysis>(
        analysePitch(*prepared(progress.quiet()), settings, progress));
}

void Chain::adopt(std::shared_ptr<const PitchAnalysis> found)
{
    analysis = std::move(found);
    track = sideOf(*this).adopting({analysis.get(), 1}).voices.front().track;
    trackSettled = true;
}

void Chain::settleTrack(const Progress& progress)
{
    if (!trackSettled) {
        recording = prepared(progress.part(0, 0.3));
        adopt(analysed(progress.part(0.3, 1)));
    }
}

std::shared_ptr<const Renderer> Chain::renderer(const Progress& progress) const
{
    return std::make_shared<const Renderer>(recording, track, settings, *measures, progress);
}

Input::Input(const std::filesystem::path& path, const InputOptions& options,
             const Progress& progress)
    : m_opened(std::make_shared<const OpenedSide>(openSide(path, options, progress))),
      m_info(m_opened->graph.info()), m_files(inputsOf(path, options))
{
    m_info.warnings = m_opened->warnings;
}

const Audio& Input::audio() const
{
    return m_opened->graph.audio();
}

const Settings& Input::settings() const
{
    return m_opened->graph.settings();
}

const std::vector<Marker>& Input::markers() const
{
    return m_opened->graph.side().markers;
}

// NOLINTBEGIN(readability-make-member-function-const): the signatures are the released ones.
std::shared_ptr<const Recording> Input::recording(const Progress& progress)
{
    m_opened->graph.value(output::repaired, progress);
    return m_opened->graph.value(output::recording, progress.quiet());
}
// NOLINTEND(readability-make-member-function-const)

std::shared_ptr<const PitchTrack> Input::track(const Progress& progress)
{
    if (!m_tracked) {
        m_tracked = std::make_shared<const Graph>(m_opened->tracked(progress));
    }
    return m_tracked->side().voices.front().track;
}

std::shared_ptr<const Renderer> Input::renderer(const Progress& progress)
{
    track(progress.part(0, 0.9));
    return std::make_shared<const Renderer>(Renderer(*m_tracked, progress));
}

std::shared_ptr<const Renderer> Input::rendererOf(const Marker& region, const Progress& progress)
{
    track(progress.part(0, 0.9));
    const Settings cut = withCut(settings(), region.fromSeconds, region.toSeconds);
    return std::make_shared<const Renderer>(
        Renderer(m_tracked->with(m_tracked->side().with(cut)), progress));
}

} // namespace recitar
