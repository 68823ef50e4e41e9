#pragma once

#include "analysis/envelope/formants/span_measures.h"
#include "app/document/job.h"
#include "widgets/plot/plot_map.h"

class QAction;
class QLabel;
class QVBoxLayout;

namespace recitar {

class Actions;
class Document;
class EnvelopePlots;
class Messages;
class SettingsForms;
class ShownSubject;
class Timeline;

/// The measures of the voice in the selection: shown, and copied.
class PitchMeasures : public QObject {
public:
    PitchMeasures(Document& document, Timeline& timeline, JobBoard& jobs, Actions& actions,
                  Messages& messages, SettingsForms& forms, ShownSubject& shownSubject,
                  EnvelopePlots& plots);

    void addControls(QVBoxLayout& column);
    /// While its controls are in view, it follows the selection, and the spectrum has the mean of
    /// that.
    void setInView(bool inView);

private:
    /// `copies` the measures when they arrive.
    void request(bool copies = false);
    void show(const SpanMeasures& all);
    void copy() const;

    Document& m_document;
    Timeline& m_timeline;
    Messages& m_messages;
    SettingsForms& m_forms;
    ShownSubject& m_shownSubject;
    EnvelopePlots& m_plots;
    bool m_inView = false;
    QAction* m_copy = nullptr;
    QLabel* m_text = nullptr;
    Interval m_span; ///< That which was measured.
    SpanMeasures m_measures;
    Job m_job;
};

} // namespace recitar
