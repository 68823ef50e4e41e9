#include "app/window/markers/marker_list.h"

#include "widgets/controls/panels.h"
#include "widgets/style/units.h"

#include <QHeaderView>
#include <QKeyEvent>
#include <QLineEdit>

namespace recitar {
namespace {

bool deletes(const QKeyEvent& event)
{
    return event.key() == Qt::Key_Delete || event.key() == Qt::Key_Backspace;
}

} // namespace

MarkerList::MarkerList()
{
    setObjectName("markers");
    setHeaderLabels({tr("At"), tr("To"), tr("Note")});
    setRootIsDecorated(false);
    setUniformRowHeights(true);
    setAlternatingRowColors(true);
    setSelectionMode(ExtendedSelection);
    setEditTriggers(DoubleClicked);
    for (const Column column : {From, To}) {
        header()->resizeSection(column, fontMetrics().horizontalAdvance("00:00.000") + 4);
    }
    describe(this, tr("Markers"),
             tr("Click a marker to go to it. Double-click its note or a time to change that, or "
                "press Return for the note"));
    connect(this, &QTreeWidget::itemClicked, this, [this](QTreeWidgetItem* item) {
        if (selectedItems().size() == 1 && item->isSelected()) {
            emit chosen(indexOfTopLevelItem(item));
        }
    });
}

void MarkerList::showMarkers(const std::vector<Marker>& markers)
{
    while (topLevelItemCount() > std::ssize(markers)) {
        delete takeTopLevelItem(topLevelItemCount() - 1);
    }
    for (int row = 0; const Marker& marker : markers) {
        QTreeWidgetItem* item = topLevelItem(row++);
        item = item != nullptr ? item : new QTreeWidgetItem(this);
        item->setFlags(item->flags() | Qt::ItemIsEditable);
        item->setText(From, timeText(marker.fromSeconds, 3));
        item->setText(To, marker.isRegion() ? timeText(marker.toSeconds, 3) : QString());
        item->setText(Note, QString::fromStdString(marker.note));
        item->setToolTip(Note, marker.note.empty() ? QString() : plainTip(item->text(Note)));
    }
}

void MarkerList::goTo(int row, int column)
{
    // Left to itself, Qt would add to the selection while the Ctrl of a shortcut is down.
    setCurrentItem(topLevelItem(row), column,
                   QItemSelectionModel::ClearAndSelect | QItemSelectionModel::Rows);
}

void MarkerList::typeNote(int row)
{
    setFocus();
    goTo(row, Note);
    editItem(topLevelItem(row), Note);
}

bool MarkerList::event(QEvent* event)
{
    // For the window, these keys change the track.
    if (event->type() == QEvent::ShortcutOverride && deletes(*static_cast<QKeyEvent*>(event))) {
        event->accept();
        return true;
    }
    return QTreeWidget::event(event);
}

void MarkerList::keyPressEvent(QKeyEvent* event)
{
    const bool enter = event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter;
    if (deletes(*event)) {
        emit deletePressed();
    } else if (enter && state() != EditingState && currentItem() != nullptr) {
        typeNote(indexOfTopLevelItem(currentItem()));
    } else {
        QTreeWidget::keyPressEvent(event);
    }
}

/// The text goes to the document, and comes back to the row only if it is taken.
void MarkerList::commitData(QWidget* editor)
{
    auto* line = qobject_cast<QLineEdit*>(editor);
    const QModelIndex cell = indexAt(editor->geometry().center());
    if (line != nullptr && line->isModified() && cell.isValid()) {
        line->setModified(false);
        emit typed(cell.row(), cell.column(), line->text());
    }
}

void MarkerList::closeEditor(QWidget* editor, QAbstractItemDelegate::EndEditHint hint)
{
    QTreeWidget::closeEditor(editor, hint);
    emit typingEnded();
}

} // namespace recitar
