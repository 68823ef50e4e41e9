#include "app/window/study/stages/pitch_passes.h"

#include "analysis/pitch/trackers.h"
#include "app/document/document.h"
#include "app/window/edit/corrections.h"
#include "app/window/shell/actions.h"
#include "app/window/study/spectrogram_export.h"
#include "widgets/plot/timeline.h"
#include "widgets/views/spectrogram_view.h"

#include <QAction>
#include <QPainter>

namespace recitar {
namespace {

QPen rawPen()
{
    QPen pen(Qt::white, 2);
    pen.setDashPattern({0.01, 4});
    return pen;
}

QPen addedPen()
{
    return {QColor(255, 235, 60), 5};
}

/// The tracker's line, dashed.
QPen removedPen()
{
    QPen pen = pitchLegend(false).front().pen;
    pen.setDashPattern({1.5, 3});
    return pen;
}

} // namespace

PitchPasses::PitchPasses(Document& document, Actions& actions, SpectrogramView& spectrogram,
                         Corrections& corrections, SpectrogramExport& spectrogramExport)
    : m_document(document), m_spectrogram(spectrogram), m_corrections(corrections)
{
    m_shown =
        actions.addToggle({Place::AnalyseStages, "pitch-passes", tr("Passes &of Miller's tracker"),
                           tr("With the cepstral tracker: show its raw estimates, what each pass "
                              "kept or added, and what you changed"),
                           "", "", Needs::Nothing},
                          true, [this] { follow(); });
    spectrogram.addLayer(Plot::Depth::Marks, std::bind_front(&PitchPasses::paint, this));
    spectrogramExport.addLegend(std::bind_front(&PitchPasses::legend, this));
    connect(&document, &Document::changed, this, &PitchPasses::follow);
    follow();
}

void PitchPasses::follow()
{
    m_shown->setEnabled(m_document.settings().is(trackerSetting, "cepstral"));
    m_stages.clear();
    if (m_shown->isEnabled() && m_shown->isChecked() && m_document.analysis()) {
        m_stages = pitchStages(*m_document.analysis(), m_document.track(), m_document.settings());
    }
    m_corrections.setCandidatesReplaced(!m_stages.empty());
    m_spectrogram.redraw();
}

std::vector<LegendEntry> PitchPasses::legend() const
{
    if (m_stages.empty()) {
        return {};
    }
    return {{tr("Raw estimate, not kept"), rawPen(), true},
            {tr("Added by the second pass"), addedPen(), true},
            {tr("Taken away by hand"), removedPen(), true}};
}

void PitchPasses::paint(QPainter& painter, const PlotMap& map) const
{
    if (m_stages.empty()) {
        return;
    }
    const FrameRange frames = framesIn(map.x).within({0, std::ssize(m_stages)});
    const double framesInPixel = map.x.length() / frameSeconds / map.area.width();
    const PitchTrack& found = m_document.analysis()->track;
    const PitchTrack& track = m_document.track();
    // Further out, the dots would cover the picture.
    for (Index i = frames.begin; framesInPixel < 4 && i < frames.end; ++i) {
        const auto [rawHz, stage] = m_stages[i];
        if (rawHz > 0 && rawHz != frameOrSilence(found, i).pitchHz) {
            const QPoint at = map.pixel(frameTime(i), rawHz).toPoint();
            painter.fillRect(at.x(), at.y(), 2, 2, Qt::black);
            painter.fillRect(at.x() - 1, at.y() - 1, 2, 2, Qt::white);
        }
    }
    const auto draw = [&](const QPen& pen, const auto& shows) {
        drawRanges(
            painter, frames, framesInPixel,
            [&](Index i) {
                const PitchFrame frame = frameOrSilence(found, i);
                return frame.voiced() && shows(i)
                           ? std::optional(map.pixel(frameTime(i), frame.pitchHz))
                           : std::nullopt;
            },
            pen, true);
    };
    draw(removedPen(), [&](Index i) { return track[i].pitchHz != found[i].pitchHz; });
    draw(withWidth(addedPen(), framesInPixel < 4 ? addedPen().widthF() : 1.6),
         [&](Index i) { return m_stages[i].stage == PitchStage::SecondPass; });

    if (!m_spectrogram.inFigure()) {
        std::vector<LegendEntry> entries = legend();
        const std::vector<LegendEntry> lines = pitchLegend(true);
        entries.insert(entries.begin() + 1, {tr("Kept by the first pass"), lines.front().pen});
        entries.push_back({tr("Set by hand"), lines.back().pen});
        // At the top left, clear of the pitch and of the envelopes' legend.
        const QSizeF size(painter.fontMetrics().horizontalAdvance(entries[2].label) + 36, 0);
        drawLegend(painter,
                   {{map.area.topLeft() + QPointF(0, 2 * painter.fontMetrics().height()), size},
                    map.x,
                    map.y},
                   entries, Qt::white, Qt::black);
    }
}

} // namespace recitar
