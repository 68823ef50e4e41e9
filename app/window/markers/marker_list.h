#pragma once

#include "analysis/track/marker.h"

#include <QTreeWidget>

#include <vector>

namespace recitar {

/// A row for each marker, whose cells can be typed in. It changes nothing itself.
class MarkerList : public QTreeWidget {
    Q_OBJECT

public:
    enum Column { From, To, Note };

    MarkerList();

    void showMarkers(const std::vector<Marker>& markers);
    /// Selects this row alone.
    void goTo(int row, int column);
    void typeNote(int row);

signals:
    void chosen(int row);
    void typed(int row, int column, const QString& text);
    void typingEnded();
    void deletePressed();

protected:
    bool event(QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void commitData(QWidget* editor) override;
    void closeEditor(QWidget* editor, QAbstractItemDelegate::EndEditHint hint) override;
};

} // namespace recitar
