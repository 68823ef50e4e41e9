#include "app/window/files/saving.h"

#include "analysis/io/output_file.h"
#include "analysis/pipeline/project/saved_side.h"
#include "app/document/document.h"
#include "app/document/open_album.h"
#include "app/window/files/dialogs.h"
#include "app/window/files/paths.h"
#include "app/window/shell/actions.h"
#include "app/window/shell/messages.h"
#include "app/window/view/saved_view.h"

#include <QEventLoop>
#include <QMainWindow>
#include <QSettings>
#include <QUndoStack>

namespace fs = std::filesystem;

namespace recitar {

KnownFile KnownFile::onDisk(const fs::path& path, const Progress& progress)
{
    std::error_code error;
    return {fs::absolute(path),
            fs::is_regular_file(path, error) ? hashOfFile(path, progress.quiet()) : ""};
}

QStringList recentFiles()
{
    return QSettings().value("recent").toStringList();
}

void addRecentFile(const fs::path& path)
{
    QStringList names = recentFiles();
    names.prepend(fromPath(fs::absolute(path).lexically_normal()));
    names.removeDuplicates();
    QSettings().setValue("recent", names.mid(0, 10));
}

Saving::Saving(QMainWindow& window, Document& document, OpenAlbum& album, JobBoard& jobs,
               Actions& actions, Messages& messages, Dialogs& dialogs, SavedView& view)
    : m_window(window), m_document(document), m_album(album), m_jobs(jobs), m_messages(messages),
      m_dialogs(dialogs), m_view(view), m_job(jobs, tr("Saving"))
{
    m_save = actions.add({Place::FileSave, "save", tr("&Save"),
                          tr("Save your work as a project, or all the sides as an album"), "Ctrl+S",
                          "save"},
                         [this] { save(); });
    actions.add({Place::FileSave, "save-as", tr("Save &as…"),
                 tr("Save your work under another name"), "Ctrl+Shift+S"},
                [this] { saveAs(); });
    connect(&document.undoStack(), &QUndoStack::cleanChanged, this, &Saving::showTitle);
    connect(&album, &OpenAlbum::changed, this, [this] {
        // A project that has gained sides needs another file.
        m_album.isOpen() == isAlbumPath(m_file.path) || m_file.path.empty() ? showTitle()
                                                                            : setFile({});
    });
}

void Saving::setFile(const KnownFile& file)
{
    m_file = file;
    m_dialogs.setProject(file.path);
    showTitle();
    emit fileChanged();
}

QString Saving::name() const
{
    if (m_album.isOpen() && m_file.path.empty()) {
        return tr("the new album");
    }
    return fromPath((m_file.path.empty() ? m_document.side().audioPath : m_file.path).filename());
}

void Saving::save()
{
    wait();
    m_file.path.empty() ? saveAs() : write(m_file);
}

void Saving::saveAs()
{
    wait();
    const fs::path path =
        m_album.isOpen()
            ? m_dialogs.askSave("project", tr("Save the album"), {tr("Recitar album (*.album)")})
                  .path
            : m_dialogs.askSave("project", tr("Save the project"), projectFilters()).path;
    if (!path.empty()) {
        // Whoever agrees to replace their own project may not know that it has changed.
        write({path, !m_file.path.empty() && sameFile(path, m_file.path) ? m_file.hash : ""});
    }
}

std::function<void(const fs::path&)> Saving::writer() const
{
    return
        [album = m_album.value(m_view.current()), whole = m_album.isOpen()](const fs::path& path) {
            whole ? writeAlbum(path, album) : writeSide(path, album.sides.front());
        };
}

/// Unless the file has a hash, and what is on the disk has another.
void Saving::write(const KnownFile& file)
{
    m_job.start(
        [file, write = writer()](const Progress& progress) {
            if (const KnownFile found =
                    file.hash.empty() ? file : KnownFile::onDisk(file.path, progress);
                !found.hash.empty() && found.hash != file.hash) {
                return std::pair(found, false);
            }
            write(file.path);
            // Once it is written, Cancel comes too late.
            return std::pair(KnownFile::onDisk(file.path, {}), true);
        },
        [this, revision = m_album.revision()](const std::pair<KnownFile, bool>& outcome) {
            if (!outcome.second) {
                m_messages.attempt([&] { askAboutConflict(outcome.first); });
                return;
            }
            m_album.saved(revision);
            addRecentFile(outcome.first.path);
            setFile(outcome.first);
            m_messages.hint(tr("Saved %1").arg(name()));
        });
}

void Saving::askAboutConflict(const KnownFile& found)
{
    const qsizetype answer = m_dialogs.ask(
        tr("%1 has changed on disk since this window opened or saved it.").arg(name()),
        tr("Another window or program has saved it. If you replace it, those changes are lost. "
           "Under another name, both versions are kept."),
        {tr("Save &as…"), tr("&Replace"), tr("Cancel")});
    if (answer == 0) {
        saveAs();
    } else if (answer == 1) {
        write(found);
    }
}

bool Saving::mayDiscard()
{
    wait();
    if (!m_album.isModified()) {
        return true;
    }
    const qsizetype answer =
        m_dialogs.ask(tr("Save your work on %1?").arg(name()),
                      m_file.path.empty()
                          ? tr("Corrections, markers and settings are lost unless they are saved.")
                          : tr("What you have changed since it was last saved is otherwise lost."),
                      {tr("&Save"), tr("&Discard"), tr("Cancel")});
    if (answer != 0) {
        return answer == 1;
    }
    m_messages.attempt([this] { save(); });
    wait();
    return !m_album.isModified();
}

void Saving::wait()
{
    QEventLoop loop;
    connect(&m_jobs, &JobBoard::changed, &loop, &QEventLoop::quit);
    while (m_job.running()) {
        loop.exec(QEventLoop::ExcludeUserInputEvents);
    }
}

void Saving::showTitle()
{
    if (m_document.isOpen()) {
        m_window.setWindowTitle((m_album.isOpen() && m_file.path.empty() ? tr("New album") : name())
                                    .replace("[*]", "[*][*]") +
                                " [*]");
        m_window.setWindowModified(m_album.isModified());
    }
}

} // namespace recitar
