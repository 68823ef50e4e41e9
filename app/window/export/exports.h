#pragma once

#include "analysis/pipeline/export/takes.h"
#include "app/document/job.h"
#include "widgets/plot/plot_map.h"

#include <filesystem>

class QAction;
class QMenu;
class QWidget;

namespace recitar {

class Actions;
class Dialogs;
class Document;
class Messages;
class OpenAlbum;
struct Album;
struct AlbumPlan;
class SoundChoice;
class Sounds;
class Timeline;

/// Writes a file on another thread, and returns what the user should be told.
using ExportWork = std::function<Notes(const Progress&)>;

/// Writes audio, stems and tracks. Every export goes through here, so that the window
/// knows of all that have not finished.
class Exports : public QObject {
public:
    Exports(QWidget& window, Document& document, OpenAlbum& album, Sounds& sounds,
            Timeline& timeline, JobBoard& jobs, Actions& actions, Messages& messages,
            Dialogs& dialogs, SoundChoice& soundChoice);

    /// Asks for a file, and writes all of the sound of this id to it. Throws Error if that file
    /// will not do.
    void exportSound(const QString& id);
    /// Calls `prepare` once the track and the restoration have caught up with the last change, and
    /// runs the work that it gives as the export of `what`.
    void exportWhenUpToDate(const QString& what, const std::function<ExportWork()>& prepare);
    /// Runs the work at once, as the export of `what`.
    void write(const QString& what, const ExportWork& work);
    /// Asks about any export that has not finished, and returns whether the window may close.
    bool mayClose() const;
    QAction& albumAction() const { return *m_exportAlbum; }

private:
    struct AlbumProgress;

    /// The sound that Export writes.
    QString result() const;
    void nameResult();
    void whenUpToDate(std::function<void()> start);
    void runWaiting();
    void warnOfExport(Notes notes);
    Job& newWriter();
    void listSounds(QMenu& menu);
    /// Asks what to write of the restored or the transformed sound, and how.
    void askAndExport(const QString& id, bool ofAlbum);
    void keepChoices(const Album& chosen);
    void exportTakesOfSide(const QString& what, const std::vector<Take>& takes,
                           const TakeContents& contents);
    void exportAlbum(const Album& album, const AlbumPlan& plan, bool withStems);
    void albumExported(AlbumProgress& ended, const std::filesystem::path& folder);
    void exportTrack();

    QWidget& m_window;
    Document& m_document;
    OpenAlbum& m_album;
    Sounds& m_sounds;
    Timeline& m_timeline;
    JobBoard& m_jobs;
    Messages& m_messages;
    Dialogs& m_dialogs;
    SoundChoice& m_soundChoice;
    QAction* m_export = nullptr;
    QAction* m_exportAlbum = nullptr;
    std::vector<std::function<void()>> m_waiting;
    std::vector<std::unique_ptr<Job>> m_writers;
};

} // namespace recitar
