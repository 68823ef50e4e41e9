#include "app/window/album/side_bar.h"

#include "app/document/document.h"
#include "app/document/open_album.h"
#include "app/window/album/side_actions.h"
#include "app/window/export/exports.h"
#include "app/window/export/file_list.h"
#include "app/window/files/paths.h"
#include "app/window/view/views.h"
#include "widgets/controls/panels.h"
#include "widgets/style/theme.h"
#include "widgets/style/units.h"

#include <QAction>
#include <QCheckBox>
#include <QEvent>
#include <QHBoxLayout>
#include <QMainWindow>
#include <QTabBar>
#include <QToolButton>

namespace recitar {

SideBar::SideBar(QMainWindow& window, Document& document, OpenAlbum& album, JobBoard& jobs,
                 Views& views, Exports& exports, SideActions& sides)
    : m_album(album), m_row(new QWidget), m_tabs(new QTabBar), m_job(jobs)
{
    m_tabs->setObjectName("sides");
    m_tabs->setAccessibleName(tr("Sides of the album"));
    m_tabs->setExpanding(false);
    m_tabs->setDrawBase(false);
    m_tabs->setMovable(true);
    m_tabs->setFocusPolicy(Qt::NoFocus);
    m_tabs->setContextMenuPolicy(Qt::ActionsContextMenu);
    m_tabs->addActions(sides.ofOneSide());
    auto* shares = new QCheckBox(sides.sharing().iconText());
    shares->setObjectName("shares-changes");
    shares->setFocusPolicy(Qt::TabFocus);
    describe(shares, shares->text(), sides.sharing().statusTip());
    QToolButton* exporting = buttonFor(&exports.albumAction());
    exporting->setObjectName("export-album-button");
    exporting->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
    auto* row = new QHBoxLayout(m_row);
    row->setContentsMargins(4, 2, 4, 0);
    row->addWidget(m_tabs, 1);
    row->addWidget(shares);
    row->addWidget(exporting);
    views.addAtTop(m_row);
    m_row->hide();

    connect(shares, &QCheckBox::clicked, &sides.sharing(), &QAction::trigger);
    connect(&album, &OpenAlbum::changed, shares,
            [shares, &album] { shares->setChecked(album.sharesChanges()); });
    connect(m_tabs, &QTabBar::currentChanged, this, [&sides](int place) { sides.goTo(place); });
    connect(m_tabs, &QTabBar::tabMoved, this, [&sides](int from, int to) { sides.move(from, to); });
    connect(&album, &OpenAlbum::changed, this, &SideBar::update);
    connect(&document, &Document::changed, this, &SideBar::update);
    // A side that could not be opened leaves its tab in front.
    connect(
        &jobs, &JobBoard::changed, this,
        [this, &jobs] {
            if (jobs.idle() && m_album.isOpen()) {
                const QSignalBlocker quiet(m_tabs);
                m_tabs->setCurrentIndex(static_cast<int>(m_album.place()));
            }
        },
        Qt::QueuedConnection);
    window.installEventFilter(this);
}

bool SideBar::eventFilter(QObject* /*watched*/, QEvent* event)
{
    if (event->type() == QEvent::WindowActivate) {
        update();
    }
    return false;
}

void SideBar::update()
{
    m_row->setVisible(m_album.isOpen());
    if (!m_album.isOpen()) {
        m_job.cancel();
        return;
    }
    const Album album = m_album.value();
    showSides(album);
    m_job.follow(
        [album](const Progress&) {
            std::map<ResultKey, ExportState> states;
            for (const ExportState state : album.exportStates()) {
                const ResultKey id = album.sides[states.size()].id;
                states[id] = state;
            }
            return states;
        },
        [this](std::map<ResultKey, ExportState> states) {
            m_states = std::move(states);
            showSides(m_album.value());
        });
}

void SideBar::showSides(const Album& album)
{
    const QSignalBlocker quiet(m_tabs);
    const auto count = static_cast<int>(album.sides.size());
    while (m_tabs->count() != count) {
        m_tabs->count() < count ? void(m_tabs->addTab({})) : m_tabs->removeTab(count);
    }
    for (int place = 0; const AlbumSide& side : album.sides) {
        const ExportState state =
            m_states.contains(side.id) ? m_states.at(side.id) : ExportState::None;
        const QString title = toQString(side.title());
        const QFontMetrics font = m_tabs->fontMetrics();
        m_tabs->setTabText(place, QString::number(place + 1) + ' ' +
                                      withoutMnemonics(font.elidedText(title, Qt::ElideMiddle,
                                                                       7 * font.height())));
        m_tabs->setTabIcon(place, state == ExportState::None
                                      ? QIcon()
                                      : icon(state == ExportState::UpToDate ? "done" : "stale"));
        m_tabs->setTabToolTip(
            place++,
            plainTip(tr("%1, from %2. Its export: %3.")
                         .arg(title, fromPath(side.side.audioPath.filename()), stateText(state))));
    }
    if (const std::pair open(album.sides[m_album.place()].id, m_album.place());
        std::exchange(m_open, open) != open) {
        m_tabs->setCurrentIndex(static_cast<int>(m_album.place()));
    }
}

} // namespace recitar
