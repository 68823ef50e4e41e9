#pragma once

#include "analysis/finish/effect.h"
#include "analysis/restore/stems.h"

namespace recitar {

struct Cut;
class Graph;
class SideMeasures;
class StemCache;

/// The settings of the engines, the mix and the effects on it.
std::vector<Setting> renderSettings();

/// The sounds that can be rendered.
enum class Part {
    Restored, ///< The stems at their gains, through the effects; silent outside the cut.
    Removed,  ///< The input less the dry mix; without phase, a difference of magnitudes.
    Voice,
    Accompaniment,
    Surface,
    Added, ///< What horn.extend adds to the voice.
};

/// Renders any span of a restoration. A sample is the same in whatever span it is made, on any
/// number of threads. It is immutable and holds all it needs, so jobs can share it.
class Renderer {
public:
    /// Throws Error if the settings name a file that cannot be read, or a cut that leaves nothing.
    Renderer(std::shared_ptr<const Recording> recording, std::shared_ptr<const PitchTrack> track,
             Settings settings);
    /// The same, without measuring again what `measures` has kept.
    Renderer(std::shared_ptr<const Recording> recording, std::shared_ptr<const PitchTrack> track,
             Settings settings, SideMeasures& measures, const Progress& progress);

    /// A copy. No program outside the library could make a StemCache.
    std::shared_ptr<const Renderer> keepingStemsIn(std::shared_ptr<StemCache> cache) const;

    const Recording& recording() const;
    const Settings& settings() const;
    const Cut& cut() const;

    /// One excerpt for each of `parts`, which share their work. Long spans run on all cores.
    std::vector<Excerpt> render(const std::vector<Part>& parts, SampleRange span,
                                const Progress& progress = {}) const;
    /// One part of the whole file.
    Audio render(Part part, const Progress& progress = {}) const;

    /// The samples that can change when these frames of the track do.
    SampleRange affectedBy(FrameRange frames) const;
    /// The same when these samples of the cleaned recording do, as by a repair.
    SampleRange affectedBySamples(SampleRange span) const;

private:
    friend class Input;
    struct Parts;

    Renderer(const Graph& graph, const Progress& progress);
    friend const Graph& graphOf(const Renderer& renderer);

    std::shared_ptr<const Parts> m_parts;
};

/// One part of a restoration, rendered as it is read.
LazyAudio partOf(std::shared_ptr<const Renderer> renderer, Part part);

} // namespace recitar
