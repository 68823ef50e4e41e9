#include "app/window/shell/layout.h"

#include "app/document/document.h"
#include "app/window/repair/samples.h"
#include "app/window/restore/aim.h"
#include "app/window/shell/actions.h"
#include "widgets/controls/panels.h"
#include "widgets/style/theme.h"
#include "widgets/views/spectrogram_view.h"

#include <QActionGroup>
#include <QBoxLayout>
#include <QDockWidget>
#include <QEvent>
#include <QLabel>
#include <QMainWindow>
#include <QMenu>
#include <QMenuBar>
#include <QScreen>
#include <QSettings>
#include <QTabBar>
#include <QToolButton>

namespace recitar {
namespace {

/// Qt restores only a layout that was saved under the same number. Released ones have this one.
constexpr int layoutVersion = 9;

} // namespace

Layout::Layout(QMainWindow& window, Document& document, Actions& actions, Docks& docks,
               SpectrogramView& spectrogram, QDockWidget& spectrumDock, QAction& largeSpectrum,
               Samples& samples, Aim& aim)
    : m_window(window), m_actions(actions), m_docks(docks), m_spectrogram(spectrogram),
      m_spectrumDock(spectrumDock), m_largeSpectrum(largeSpectrum), m_samples(samples), m_aim(aim)
{
    connect(&largeSpectrum, &QAction::toggled, this, &Layout::placeSpectrum);
    m_window.setCorner(Qt::BottomRightCorner, Qt::RightDockWidgetArea);
    addArrangements();
    addPanelsMenu();
    addThemes();
    if (!m_window.restoreGeometry(QSettings().value("window/geometry").toByteArray())) {
        const QSize wanted(1500, 900);
        m_window.resize(wanted.boundedTo(m_window.screen()->availableSize() * 0.92));
        if (m_window.size() != wanted) {
            m_window.setWindowState(Qt::WindowMaximized);
        }
    }
    m_standard = m_window.saveState();
    // The docks have nothing to show until a recording is open.
    for (QDockWidget* dock : m_docks.all()) {
        dock->hide();
        connect(dock, &QDockWidget::visibilityChanged, this, [this] {
            nameTabs();
            m_spectrogram.redraw();
        });
    }
    connect(&document, &Document::opened, this, [this] {
        if (!std::exchange(m_arranged, true)) {
            m_panels->setEnabled(true);
            arrange(QSettings().value("window/docks").toByteArray());
        }
    });
    m_window.installEventFilter(this);
}

bool Layout::eventFilter(QObject* watched, QEvent* event)
{
    if (event->type() == QEvent::Close && watched == &m_window) {
        QSettings().setValue("window/geometry", m_window.saveGeometry());
        if (m_arranged) {
            QSettings().setValue("window/docks", m_window.saveState(layoutVersion));
            QSettings().setValue("window/arrangement",
                                 m_arrangement ? m_choices[*m_arrangement]->objectName() : "own");
        }
    }
    return false;
}

void Layout::addArrangements()
{
    auto* corner = new QWidget;
    auto* row = new QHBoxLayout(corner);
    row->setContentsMargins(0, 1, 4, 0);
    row->setSpacing(2);
    QLabel* caption = noteLabel(tr("Panels: "));
    row->addWidget(caption);
    auto* group = new QActionGroup(this);
    for (const auto& [arrangement, id, text, name, tip, keys] :
         {std::tuple{Arrangement::Restore, "arrange-restore", tr("Panels to res&tore"),
                     tr("Restore"),
                     tr("Show the panels for restoring: the settings, Review and Markers"), "F7"},
          std::tuple{
              Arrangement::Analyse, "arrange-analyse", tr("Panels to analyse"), tr("Analyse"),
              tr("Show the panels for study: Envelopes, Stages, Measure and Transform"), "F8"}}) {
        QAction* action =
            m_actions.add({Place::ViewArrangements, id, text, tip, keys},
                          [this, arrangement = arrangement] { showArrangement(arrangement); });
        action->setCheckable(true);
        action->setIconText(name);
        group->addAction(action);
        m_choices[arrangement] = action;
        QToolButton* button = buttonFor(action);
        button->setObjectName(action->objectName() + "-button");
        button->setAutoRaise(true);
        row->addWidget(button);
    }
    m_plots =
        m_actions.add({Place::ViewArrangements, "show-spectrum", tr("Spectr&um"),
                       tr("Show the spectrum, or fold it away with the tabs beside it"), "F9"},
                      [this] { showPlots(m_plots->isChecked()); });
    m_plots->setCheckable(true);
    connect(m_spectrumDock.toggleViewAction(), &QAction::toggled, m_plots, &QAction::setChecked);
    QToolButton* fold = buttonFor(m_plots);
    fold->setAutoRaise(true);
    row->addSpacing(10);
    row->addWidget(fold);
    m_window.menuBar()->setCornerWidget(corner);
}

void Layout::showPlots(bool shown)
{
    for (QDockWidget* dock : m_docks.in(DockGroup::Plots)) {
        dock->setVisible(shown &&
                         m_docks.belongs(dock, m_arrangement.value_or(Arrangement::Restore)));
    }
    if (shown) {
        m_spectrumDock.raise();
        if (!m_largeSpectrum.isChecked()) {
            m_window.resizeDocks({&m_spectrumDock}, {m_window.height() * 3 / 10}, Qt::Vertical);
        }
    }
}

void Layout::showArrangement(Arrangement arrangement)
{
    if (m_arrangement) {
        m_folded[*m_arrangement] = m_spectrumDock.isHidden();
        QList<QDockWidget*>& front = m_inFront[*m_arrangement] = {};
        std::ranges::copy_if(m_docks.all(), std::back_inserter(front), [](const QDockWidget* dock) {
            return !dock->visibleRegion().isEmpty();
        });
    }
    m_arrangement = arrangement;
    m_choices[arrangement]->setChecked(true);
    // The new ones come first, because a stack that is empty for a moment loses its size.
    for (const bool shown : {true, false}) {
        for (QDockWidget* dock : m_docks.all()) {
            if (m_docks.belongs(dock, arrangement) == shown) {
                dock->setVisible(shown);
            }
        }
    }
    m_largeSpectrum.setChecked(false);
    if (m_folded.value(arrangement)) {
        showPlots(false);
    }
    m_samples.setAnalysing(arrangement == Arrangement::Analyse);
    m_aim.setAnalysing(arrangement == Arrangement::Analyse);
    for (QDockWidget* dock : m_docks.firsts(arrangement) + m_inFront.value(arrangement)) {
        if (!dock->isHidden()) {
            dock->raise();
        }
    }
}

/// A large spectrum lies under the spectrogram, and a small one is the first tab of the plots.
/// Where a person has put it somewhere else, it stays.
void Layout::placeSpectrum(bool large)
{
    if (m_spectrumDock.isFloating()) {
        return;
    }
    const Qt::DockWidgetArea area = m_window.dockWidgetArea(&m_spectrumDock);
    if (large && area == Qt::RightDockWidgetArea) {
        const QList<QDockWidget*> others = m_window.tabifiedDockWidgets(&m_spectrumDock);
        const auto next = std::ranges::find_if(m_docks.all(), [&](QDockWidget* dock) {
            return others.contains(dock) && !dock->isHidden();
        });
        // A layout from a release without this view gives the corner to the bottom.
        m_window.setCorner(Qt::BottomRightCorner, Qt::RightDockWidgetArea);
        m_window.addDockWidget(Qt::BottomDockWidgetArea, &m_spectrumDock);
        m_window.resizeDocks({&m_spectrumDock}, {m_window.height() / 3}, Qt::Vertical);
        if (next != m_docks.all().end()) {
            (*next)->raise();
        }
    } else if (!large && area == Qt::BottomDockWidgetArea) {
        // The first panel that is in both arrangements, as it is, is among the plots.
        const auto& all = m_docks.all();
        const auto beside = std::ranges::find_if(all, [&](QDockWidget* dock) {
            return dock != &m_spectrumDock && m_docks.belongs(dock, Arrangement::Restore) &&
                   m_docks.belongs(dock, Arrangement::Analyse) && !dock->isFloating();
        });
        if (beside != all.end()) {
            // A tab can only be put last, so the others are put after it again.
            const QList<QDockWidget*> others = m_window.tabifiedDockWidgets(*beside) << *beside;
            m_window.tabifyDockWidget(*beside, &m_spectrumDock);
            for (QDockWidget* dock : all) {
                if (others.contains(dock)) {
                    m_window.tabifyDockWidget(&m_spectrumDock, dock);
                }
            }
            m_spectrumDock.raise();
        }
    }
}

void Layout::addPanelsMenu()
{
    m_panels = m_actions.addSubmenu(Place::ViewWindow, tr("P&anels"));
    m_panels->setEnabled(false);
    for (QDockWidget* dock : m_docks.all()) {
        m_panels->addAction(dock->toggleViewAction());
        connect(dock->toggleViewAction(), &QAction::triggered, dock, &QWidget::raise);
    }
    m_panels->addSeparator();
    m_movable = m_actions.addToggle({Place::ViewWindow, "movable-panels", tr("&Movable"),
                                     tr("Give the panels title bars by which to drag them")},
                                    false, [this] { showTitleBars(); });
    m_actions.moveTo(m_panels, m_movable);
    m_actions.moveTo(m_panels, m_actions.add({Place::ViewWindow, "reset-panels", tr("&Reset"),
                                              tr("Put the panels back as they first were")},
                                             [this] { arrange({}); }));
    showTitleBars();
}

void Layout::showTitleBars()
{
    for (QDockWidget* dock : m_docks.all()) {
        const QWidget* earlier = dock->titleBarWidget();
        dock->setTitleBarWidget(m_movable->isChecked() ? nullptr : new QWidget(dock));
        delete earlier;
    }
}

void Layout::addThemes()
{
    QMenu* menu = m_actions.addSubmenu(Place::ViewWindow, tr("Win&dow theme"));
    auto* group = new QActionGroup(this);
    const QString chosen = QSettings().value("view/theme").toString();
    for (const auto& [theme, id, text] : {std::tuple{Theme::System, "system", tr("As the &system")},
                                          std::tuple{Theme::Light, "light", tr("&Light")},
                                          std::tuple{Theme::Dark, "dark", tr("&Dark")}}) {
        QAction* action = m_actions.add({Place::ViewWindow, QString("theme-") + id, text,
                                         tr("The colours of the window"), "", "", Needs::Nothing},
                                        [theme = theme, id = id] {
                                            QSettings().setValue("view/theme", id);
                                            applyTheme(theme);
                                        });
        action->setCheckable(true);
        group->addAction(action);
        m_actions.moveTo(menu, action);
        if (theme == Theme::System || chosen == id) {
            action->setChecked(true);
            applyTheme(theme);
        }
    }
}

void Layout::arrange(const QByteArray& saved)
{
    if (!saved.isEmpty() && m_window.restoreState(saved, layoutVersion)) {
        const QString last = QSettings().value("window/arrangement").toString();
        for (const Arrangement arrangement : m_choices.keys()) {
            if (m_choices[arrangement]->objectName() == last) {
                m_arrangement = arrangement;
                m_choices[arrangement]->setChecked(true);
            }
        }
        m_docks.placeThoseNotIn(saved, m_arrangement);
        m_largeSpectrum.setChecked(m_window.dockWidgetArea(&m_spectrumDock) ==
                                   Qt::BottomDockWidgetArea);
        m_samples.setAnalysing(m_arrangement == Arrangement::Analyse);
        m_aim.setAnalysing(m_arrangement == Arrangement::Analyse);
        return;
    }
    m_largeSpectrum.setChecked(false);
    m_window.restoreState(m_standard);
    m_arrangement.reset();
    m_inFront.clear();
    m_folded.clear();
    showArrangement(Arrangement::Restore);
    const QList<QDockWidget*> first = m_docks.firsts(Arrangement::Restore);
    const int width = 25 * m_window.fontMetrics().height();
    m_window.resizeDocks(first, {width, width}, Qt::Horizontal);
    m_window.resizeDocks(first, {m_window.height() * 3 / 10, m_window.height() * 11 / 20},
                         Qt::Vertical);
}

void Layout::nameTabs()
{
    for (QTabBar* bar : m_window.findChildren<QTabBar*>(Qt::FindDirectChildrenOnly)) {
        bar->setAccessibleName(tr("Panels"));
        bar->setElideMode(Qt::ElideNone);
    }
}

} // namespace recitar
