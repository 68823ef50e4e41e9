#include "app/window/files/files.h"

#include "analysis/io/output_file.h"
#include "analysis/pipeline/export/exporter.h"
#include "analysis/restore/example.h"
#include "app/document/document.h"
#include "app/window/files/dialogs.h"
#include "app/window/files/paths.h"
#include "app/window/shell/actions.h"
#include "app/window/shell/messages.h"
#include "app/window/view/saved_view.h"
#include "widgets/style/units.h"

#include <QMainWindow>
#include <QMenu>
#include <QToolBar>
#include <QUndoStack>

namespace fs = std::filesystem;

namespace recitar {
namespace {

/// The example is a file like any other, so that a project can refer to it.
fs::path examplePath()
{
    return toPath(dataFolder()) / "Synthetic example.wav";
}

} // namespace

Files::Files(QMainWindow& window, Document& document, JobBoard& jobs, Actions& actions,
             Messages& messages, Dialogs& dialogs, SavedView& view, Saving& saving)
    : m_document(document), m_messages(messages), m_dialogs(dialogs), m_view(view),
      m_saving(saving), m_openJob(jobs, tr("Opening"))
{
    m_open = actions.add({Place::FileOpen, "open", tr("&Open…"),
                          tr("Open a recording or a project"), "Ctrl+O", "open", Needs::Nothing},
                         [this] {
                             if (const fs::path path = m_dialogs.askOpen("open", tr("Open"),
                                                                         audioAndProjectFilters());
                                 !path.empty()) {
                                 open(path);
                             }
                         });
    QMenu* recent = actions.addSubmenu(Place::FileOpen, tr("Open &recent"));
    recent->setObjectName("recent");
    connect(recent, &QMenu::aboutToShow, this, [this, recent] {
        recent->clear();
        for (const QString& name : recentFiles()) {
            recent->addAction(withoutMnemonics(name), this, [this, name] { open(toPath(name)); });
        }
        if (recent->isEmpty()) {
            recent->addAction(tr("Nothing yet"))->setEnabled(false);
        }
    });
    m_example = actions.add({Place::FileOpen, "open-example", tr("Open the e&xample"),
                             tr("Try Recitar on a synthetic record"), "", "", Needs::Nothing},
                            [this] { openExample(); });
    actions.add(
        {Place::FileQuit, "quit", tr("&Quit"), tr("Close Recitar"), "Ctrl+Q", "", Needs::Nothing},
        [&window] { window.close(); });
    addButton(actions.toolBar(), m_open);
    addButton(actions.toolBar(), &saving.action());
    actions.toolBar().addSeparator();
}

void Files::open(const fs::path& path)
{
    m_asked = path;
    if (isProjectPath(path)) {
        openProject(path, [this](const KnownFile& file) {
            m_saving.setFile(file);
            addRecentFile(file.path);
        });
    } else {
        readAudioOf({{path}}, [this, path] {
            addRecentFile(path);
            const fs::path project = fs::path(path).replace_extension(projectExtension);
            if (std::error_code ignored; fs::exists(project, ignored)) {
                m_messages.tell(tr("This is the recording without corrections. To go on with saved "
                                   "work, open %1, which lies beside it.")
                                    .arg(fromPath(project.filename())));
            }
        });
    }
}

void Files::recover(const fs::path& path, const KnownFile& savesAs,
                    const std::function<void()>& opened)
{
    openProject(path, [this, savesAs, opened](const KnownFile&) {
        m_saving.setFile(savesAs);
        m_document.undoStack().resetClean();
        opened();
    });
}

void Files::openExample()
{
    m_openJob.start(
        [path = examplePath()](const Progress& progress) {
            std::error_code ignored; // Writing the file names the cause.
            fs::create_directories(path.parent_path(), ignored);
            const auto record = std::make_shared<const Audio>(synthesiseExample().record);
            return exportSounds({{path, {lazyAudioOf(record), "synthetic example"}}}, {}, {},
                                progress);
        },
        [this](const std::vector<std::string>&) {
            readAudioOf({{examplePath()}}, [this] {
                m_messages.tell(
                    tr("This example is synthetic: Recitar made the singer, the piano and "
                       "the noise. Press Space to play, and O or R to hear the original "
                       "or the restoration."));
            });
        });
}

void Files::openProject(const fs::path& path, const std::function<void(const KnownFile&)>& arrived)
{
    m_openJob.start(
        [path](const Progress& progress) {
            // The hash comes first, so that a save between the two reads counts as a change.
            const KnownFile file = KnownFile::onDisk(path, progress);
            return std::pair(file, readSide(path));
        },
        [this, arrived](const std::pair<KnownFile, SavedSide>& read) {
            findAudio(read.second, [arrived, file = read.first] { arrived(file); });
        });
}

void Files::findAudio(const SavedSide& project, const Arrival& arrived)
{
    // A project that now refers to other audio has something to save.
    const Arrival arrivedChanged = [this, arrived] {
        arrived();
        m_document.undoStack().resetClean();
    };
    const auto answer = [this, project, arrived, arrivedChanged](AudioState state) {
        if (state == AudioState::Same) {
            readAudioOf(project, arrived);
            return;
        }
        const bool missing = state == AudioState::Missing;
        const QStringList answers =
            missing ? QStringList{tr("&Locate…"), tr("Cancel")}
                    : QStringList{tr("&Locate…"), tr("&Use it anyway"), tr("Cancel")};
        const qsizetype chosen = m_dialogs.ask(
            missing ? tr("The project's audio is missing.")
                    : tr("This audio differs from what the project was saved with, so the "
                         "corrections may not fit it."),
            fromPath(project.side.audioPath), answers);
        if (chosen == 0) {
            SavedSide moved = project;
            moved.side.audioPath =
                m_dialogs.askOpen("open", tr("Locate the audio"), audioFilters());
            if (!moved.side.audioPath.empty()) {
                findAudio(moved, arrivedChanged);
            }
        } else if (chosen < answers.size() - 1) {
            readAudioOf(project, arrivedChanged);
        }
    };
    m_openJob.start(
        [project](const Progress& progress) { return checkAudio(project.side, progress); }, answer);
}

void Files::readAudioOf(const SavedSide& project, const Arrival& arrived)
{
    m_openJob.start(
        [project](const Progress& progress) {
            Reading reading = Reading::of(project.side.audioPath, project.side.settings, progress);
            const Audio& audio = *reading.transfer->audio;
            SavedSide fitted = project;
            fitted.warnIfTrackOutlasts(audio.seconds());
            fitted.side = fitted.side.fitted(audio);
            return std::pair(std::move(reading), std::move(fitted));
        },
        [this, arrived](const auto& read) {
            const auto& [reading, fitted] = read;
            const fs::path asked = std::exchange(m_asked, {});
            const std::string hash = m_saving.file().hash;
            // Asked only now, so that a file that cannot be read costs nothing.
            if (!m_saving.mayDiscard()) {
                return;
            }
            // The answer may have saved over the very project that was read.
            if (m_saving.file().hash != hash && !asked.empty() &&
                sameFile(asked, m_saving.file().path)) {
                open(asked);
                return;
            }
            m_document.open(reading, fitted.side);
            if (fitted.view) {
                m_view.show(*fitted.view);
            }
            m_messages.warn(fitted.warnings);
            m_messages.warn(m_document.info().warnings);
            arrived();
            offerToTurnOn(fitted.newerSettings);
        });
}

void Files::offerToTurnOn(const std::vector<Setting>& newer)
{
    if (newer.empty()) {
        return;
    }
    QStringList labels;
    for (const Setting& setting : newer) {
        labels.append(tr("“%1”").arg(toQString(setting.label)));
    }
    m_messages.offer(tr("This project sounds as it did when it was saved, so it does without the "
                        "newer steps %1. Turning them on keeps your corrections.")
                         .arg(labels.join(", ")),
                     tr("Turn them on"), [this, newer] {
                         Settings settings = m_document.settings();
                         for (const Setting& setting : newer) {
                             settings.set(setting, setting.initial);
                         }
                         m_document.changeSettings(tr("Turn on the newer steps"), settings);
                     });
}

} // namespace recitar
