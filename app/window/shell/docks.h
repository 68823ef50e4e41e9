#pragma once

#include <QList>
#include <QMap>
#include <QString>

#include <optional>

class QDockWidget;
class QMainWindow;
class QWidget;

namespace recitar {

/// The two stacks of tabs.
enum class DockGroup { Plots, Controls };

/// The two sets of panels, for the two kinds of work.
enum class Arrangement { Restore, Analyse };

/// The panels beside the spectrogram. Within a group, tabs stand in the order in which they were
/// added.
class Docks {
public:
    explicit Docks(QMainWindow& window);

    /// Takes ownership of `content`. The stored layout knows the dock by its `id`. It shows
    /// in one arrangement, or with none given in both.
    QDockWidget* add(DockGroup group, const QString& id, const QString& title, QWidget* content,
                     std::optional<Arrangement> only = {});

    const QList<QDockWidget*>& all() const { return m_all; }
    QList<QDockWidget*> in(DockGroup group) const { return m_groups.value(group); }
    bool belongs(const QDockWidget* dock, Arrangement arrangement) const;
    /// The first of each group that belongs to the arrangement.
    QList<QDockWidget*> firsts(Arrangement arrangement) const;
    /// After a layout of an earlier release is restored: each panel that it does not know joins the
    /// one before it in its group, and shows if it belongs to the arrangement.
    void placeThoseNotIn(const QByteArray& layout, std::optional<Arrangement> arrangement) const;

private:
    QMainWindow& m_window;
    QList<QDockWidget*> m_all;
    QMap<DockGroup, QList<QDockWidget*>> m_groups;
    QMap<const QDockWidget*, Arrangement> m_only;
};

} // namespace recitar
