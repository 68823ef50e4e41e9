#pragma once

#include "app/document/job.h"

class QMainWindow;

namespace recitar {

class Document;
class Files;
class Messages;
class Saving;

/// When the user comes back to the window, says so if its project was saved from elsewhere, and
/// has the document look at the files that its settings name.
class DiskWatch : public QObject {
public:
    DiskWatch(QMainWindow& window, Document& document, JobBoard& jobs, Messages& messages,
              Saving& saving, Files& files);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void look();

    Document& m_document;
    Messages& m_messages;
    Saving& m_saving;
    Files& m_files;
    std::string m_toldOf; ///< The hash that the user has been told of.
    QString m_notice;
    Job m_job;
};

} // namespace recitar
