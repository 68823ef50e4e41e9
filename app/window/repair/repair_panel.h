#pragma once

#include "analysis/track/wow.h"
#include "app/document/job.h"

#include <optional>

class QLabel;
class QToolButton;
class QTreeWidget;

namespace recitar {

class Document;
class Repairs;
class Timeline;
class TracePlot;

/// The part of the Restore panel that says what damage was found, offers to steady the speed and to
/// cut out repeats, and lists the repairs by hand.
class RepairPanel : public QObject {
public:
    RepairPanel(Document& document, Timeline& timeline, JobBoard& jobs, Repairs& repairs);

    /// For the panel that takes ownership of it.
    QWidget* widget() const { return m_page; }
    /// It shows while there is wow, flutter or drift. Put it in a layout.
    QWidget* speedPlot() const;

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void measureWow();
    void showFindings();
    void showRepairs();
    void removeChosen();

    Document& m_document;
    QWidget* m_page;
    QLabel* m_found;
    QToolButton* m_steady;
    TracePlot* m_speed;
    QToolButton* m_unlock;
    QTreeWidget* m_list;
    QToolButton* m_remove;
    std::optional<Wow> m_wow; ///< Of the file; nothing until it is measured.
    Job m_job;
};

} // namespace recitar
