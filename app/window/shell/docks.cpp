#include "app/window/shell/docks.h"

#include <QDockWidget>
#include <QMainWindow>
#include <QStringEncoder>

#include <algorithm>

namespace recitar {

Docks::Docks(QMainWindow& window) : m_window(window)
{
    window.setTabPosition(Qt::AllDockWidgetAreas, QTabWidget::North);
}

QDockWidget* Docks::add(DockGroup group, const QString& id, const QString& title, QWidget* content,
                        std::optional<Arrangement> only)
{
    auto* dock = new QDockWidget(title, &m_window);
    dock->setObjectName(id + "-dock");
    dock->setWidget(content);
    QList<QDockWidget*>& tabs = m_groups[group];
    if (tabs.isEmpty()) {
        m_window.addDockWidget(Qt::RightDockWidgetArea, dock);
    } else {
        m_window.tabifyDockWidget(tabs.last(), dock);
    }
    tabs.append(dock);
    m_all.append(dock);
    if (only) {
        m_only[dock] = *only;
    }
    return dock;
}

bool Docks::belongs(const QDockWidget* dock, Arrangement arrangement) const
{
    return m_only.value(dock, arrangement) == arrangement;
}

QList<QDockWidget*> Docks::firsts(Arrangement arrangement) const
{
    QList<QDockWidget*> found;
    for (const QList<QDockWidget*>& tabs : m_groups) {
        const auto first = std::ranges::find_if(
            tabs, [&](const QDockWidget* dock) { return belongs(dock, arrangement); });
        if (first != tabs.end()) {
            found.append(*first);
        }
    }
    return found;
}

void Docks::placeThoseNotIn(const QByteArray& layout, std::optional<Arrangement> arrangement) const
{
    for (const QList<QDockWidget*>& tabs : m_groups) {
        for (qsizetype i = 1; i < tabs.size(); ++i) {
            const QByteArray name = QStringEncoder(QStringEncoder::Utf16BE)(tabs[i]->objectName());
            if (!layout.contains(name)) {
                m_window.tabifyDockWidget(tabs[i - 1], tabs[i]);
                tabs[i]->setVisible(arrangement ? belongs(tabs[i], *arrangement)
                                                : !tabs[i - 1]->isHidden());
            }
        }
    }
}

} // namespace recitar
