#include "app/window/markers/markers.h"

#include "analysis/base/error.h"
#include "analysis/io/tracks/marker_file.h"
#include "app/document/document.h"
#include "app/window/markers/marker_list.h"
#include "app/window/shell/actions.h"
#include "app/window/shell/docks.h"
#include "app/window/shell/messages.h"
#include "app/window/view/views.h"
#include "widgets/controls/panels.h"
#include "widgets/plot/timeline.h"
#include "widgets/style/units.h"

#include <QAction>
#include <QDockWidget>
#include <QGridLayout>
#include <QToolButton>

namespace recitar {
namespace {

/// One line for the History panel, and one for the menu.
QString stepName(const QString& name, const Marker& marker)
{
    return QObject::tr("%1 at %2").arg(name, timeText(marker.fromSeconds)) + '\n' + name;
}

/// As it is shown and typed.
double toMilliseconds(double seconds)
{
    return std::floor(seconds * 1000 + 1e-6) / 1000;
}

} // namespace

Markers::Markers(Document& document, Timeline& timeline, Actions& actions, Docks& docks,
                 Messages& messages, Views& views)
    : m_document(document), m_timeline(timeline), m_messages(messages), m_views(views),
      m_list(new MarkerList)
{
    QAction* adding =
        actions.add({Place::EditMarkers, "marker-add", tr("Add a &marker"),
                     tr("Mark the selection as a region, or else the cursor, and type a note"),
                     "Ctrl+B; Ctrl+M"},
                    [this] { add(); });
    QAction* removing = actions.add({Place::EditMarkers, "marker-remove", tr("&Delete the marker"),
                                     tr("Delete the markers that are chosen in the Markers panel"),
                                     "", "", Needs::Nothing},
                                    [this] { remove(); });
    actions.add({Place::EditMarkers, "marker-previous", tr("Pre&vious marker"),
                 tr("Go to the marker before the cursor"), "Alt+Left"},
                [this] { step(-1); });
    actions.add({Place::EditMarkers, "marker-next", tr("Ne&xt marker"),
                 tr("Go to the marker after the cursor"), "Alt+Right"},
                [this] { step(1); });
    adding->setIconText(tr("Add (Ctrl+B)"));
    removing->setIconText(tr("Delete"));
    removing->setEnabled(false);

    auto* page = new QWidget;
    auto* grid = new QGridLayout(page);
    grid->setSpacing(4);
    grid->addWidget(m_list, 0, 0, 1, 2);
    grid->addWidget(buttonFor(adding), 1, 0);
    grid->addWidget(buttonFor(removing), 1, 1);
    m_dock = docks.add(DockGroup::Plots, "markers", tr("Markers"), page, Arrangement::Restore);

    connect(&document, &Document::markersChanged, this,
            [this] { m_list->showMarkers(m_document.markers()); });
    connect(m_list, &QTreeWidget::itemSelectionChanged, removing,
            [this, removing] { removing->setEnabled(!m_list->selectedItems().isEmpty()); });
    connect(m_list, &MarkerList::chosen, this, &Markers::visit);
    connect(m_list, &MarkerList::deletePressed, removing, &QAction::trigger);
    connect(m_list, &MarkerList::typed, this, [this](int row, int column, const QString& text) {
        m_messages.attempt([&] { take(row, column, text); });
    });
    connect(m_list, &MarkerList::typingEnded, this, [this] {
        if (std::exchange(m_addedAt, -1) >= 0 && m_list->hasFocus()) {
            m_views.editor().setFocus();
        }
    });
}

int Markers::rowOf(const Marker& marker) const
{
    return static_cast<int>(std::ranges::find(m_document.markers(), marker) -
                            m_document.markers().begin());
}

void Markers::add()
{
    const double cursor = m_timeline.cursor();
    const Interval span =
        m_timeline.selection().empty() ? Interval{cursor, cursor} : m_timeline.selection();
    const Marker marker{toMilliseconds(span.from), toMilliseconds(span.to)};
    std::vector<Marker> markers = m_document.markers();
    markers.push_back(marker);
    m_document.changeMarkers(
        stepName(marker.isRegion() ? tr("Add a region") : tr("Add a marker"), marker),
        std::move(markers));
    m_addedAt = m_document.revision();
    m_dock->show();
    m_dock->raise();
    m_list->typeNote(rowOf(marker));
}

void Markers::remove()
{
    std::vector<Marker> kept;
    std::vector<Marker> gone;
    for (int row = 0; const Marker& marker : m_document.markers()) {
        (m_list->topLevelItem(row++)->isSelected() ? gone : kept).push_back(marker);
    }
    if (!gone.empty()) {
        m_list->clearSelection();
        m_document.changeMarkers(
            stepName(gone.size() > 1 ? tr("Delete markers") : tr("Delete a marker"), gone.front()),
            std::move(kept));
    }
}

void Markers::step(int direction)
{
    const std::vector<Marker>& markers = m_document.markers();
    const double cursor = m_timeline.cursor();
    const int current = m_list->indexOfTopLevelItem(m_list->currentItem());
    // Several may begin together, so from one of them the list decides.
    const bool atCurrent = current >= 0 && markers[current].fromSeconds == cursor;
    const auto earlier = std::ranges::count_if(
        markers, [&](const Marker& marker) { return marker.fromSeconds < cursor; });
    const int row =
        atCurrent ? current + direction : static_cast<int>(earlier) - (direction < 0 ? 1 : 0);
    if (row >= 0 && row < std::ssize(markers)) {
        visit(row);
    } else {
        m_messages.hint(markers.empty() ? tr("There are no markers. Ctrl+B adds one.")
                                        : tr("There is no marker further that way."));
    }
}

void Markers::visit(int row)
{
    const Marker marker = m_document.markers().at(row);
    const Interval span{marker.fromSeconds, marker.toSeconds};
    m_list->goTo(row, MarkerList::Note);
    m_dock->raise();
    m_timeline.select(span);
    m_timeline.placeCursor(span.from);
    if (const Interval view = m_timeline.visible();
        !view.contains(span.from) || !view.contains(span.to)) {
        m_timeline.showAround(span, view.length());
    }
}

void Markers::take(int row, int column, const QString& text)
{
    std::vector<Marker> markers = m_document.markers();
    Marker marker = markers.at(row);
    const std::optional<double> seconds = parseTime(text);
    if (column == MarkerList::Note) {
        marker.note = asOneLine(text.toStdString());
    } else if (column == MarkerList::To && text.trimmed().isEmpty()) {
        marker.toSeconds = marker.fromSeconds;
    } else if (!seconds || *seconds > m_timeline.whole().to) {
        throw Error(tr("“%1” is not a time from 0:00 to %2.")
                        .arg(text, timeText(m_timeline.whole().to))
                        .toStdString());
    } else if (column == MarkerList::From) {
        marker.toSeconds = marker.isRegion() ? marker.toSeconds : *seconds;
        marker.fromSeconds = *seconds;
    } else {
        marker.toSeconds = *seconds;
    }
    if (marker.toSeconds < marker.fromSeconds) {
        throw Error(tr("A region cannot end before it begins.").toStdString());
    }
    markers[row] = marker;
    m_document.changeMarkers(
        stepName(column == MarkerList::Note ? tr("Change a note") : tr("Move a marker"), marker),
        std::move(markers), m_addedAt == m_document.revision());
    m_list->goTo(rowOf(marker), column);
}

} // namespace recitar
