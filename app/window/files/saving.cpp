#include "app/window/files/saving.h"

#include "analysis/io/output_file.h"
#include "analysis/pipeline/project/saved_side.h"
#include "app/document/document.h"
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

Saving::Saving(QMainWindow& window, Document& document, JobBoard& jobs, Actions& actions,
               Messages& messages, Dialogs& dialogs, SavedView& view)
    : m_window(window), m_document(document), m_jobs(jobs), m_messages(messages),
      m_dialogs(dialogs), m_view(view), m_job(jobs, tr("Saving"))
{
    m_save = actions.add({Place::FileSave, "save", tr("&Save project"),
                          tr("Save the track, the settings, the markers and the view as a project"),
                          "Ctrl+S", "save"},
                         [this] { save(); });
    actions.add({Place::FileSave, "save-as", tr("Save project &as…"),
                 tr("Save the project under another name"), "Ctrl+Shift+S"},
                [this] { saveAs(); });
    connect(&document.undoStack(), &QUndoStack::cleanChanged, this, &Saving::showTitle);
    connect(&document, &Document::opened, this, [this] { setFile({}); });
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
        m_dialogs.askSave("project", tr("Save project"), {tr("Recitar project (*.recitar)")}).path;
    if (!path.empty()) {
        // Whoever agrees to replace their own project may not know that it has changed.
        write({path, !m_file.path.empty() && sameFile(path, m_file.path) ? m_file.hash : ""});
    }
}

/// Unless the file has a hash, and what is on the disk has another.
void Saving::write(const KnownFile& file)
{
    m_job.start(
        [file, saved = SavedSide{m_document.side(), m_view.current()}](const Progress& progress) {
            if (const KnownFile found =
                    file.hash.empty() ? file : KnownFile::onDisk(file.path, progress);
                !found.hash.empty() && found.hash != file.hash) {
                return std::pair(found, false);
            }
            writeSide(file.path, saved);
            // Once it is written, Cancel comes too late.
            return std::pair(KnownFile::onDisk(file.path, {}), true);
        },
        [this, revision = m_document.revision()](const std::pair<KnownFile, bool>& outcome) {
            if (!outcome.second) {
                m_messages.attempt([&] { askAboutConflict(outcome.first); });
                return;
            }
            QUndoStack& stack = m_document.undoStack();
            m_document.revision() == revision ? stack.setClean() : stack.resetClean();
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
    if (!m_document.isModified()) {
        return true;
    }
    const qsizetype answer = m_dialogs.ask(
        tr("Save your work on %1?").arg(name()),
        m_file.path.empty()
            ? tr("Corrections, markers and settings are lost unless they are saved as a project.")
            : tr("What you have changed since it was last saved is otherwise lost."),
        {tr("&Save"), tr("&Discard"), tr("Cancel")});
    if (answer != 0) {
        return answer == 1;
    }
    m_messages.attempt([this] { save(); });
    wait();
    return !m_document.isModified();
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
        m_window.setWindowTitle(name().replace("[*]", "[*][*]") + " [*]");
        m_window.setWindowModified(m_document.isModified());
    }
}

} // namespace recitar
