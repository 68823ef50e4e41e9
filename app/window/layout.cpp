#include "app/window/workbench.h"
#include "widgets/looks.h"
#include "widgets/spectrogram_view.h"

#include <QActionGroup>
#include <QApplication>
#include <QDockWidget>
#include <QKeyEvent>
#include <QMainWindow>
#include <QMenu>
#include <QScreen>
#include <QSettings>
#include <QTabBar>

namespace recitar {
namespace {

constexpr std::array closingKeys{Qt::Key_Return, Qt::Key_Enter, Qt::Key_Escape, Qt::Key_F4};

/// The docks, the theme and the window's size, and their memory from run to run.
class Layout : public QObject {
public:
    explicit Layout(Workbench& bench)
        : m_bench(bench), m_window(bench.window()), m_docks(m_window.findChildren<QDockWidget*>())
    {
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
        for (QDockWidget* dock : m_docks) {
            dock->hide();
            connect(dock, &QDockWidget::visibilityChanged, this, [this] {
                nameTabs();
                m_bench.spectrogram().redraw();
            });
        }
        connect(&bench.document(), &Document::opened, this, [this] {
            if (!std::exchange(m_arranged, true)) {
                m_panels->setEnabled(true);
                arrange(QSettings().value("window/docks").toByteArray());
            }
        });
        qApp->installEventFilter(this);
    }

protected:
    bool eventFilter(QObject* watched, QEvent* event) override
    {
        if (event->type() == QEvent::Close && watched == &m_window) {
            QSettings().setValue("window/geometry", m_window.saveGeometry());
            if (m_arranged) {
                QSettings().setValue("window/docks", m_window.saveState(version()));
            }
        } else if (event->type() == QEvent::FocusIn && watched->isWidgetType()) {
            const Qt::FocusReason reason = static_cast<QFocusEvent*>(event)->reason();
            m_tabbedTo = reason == Qt::TabFocusReason || reason == Qt::BacktabFocusReason;
        } else if (event->type() == QEvent::ShortcutOverride && watched->isWidgetType()) {
            return settleKey(*watched, *static_cast<QKeyEvent*>(event));
        }
        return false;
    }

private:
    /// Decides keys that both a control and the window have a use for. Returns whether it did.
    bool settleKey(const QObject& control, QKeyEvent& event) const
    {
        // A combo box's list closes on this very event, so it must get it.
        if (control.inherits("QAbstractItemView") &&
            std::ranges::count(closingKeys, event.key()) > 0) {
            return false;
        }
        // In an open menu or list, the arrows move and the letters choose.
        if ((QApplication::activePopupWidget() != nullptr || control.inherits("QMenuBar")) &&
            !event.modifiers().testAnyFlags(Qt::ControlModifier | Qt::AltModifier)) {
            event.accept();
            return true;
        }
        const bool space = event.key() == Qt::Key_Space;
        if (control.inherits("QAbstractSpinBox")) {
            // A setting's box may take words such as "off"; that of a whole number takes none.
            const bool letter = event.key() >= Qt::Key_A && event.key() <= Qt::Key_Z &&
                                !event.modifiers().testFlag(Qt::ControlModifier);
            return space || (letter && control.inherits("QSpinBox")) ||
                   event.matches(QKeySequence::Undo) || event.matches(QKeySequence::Redo);
        }
        // Space plays, except on a button that was reached with Tab, which it presses.
        if (space && m_tabbedTo &&
            (control.inherits("QAbstractButton") || control.inherits("QComboBox"))) {
            event.accept();
            return true;
        }
        return false;
    }

    /// A layout that was saved with other docks is not used.
    int version() const { return static_cast<int>(m_docks.size()); }

    void addPanelsMenu()
    {
        m_panels = m_bench.addSubmenu(Place::ViewWindow, tr("P&anels"));
        m_panels->setEnabled(false);
        for (QDockWidget* dock : m_docks) {
            m_panels->addAction(dock->toggleViewAction());
            connect(dock->toggleViewAction(), &QAction::triggered, dock, &QWidget::raise);
        }
        m_panels->addSeparator();
        m_movable = m_bench.addToggle({Place::ViewWindow, "movable-panels", tr("&Movable"),
                                       tr("Give the panels title bars by which to drag them")},
                                      false, [this] { showTitleBars(); });
        m_bench.moveTo(m_panels, m_movable);
        m_bench.moveTo(m_panels, m_bench.addAction({Place::ViewWindow, "reset-panels", tr("&Reset"),
                                                    tr("Put the panels back as they first were")},
                                                   [this] { arrange({}); }));
        showTitleBars();
    }

    void showTitleBars()
    {
        for (QDockWidget* dock : m_docks) {
            const QWidget* earlier = dock->titleBarWidget();
            dock->setTitleBarWidget(m_movable->isChecked() ? nullptr : new QWidget(dock));
            delete earlier;
        }
    }

    void addThemes()
    {
        QMenu* menu = m_bench.addSubmenu(Place::ViewWindow, tr("&Window theme"));
        auto* group = new QActionGroup(this);
        const QString chosen = QSettings().value("view/theme").toString();
        for (const auto& [theme, id, text] :
             {std::tuple{Theme::System, "system", tr("As the &system")},
              std::tuple{Theme::Light, "light", tr("&Light")},
              std::tuple{Theme::Dark, "dark", tr("&Dark")}}) {
            QAction* action =
                m_bench.addAction({Place::ViewWindow, QString("theme-") + id, text,
                                   tr("The colours of the window"), "", "", Needs::Nothing},
                                  [theme = theme, id = id] {
                                      QSettings().setValue("view/theme", id);
                                      applyTheme(theme);
                                  });
            action->setCheckable(true);
            group->addAction(action);
            m_bench.moveTo(menu, action);
            if (theme == Theme::System || chosen == id) {
                action->setChecked(true);
                applyTheme(theme);
            }
        }
    }

    void arrange(const QByteArray& saved)
    {
        if (!saved.isEmpty() && m_window.restoreState(saved, version())) {
            return;
        }
        m_window.restoreState(m_standard);
        const QList<QDockWidget*> first{m_window.findChild<QDockWidget*>("spectrum-dock"),
                                        m_window.findChild<QDockWidget*>("restore-dock")};
        for (QDockWidget* dock : m_docks) {
            dock->show();
        }
        for (QDockWidget* dock : first) {
            dock->raise();
        }
        const int width = 25 * m_window.fontMetrics().height();
        m_window.resizeDocks(first, {width, width}, Qt::Horizontal);
        m_window.resizeDocks(first, {m_window.height() * 3 / 10, m_window.height() * 5 / 10},
                             Qt::Vertical);
    }

    void nameTabs()
    {
        for (QTabBar* bar : m_window.findChildren<QTabBar*>(Qt::FindDirectChildrenOnly)) {
            bar->setAccessibleName(tr("Panels"));
            bar->setElideMode(Qt::ElideNone);
        }
    }

    Workbench& m_bench;
    QMainWindow& m_window;
    QList<QDockWidget*> m_docks;
    QMenu* m_panels = nullptr;
    QAction* m_movable = nullptr;
    QByteArray m_standard;
    bool m_arranged = false;
    bool m_tabbedTo = false;
};

} // namespace

void addLayout(Workbench& bench)
{
    bench.add<Layout>();
}

} // namespace recitar
