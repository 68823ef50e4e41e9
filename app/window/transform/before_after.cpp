#include "app/window/transform/before_after.h"

#include "analysis/transform/transformation.h"
#include "app/document/sounds.h"
#include "app/window/study/envelope_plots.h"
#include "widgets/plot/timeline.h"

namespace recitar {
namespace {

/// A dashed and a plain line that no estimator has.
constexpr Index beforeLook = 26;
constexpr Index afterLook = 25;

} // namespace

BeforeAfter::BeforeAfter(Document& document, Sounds& sounds, Timeline& timeline, JobBoard& jobs,
                         EnvelopePlots& plots)
    : m_document(document), m_sounds(sounds), m_timeline(timeline), m_plots(plots), m_job(jobs)
{
    connect(&sounds, &Sounds::transformationChanged, this, &BeforeAfter::measure);
    connect(&timeline, &Timeline::cursorMoved, this, &BeforeAfter::measure);
}

void BeforeAfter::measure()
{
    if (!m_sounds.canTransform() || !asksForTransformation(m_document.settings())) {
        m_job.cancel();
        m_plots.offer("transformation", {});
        return;
    }
    m_job.follow(
        [graph = m_document.graph(), sound = m_sounds.sound(sound_id::transformed),
         seconds = m_timeline.cursor()](const Progress& progress) {
            return graph.value(output::transformation, progress)
                ->envelopesAt(seconds, progress, sound.read);
        },
        [this](const std::pair<Spectrum, Spectrum>& envelopes) {
            m_plots.offer(
                "transformation",
                {{.label = tr("Before"), .look = beforeLook, .levels = envelopes.first},
                 {.label = tr("Transformed"), .look = afterLook, .levels = envelopes.second}});
        });
}

} // namespace recitar
