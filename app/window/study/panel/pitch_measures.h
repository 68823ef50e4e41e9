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
class Messages;
class SettingsForms;
class ShownSubject;
class Timeline;

/// The measures of the voice in the selection: shown, and copied.
class PitchMeasures : public QObject {
public:
    PitchMeasures(Document& document, Timeline& timeline, JobBoard& jobs, Actions& actions,
                  Messages& messages, SettingsForms& forms, ShownSubject& shownSubject);

    void addControls(QVBoxLayout& column);

private:
    void request();
    void show(const SpanMeasures& all);
    void copy() const;

    Document& m_document;
    Timeline& m_timeline;
    Messages& m_messages;
    SettingsForms& m_forms;
    ShownSubject& m_shownSubject;
    QAction* m_copy = nullptr;
    QLabel* m_text = nullptr;
    Interval m_span; ///< That which was measured.
    SpanMeasures m_measures;
    Job m_job;
};

} // namespace recitar
