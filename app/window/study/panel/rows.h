#pragma once

#include <QList>
#include <QString>

class QAction;
class QVBoxLayout;
class QWidget;

// What the parts of the panels of Analyse make their controls of.
namespace recitar {

/// A tick box that is one with a toggle of the menus.
QWidget* boxFor(QAction* toggle);

/// A label, unless it is empty, and controls that share the rest of the row.
void addRow(QVBoxLayout& column, const QString& label, const QList<QWidget*>& controls);
/// The same, with a button for each action.
void addButtonRow(QVBoxLayout& column, const QString& label, const QList<QAction*>& actions);

/// Adds a heading that unfolds a column of controls, and returns that.
QVBoxLayout& addFolded(QVBoxLayout& column, const QString& title);

} // namespace recitar
