#pragma once

#include "app/document/job.h"

#include <QTimer>

namespace recitar {

class Dialogs;
class Document;
class Files;
class OpenAlbum;
class Saving;

/// Keeps a copy of the work for as long as the document has unsaved changes.
class Recovery : public QObject {
public:
    Recovery(Document& document, OpenAlbum& album, JobBoard& jobs, Dialogs& dialogs, Saving& saving,
             Files& files);
    ~Recovery() override;

    /// Whether the user has closed the window, and so has saved the work or let it go.
    void setClosed(bool closed);
    /// Asks about work that a run which did not end properly left behind. Returns whether some of
    /// it is being opened.
    bool offer();

private:
    class Copy;

    void recover(const std::shared_ptr<Copy>& copy);
    void update();
    void write();
    void drop();

    Document& m_document;
    OpenAlbum& m_album;
    Dialogs& m_dialogs;
    Saving& m_saving;
    Files& m_files;
    std::shared_ptr<Copy> m_copy;
    bool m_closed = false;
    QTimer m_timer;
    Job m_job;
};

} // namespace recitar
