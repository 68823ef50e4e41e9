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
class SoundChoice;
class Sounds;
class Timeline;

/// Writes a file on another thread, and returns what the user should be told.
using ExportWork = std::function<Notes(const Progress&)>;

/// Writes audio, stems and tracks. Every export goes through here, so that the window
/// knows of all that have not finished.
class Exports : public QObject {
public:
    Exports(QWidget& window, Document& document, Sounds& sounds, Timeline& timeline, JobBoard& jobs,
            Actions& actions, Messages& messages, Dialogs& dialogs, SoundChoice& soundChoice);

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

private:
    /// The sound that Export writes.
    QString result() const;
    void nameResult();
    void whenUpToDate(std::function<void()> start);
    void runWaiting();
    std::filesystem::path askAudioPath(const QString& title, const QString& ending);
    void listSounds(QMenu& menu);
    /// Asks what to write of the result, and how.
    void exportResult();
    /// All of the sound, or its cut, if `selection` is empty.
    void exportPart(const QString& id, Interval selection);
    void exportTakesOfSide(const QString& what, std::vector<Take> takes, TakeContents contents);
    void exportRegions();
    void exportStems();
    /// Checks files that no file dialog has asked about, and returns whether they may be written.
    bool mayWrite(const std::vector<std::filesystem::path>& paths) const;
    void exportTrack();

    QWidget& m_window;
    Document& m_document;
    Sounds& m_sounds;
    Timeline& m_timeline;
    JobBoard& m_jobs;
    Messages& m_messages;
    Dialogs& m_dialogs;
    SoundChoice& m_soundChoice;
    QAction* m_export = nullptr;
    std::vector<std::function<void()>> m_waiting;
    std::vector<std::unique_ptr<Job>> m_writers;
};

} // namespace recitar
