#pragma once

#include "analysis/base/key.h"
#include "app/document/job.h"

class QLabel;

namespace recitar {

class Document;

/// The line of the Restore panel that says how much hiss really comes off the accompaniment.
class HissReport : public QObject {
public:
    HissReport(Document& document, JobBoard& jobs);

    /// For the panel that takes ownership of it.
    QLabel* label() const { return m_label; }

private:
    void measure();

    Document& m_document;
    QLabel* m_label;
    Settings m_measuredWith;
    ResultKey m_repaired = 0; ///< That of the recording which was measured; 0 for none.
    Job m_job;
};

} // namespace recitar
