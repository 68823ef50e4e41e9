#pragma once

#include "analysis/base/key.h"
#include "analysis/base/setting.h"
#include "app/document/job.h"

#include <QElapsedTimer>

namespace recitar {

class Document;
class EqualiserView;
class Messages;

/// Ties the equaliser's view to its settings, and keeps the side's average spectrum under it.
class Equalising : public QObject {
public:
    Equalising(Document& document, JobBoard& jobs, Messages& messages);

    /// A panel takes it.
    EqualiserView& view() const { return *m_view; }
    /// It measures only while its panel is in front.
    void setInView(bool inView)
    {
        m_inView = inView;
        measure();
    }

private:
    void measure();
    void showBands();
    void drag(std::size_t place, double hz, double db, bool continued);
    void turn(std::size_t place, double notches);
    void change(std::size_t place, const Settings& settings, bool continued);

    Document& m_document;
    Messages& m_messages;
    EqualiserView* m_view;
    Job m_job;
    ResultKey m_measured = 0;
    bool m_inView = false;
    int m_revision = -1; ///< The document's, after the last change that was made here.
    QElapsedTimer m_sinceTurn;
};

} // namespace recitar
