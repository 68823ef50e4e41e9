#include "app/window/files/recovery.h"

#include "analysis/pipeline/project/saved_side.h"
#include "app/document/document.h"
#include "app/document/open_album.h"
#include "app/window/files/dialogs.h"
#include "app/window/files/files.h"
#include "app/window/files/paths.h"
#include "app/window/files/saving.h"

#include <QDateTime>
#include <QDir>
#include <QLocale>
#include <QLockFile>
#include <QSettings>
#include <QUndoStack>
#include <QUuid>

#include <mutex>

namespace recitar {
namespace {

constexpr int saveDelayMs = 1500;

QDir recoveryFolder()
{
    return {dataFolder() + "/recovery"};
}

} // namespace

/// A copy of unsaved work: a project, a note on where it belongs, and a lock that tells other runs
/// whether its owner is alive.
class Recovery::Copy {
public:
    /// `name` has the extension of a project or of an album.
    explicit Copy(const QString& name)
        : m_file(recoveryFolder().filePath(name)), m_stem(m_file.section('.', 0, -2)),
          m_lock(m_stem + ".lock")
    {
        m_lock.setStaleLockTime(0);
    }

    std::filesystem::path projectPath() const { return toPath(m_file); }
    QSettings note() const { return QSettings(m_stem + ".ini", QSettings::IniFormat); }
    bool claim() { return m_lock.isLocked() || m_lock.tryLock(); }

    /// From any thread.
    void write(const std::function<void(const std::filesystem::path&)>& writer,
               const std::filesystem::path& audio, const KnownFile& savesAs)
    {
        const std::scoped_lock lock(m_mutex);
        if (m_dropped) {
            return;
        }
        recoveryFolder().mkpath(".");
        claim();
        QSettings facts = note();
        facts.setValue("audio", fromPath(audio));
        facts.setValue("project", fromPath(savesAs.path));
        facts.setValue("project-hash", QString::fromStdString(savesAs.hash));
        facts.remove("settled");
        facts.sync();
        writer(projectPath());
    }

    KnownFile savesAs() const
    {
        const std::filesystem::path path = toPath(note().value("project").toString());
        // The first release noted no hash. One that nothing matches makes Save ask.
        std::error_code error;
        const bool savedSince = std::filesystem::last_write_time(path, error) >
                                std::filesystem::last_write_time(projectPath(), error);
        return {path,
                note().value("project-hash", savedSince ? "unknown" : "").toString().toStdString()};
    }

    /// The project, or else the recording.
    QString subject() const
    {
        const QString project = note().value("project").toString();
        return project.isEmpty() ? note().value("audio").toString() : project;
    }

    /// For good: a write that comes late does not bring it back.
    void drop()
    {
        const std::scoped_lock lock(m_mutex);
        m_dropped = true;
        QFile::remove(m_file);
        QFile::remove(m_stem + ".ini");
        m_lock.unlock();
    }

private:
    QString m_file;
    QString m_stem;
    QLockFile m_lock;
    std::mutex m_mutex;
    bool m_dropped = false;
};

Recovery::Recovery(Document& document, OpenAlbum& album, JobBoard& jobs, Dialogs& dialogs,
                   Saving& saving, Files& files)
    : m_document(document), m_album(album), m_dialogs(dialogs), m_saving(saving), m_files(files),
      m_job(jobs)
{
    m_timer.setSingleShot(true);
    m_timer.setInterval(saveDelayMs);
    connect(&m_timer, &QTimer::timeout, this, &Recovery::write);
    connect(&document, &Document::opened, this, [this] {
        if (!m_album.isModified()) {
            drop();
        }
    });
    connect(&album, &OpenAlbum::changed, this, &Recovery::update);
    connect(&document.undoStack(), &QUndoStack::cleanChanged, this, &Recovery::update);
    // Queued, because the stack has not yet counted a step while the document announces it.
    connect(&document, &Document::changed, this, &Recovery::update, Qt::QueuedConnection);
}

Recovery::~Recovery()
{
    // A window that goes without having been closed leaves its copy behind.
    if (m_closed) {
        drop();
    }
}

void Recovery::setClosed(bool closed)
{
    m_closed = closed;
}

bool Recovery::offer()
{
    for (const QFileInfo& file :
         recoveryFolder().entryInfoList({"*.recitar", "*.album"}, QDir::Files, QDir::Time)) {
        const auto copy = std::make_shared<Copy>(file.fileName());
        if (!copy->claim()) {
            continue;
        }
        const qsizetype answer =
            m_dialogs.ask(tr("Recitar ended before your work was saved. Take it up again?"),
                          tr("%1\nLast changed %2")
                              .arg(copy->subject(),
                                   QLocale().toString(file.lastModified(), QLocale::ShortFormat)),
                          {tr("&Recover"), tr("&Discard"), tr("&Later")});
        if (answer == 0) {
            recover(copy);
            return true;
        }
        if (answer == 1) {
            copy->drop();
        }
    }
    return false;
}

void Recovery::recover(const std::shared_ptr<Copy>& copy)
{
    m_files.recover(copy->projectPath(), copy->savesAs(), [this, copy] {
        m_copy = copy;
        // Before project format 3, only the note said that the track still waited.
        if (!copy->note().value("settled", true).toBool()) {
            m_document.analyseAgain();
        }
    });
}

void Recovery::update()
{
    if (!m_album.isModified()) {
        drop();
    } else if (!m_timer.isActive()) {
        m_timer.start();
    }
}

void Recovery::write()
{
    if (!m_copy || isAlbumPath(m_copy->projectPath()) != m_album.isOpen()) {
        drop();
        m_copy = std::make_shared<Copy>(QUuid::createUuid().toString(QUuid::Id128) +
                                        (m_album.isOpen() ? ".album" : ".recitar"));
    }
    m_job.follow(
        [copy = m_copy, writer = m_saving.writer(), audio = m_document.side().audioPath,
         savesAs = m_saving.file()](const Progress&) {
            copy->write(writer, audio, savesAs);
            return true;
        },
        [](bool) {});
}

void Recovery::drop()
{
    m_timer.stop();
    if (const auto copy = std::exchange(m_copy, nullptr)) {
        copy->drop();
    }
}

} // namespace recitar
