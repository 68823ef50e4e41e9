#include "app/window/transform/warp_dock.h"

#include "analysis/transform/settings.h"
#include "analysis/transform/transformation.h"
#include "app/document/document.h"
#include "app/document/sounds.h"
#include "app/window/shell/docks.h"
#include "app/window/study/plot_exports.h"
#include "app/window/transform/transform_dock.h"
#include "app/window/view/views.h"
#include "widgets/controls/panels.h"
#include "widgets/plot/timeline.h"
#include "widgets/views/spectrogram_view.h"
#include "widgets/views/warp_view.h"

#include <QAction>
#include <QDockWidget>
#include <QMainWindow>

namespace recitar {

WarpDock::WarpDock(Document& document, Sounds& sounds, Timeline& timeline, JobBoard& jobs,
                   Docks& docks, Views& views, TransformDock& transformDock,
                   PlotExports& plotExports)
    : m_document(document), m_sounds(sounds), m_timeline(timeline), m_docks(docks), m_views(views),
      m_envelopeJob(jobs), m_view(new WarpView)
{
    m_view->setObjectName("warp-view");
    describe(m_view, tr("Envelope before and after the transformation"),
             tr("The envelope at the cursor. Drag a formant sideways to move it, or click to "
                "pin one. Double-click a point or press Delete to remove it. Up and Down choose "
                "a point, Left and Right move it; the wheel zooms"));
    m_dock = docks.add(DockGroup::Plots, "warp", tr("Warp"), m_view, Arrangement::Analyse);
    const auto numbers = [this] {
        return numbersOf("frequency_hz", {{tr("Before (dB)"), m_view->before()},
                                          {tr("After (dB)"), m_view->after()}});
    };
    QAction* exporting = plotExports.add(
        {.id = "export-warp",
         .text = tr("&Warp…"),
         .ending = "-warp",
         .figure = {.plot = m_view, .xTitle = tr("Frequency (Hz)"), .yTitle = tr("Level (dB)")},
         .numbers = numbers});
    // Its envelopes are measured only while it shows.
    exporting->setVisible(false);
    connect(m_dock, &QDockWidget::visibilityChanged, exporting, &QAction::setVisible);
    connect(m_view, &WarpView::edited, this,
            [&transformDock](const transform::WarpCurve& curve, bool continued) {
                transformDock.source().change(tr("Warp the envelope"), transform::curveSetting,
                                              transform::formatWarpCurve(curve), continued);
            });
    connect(&m_sounds, &Sounds::transformationChanged, this, [this] {
        m_view->showCurve(
            *transform::parseWarpCurve(m_document.settings().text(transform::curveSetting)));
        fitView();
        measure();
    });
    connect(&m_timeline, &Timeline::cursorMoved, this, &WarpDock::measure);
    connect(&m_views.spectrogram(), &SpectrogramView::scalesChanged, this, &WarpDock::fitView);
    connect(m_dock, &QDockWidget::visibilityChanged, this, [this](bool visible) {
        m_viewShows = visible;
        measure();
    });
    // Deferred, because every tab shows for a moment while a saved layout is put back.
    connect(&transformDock.dock(), &QDockWidget::visibilityChanged, this, [this](bool visible) {
        m_panelShows = visible;
        QMetaObject::invokeMethod(this, &WarpDock::followPanel, Qt::QueuedConnection);
    });
}

void WarpDock::followPanel()
{
    if (std::exchange(m_panelShowed, m_panelShows) == m_panelShows) {
        return;
    }
    if (m_panelShows) {
        m_dock->raise();
    } else if (m_viewShows) {
        // The first of its neighbours, in the order in which they were made.
        auto* window = qobject_cast<QMainWindow*>(m_dock->parentWidget());
        const QList<QDockWidget*> neighbours = window->tabifiedDockWidgets(m_dock);
        const auto first = std::ranges::find_if(m_docks.all(), [&](QDockWidget* dock) {
            return neighbours.contains(dock) && !dock->isHidden();
        });
        if (first != m_docks.all().end()) {
            (*first)->raise();
        }
    }
}

void WarpDock::fitView()
{
    if (m_document.isOpen()) {
        const Interval levels = m_views.spectrogram().levels();
        m_view->setLimits(m_document.audio().rate / 2.0, {levels.from - 5, levels.to + 15});
    }
}

void WarpDock::measure()
{
    if (!m_sounds.canTransform() || !m_viewShows) {
        m_envelopeJob.cancel();
        m_view->showEnvelopes({}, {});
        return;
    }
    m_envelopeJob.follow(
        [graph = m_document.graph(), sound = m_sounds.sound(sound_id::transformed),
         seconds = m_timeline.cursor()](const Progress& progress) {
            return graph.value(output::transformation, progress)
                ->envelopesAt(seconds, progress, sound.read);
        },
        [this](std::pair<Spectrum, Spectrum> envelopes) {
            m_view->showEnvelopes(std::move(envelopes.first), std::move(envelopes.second));
        });
}

} // namespace recitar
