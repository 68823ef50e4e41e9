#pragma once

#include <QTimer>

class QLabel;
class QProgressBar;
class QStatusBar;
class QToolButton;

namespace recitar {

class MessageBar;
class Document;
class JobBoard;
class Messages;

/// The status bar: notices or else what the tool does, and work in progress.
class Status : public QObject {
public:
    Status(QStatusBar& statusBar, Document& document, JobBoard& jobs, Messages& messages,
           MessageBar& notices);

private:
    void showProgress();

    Document& m_document;
    JobBoard& m_jobs;
    Messages& m_messages;
    QLabel* m_hint;
    QProgressBar* m_progress;
    QToolButton* m_cancel;
    QTimer m_timer;
};

} // namespace recitar
