#include "app/window/shell/actions.h"

#include "app/document/document.h"
#include "app/window/shell/messages.h"
#include "widgets/plot/timeline.h"
#include "widgets/style/theme.h"
#include "widgets/style/units.h"

#include <QAbstractSpinBox>
#include <QLineEdit>
#include <QMainWindow>
#include <QMenuBar>
#include <QResizeEvent>
#include <QSettings>
#include <QToolBar>
#include <QToolButton>

namespace recitar {
namespace {

QString keyOfToggle(const QString& id)
{
    return "toggles/" + id;
}

} // namespace

Actions::Actions(QMainWindow& window, Document& document, Timeline& timeline, Messages& messages)
    : m_window(window), m_document(document), m_timeline(timeline), m_messages(messages)
{
    buildMenus();
    connect(&document, &Document::changed, this, &Actions::enableActions);
    connect(&timeline, &Timeline::selectionChanged, this, &Actions::enableActions);
}

void Actions::buildMenus()
{
    const std::array<std::pair<QString, Place>, 9> lastPlaces{{
        {tr("&File"), Place::FileQuit},
        {tr("&Edit"), Place::EditMarkers},
        {tr("&Track"), Place::TrackAnalyse},
        {tr("&Restore"), Place::RestoreCut},
        {tr("Al&bum"), Place::AlbumExport},
        {tr("&Analyse"), Place::AnalyseTransform},
        {tr("&Play"), Place::PlayOutput},
        {tr("&View"), Place::ViewWindow},
        {tr("&Help"), Place::Help},
    }};
    for (const auto& [title, last] : lastPlaces) {
        QMenu* menu = m_window.menuBar()->addMenu(title);
        menu->setObjectName(QString(title).remove('&').toLower() + "-menu");
        while (m_sectionEnds.size() <= static_cast<std::size_t>(last)) {
            m_sectionEnds.push_back(menu->addSeparator());
        }
    }
    m_toolBar = m_window.addToolBar(tr("Toolbar"));
    m_toolBar->setObjectName("toolbar");
    m_toolBar->setMovable(false);
    m_toolBar->setIconSize({20, 20});
    m_toolBar->installEventFilter(this);
    m_bottomBar = new QToolBar(tr("Position and output"));
    m_bottomBar->setObjectName("bottom-bar");
    m_bottomBar->setMovable(false);
    m_bottomBar->setIconSize({18, 18});
    m_bottomBar->setEnabled(false);
    m_window.addToolBar(Qt::BottomToolBarArea, m_bottomBar);
    m_window.setContextMenuPolicy(Qt::NoContextMenu);
}

void Actions::addSpaceSaver(std::function<void(bool)> save)
{
    m_savers.push_back(std::move(save));
}

bool Actions::eventFilter(QObject* /*watched*/, QEvent* event)
{
    const bool resized = event->type() == QEvent::Resize;
    if (!m_toolBar->isVisible() || (!resized && event->type() != QEvent::LayoutRequest)) {
        return false;
    }
    // Room is given back only on a resize, so that buttons do not come and go as labels change.
    if (const auto* resize = dynamic_cast<QResizeEvent*>(event);
        resize != nullptr && resize->size().width() > resize->oldSize().width()) {
        while (m_saversInUse > 0) {
            m_savers[--m_saversInUse](false);
        }
    }
    while (m_saversInUse < m_savers.size() && m_toolBar->sizeHint().width() > m_toolBar->width()) {
        m_savers[m_saversInUse++](true);
    }
    return false;
}

void Actions::finishTyping() const
{
    QWidget* focused = m_window.focusWidget();
    const QLineEdit* line = qobject_cast<QAbstractSpinBox*>(focused) != nullptr
                                ? focused->findChild<QLineEdit*>()
                                : qobject_cast<QLineEdit*>(focused);
    if (line != nullptr && line->isModified()) {
        // An editor that loses the focus reports its value.
        focused->clearFocus();
    }
}

QAction* Actions::add(const ActionSpec& spec, const std::function<void()>& run)
{
    auto* action = new QAction(spec.text, &m_window);
    action->setObjectName(spec.id);
    if (!spec.keys.isEmpty()) {
        action->setShortcuts(QKeySequence::listFromString(spec.keys));
    }
    const QString keys = action->shortcut().toString(QKeySequence::NativeText);
    action->setToolTip(plainTip(keys.isEmpty() ? spec.tip : tr("%1 (%2)").arg(spec.tip, keys)));
    action->setStatusTip(spec.tip);
    if (!spec.icon.isEmpty()) {
        action->setIcon(icon(spec.icon));
    }
    connect(action, &QAction::triggered, this, [this, action, run] {
        finishTyping();
        // What was typed may have taken away what the action needs.
        if (action->isEnabled()) {
            m_messages.attempt(run);
        }
    });
    insert(spec.place, action);
    if (spec.needs != Needs::Nothing) {
        m_needs.emplace_back(action, spec.needs);
        action->setEnabled(false);
    }
    return action;
}

QAction* Actions::addToggle(const ActionSpec& spec, bool initial,
                            const std::function<void()>& changed)
{
    QAction* action = add(spec, changed);
    const QString key = keyOfToggle(spec.id);
    action->setCheckable(true);
    action->setIconVisibleInMenu(false);
    action->setChecked(QSettings().value(key, initial).toBool());
    connect(action, &QAction::toggled, this, [key](bool on) { QSettings().setValue(key, on); });
    return action;
}

void Actions::setForThisDocument(QAction* toggle, bool on)
{
    if (toggle->isChecked() == on) {
        return;
    }
    const QString key = keyOfToggle(toggle->objectName());
    toggle->trigger();
    QSettings().setValue(key, !on);
    connect(
        &m_document, &Document::opened, toggle,
        [toggle, key] {
            if (toggle->isChecked() != QSettings().value(key).toBool()) {
                toggle->trigger();
            }
        },
        Qt::SingleShotConnection);
}

QMenu* Actions::addSubmenu(Place place, const QString& title)
{
    auto* menu = new QMenu(title, &m_window);
    insert(place, menu->menuAction());
    return menu;
}

void Actions::moveTo(QMenu* submenu, QAction* action)
{
    for (QAction* top : m_window.menuBar()->actions()) {
        top->menu()->removeAction(action);
    }
    submenu->addAction(action);
}

void Actions::insert(Place place, QAction* action)
{
    QAction* end = m_sectionEnds.at(static_cast<std::size_t>(place));
    static_cast<QMenu*>(end->parent())->insertAction(end, action);
}

void Actions::enableActions()
{
    m_bottomBar->setEnabled(m_document.isOpen());
    for (const auto& [action, needs] : m_needs) {
        action->setEnabled(needs == Needs::Selection  ? !m_timeline.selection().empty()
                           : needs == Needs::Analysis ? m_document.analysis() != nullptr
                                                      : m_document.isOpen());
    }
}

void addButton(QToolBar& bar, QAction* action, bool withText, QAction* before)
{
    bar.insertAction(before, action);
    auto* button = static_cast<QToolButton*>(bar.widgetForAction(action));
    button->setFocusPolicy(Qt::TabFocus);
    button->setAccessibleName(action->iconText());
    if (withText) {
        button->setToolButtonStyle(action->icon().isNull() ? Qt::ToolButtonTextOnly
                                                           : Qt::ToolButtonTextBesideIcon);
    }
}

void addGap(QToolBar& bar)
{
    auto* gap = new QWidget;
    gap->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
    bar.addWidget(gap);
}

} // namespace recitar
