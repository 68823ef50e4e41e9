#pragma once

#include "app/document/job.h"

#include <filesystem>

class QAction;
class QMainWindow;

namespace recitar {

class Actions;
class Dialogs;
class Document;
class Messages;
class OpenAlbum;
class SavedView;

/// A project file as it was when it was last read or written here.
struct KnownFile {
    std::filesystem::path path; ///< Empty until the document is saved.
    std::string hash;

    /// Reads the file, so it is work for a job. A file that is gone has an empty hash.
    static KnownFile onDisk(const std::filesystem::path& path, const Progress& progress);
};

/// The file of the open project or album: saves it, and overwrites nothing that others have saved
/// there without asking.
class Saving : public QObject {
    Q_OBJECT

public:
    Saving(QMainWindow& window, Document& document, OpenAlbum& album, JobBoard& jobs,
           Actions& actions, Messages& messages, Dialogs& dialogs, SavedView& view);

    const KnownFile& file() const { return m_file; }
    void setFile(const KnownFile& file);
    bool busy() const { return m_job.running(); }
    /// Asks about any unsaved work, and returns whether the document may go.
    bool mayDiscard();
    /// What writes the work as it is now to a file, from any thread.
    std::function<void(const std::filesystem::path&)> writer() const;
    QAction& action() const { return *m_save; }

signals:
    /// It was saved, or another took its place.
    void fileChanged();

private:
    QString name() const;
    void save();
    void saveAs();
    void write(const KnownFile& file);
    void askAboutConflict(const KnownFile& found);
    void wait();
    void showTitle();

    QMainWindow& m_window;
    Document& m_document;
    OpenAlbum& m_album;
    JobBoard& m_jobs;
    Messages& m_messages;
    Dialogs& m_dialogs;
    SavedView& m_view;
    QAction* m_save = nullptr;
    KnownFile m_file;
    Job m_job;
};

/// The files that were opened or saved last, the latest first.
QStringList recentFiles();
void addRecentFile(const std::filesystem::path& path);

} // namespace recitar
