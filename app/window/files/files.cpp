#include "app/window/files/files.h"

#include "analysis/base/error.h"
#include "analysis/io/output_file.h"
#include "analysis/pipeline/all_settings.h"
#include "analysis/pipeline/export/exporter.h"
#include "analysis/restore/example.h"
#include "app/document/document.h"
#include "app/window/files/dialogs.h"
#include "app/window/files/new_recording.h"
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

/// If the side at `place` has found its audio elsewhere, so have the others of that file.
Album withAudioOf(const Side& read, Album album, std::size_t place)
{
    const fs::path was = album.sides.at(place).side.audioPath;
    for (AlbumSide& each : album.sides) {
        each.side.audioPath = each.side.audioPath == was ? read.audioPath : each.side.audioPath;
    }
    return album;
}

/// Without those that belong to the one side.
Settings forAnotherSide(Settings settings)
{
    for (const Setting& setting : allSettings()) {
        if (setting.scope != Setting::Scope::Shared) {
            settings.set(setting, setting.initial);
        }
    }
    return settings;
}

} // namespace

Files::Files(QMainWindow& window, Document& document, OpenAlbum& album, JobBoard& jobs,
             Actions& actions, Messages& messages, Dialogs& dialogs, SavedView& view,
             Saving& saving)
    : m_window(window), m_document(document), m_album(album), m_messages(messages),
      m_dialogs(dialogs), m_view(view), m_saving(saving), m_openJob(jobs, tr("Opening"))
{
    m_open = actions.add(
        {Place::FileOpen, "open", tr("&Open…"), tr("Open a recording, a project or an album"),
         "Ctrl+O", "open", Needs::Nothing},
        [this] {
            if (const fs::path path =
                    m_dialogs.askOpen("open", tr("Open"), audioAndProjectFilters());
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
    m_add = actions.add(
        {Place::AlbumSides, "add-sides", tr("&Add sides…"),
         tr("Make an album of recordings and projects, or add them to this one"), "Ctrl+Shift+O",
         "", Needs::Nothing},
        [this] {
            addSides(m_dialogs.askOpenMany("open", tr("Add sides"), audioAndProjectFilters()));
        });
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
    if (isProjectPath(path) || isAlbumPath(path)) {
        openProject(path, [this](const KnownFile& file) {
            m_saving.setFile(file);
            addRecentFile(file.path);
        });
    } else {
        readAudioOf(alone(
            {{.audioPath = path, .settings = settingsForNewRecording(m_window)}}, [this, path] {
                addRecentFile(path);
                const fs::path project = fs::path(path).replace_extension(projectExtension);
                if (std::error_code ignored; fs::exists(project, ignored)) {
                    m_messages.tell(
                        tr("This is the recording without corrections. To go on with saved "
                           "work, open %1, which lies beside it.")
                            .arg(fromPath(project.filename())));
                }
            }));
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
            readAudioOf(alone({{examplePath()}}, [this] {
                m_messages.tell(
                    tr("This example is synthetic: Recitar made the singer, the piano and "
                       "the noise. Press Space to play, and O or R to hear the original "
                       "or the restoration."));
            }));
        });
}

void Files::openProject(const fs::path& path, const std::function<void(const KnownFile&)>& arrived)
{
    m_openJob.start(
        [path](const Progress& progress) {
            // The hash comes first, so that a save between the two reads counts as a change.
            const KnownFile file = KnownFile::onDisk(path, progress);
            return std::pair(file, isAlbumPath(path) ? readAlbum(path) : Album{{{readSide(path)}}});
        },
        [this, arrived](const std::pair<KnownFile, Album>& read) {
            const Arrival known = [arrived, file = read.first] { arrived(file); };
            isAlbumPath(read.first.path) ? openAlbum(read.second, false, known)
                                         : findAudio(alone(read.second.sides.front(), known));
        });
}

/// Asked only once a file has been read, so that one that cannot be costs nothing.
bool Files::mayReplace()
{
    const fs::path asked = std::exchange(m_asked, {});
    const std::string hash = m_saving.file().hash;
    if (!m_saving.mayDiscard()) {
        return false;
    }
    // The answer may have saved over the very project that was read.
    if (m_saving.file().hash != hash && !asked.empty() && sameFile(asked, m_saving.file().path)) {
        open(asked);
        return false;
    }
    m_album.close();
    m_saving.setFile({});
    return true;
}

Files::Opening Files::alone(SavedSide side, Arrival arrived)
{
    return {std::move(side), [this](const SavedSide&) { return mayReplace(); }, std::move(arrived)};
}

void Files::openAlbum(const Album& album, bool modified, const Arrival& arrived)
{
    const auto admit = [this, album, modified](const SavedSide& read) {
        const bool agreed = mayReplace();
        if (agreed) {
            m_album.open(withAudioOf(read.side, album, 0), 0, modified);
        }
        return agreed;
    };
    findAudio({album.sides.front(), admit, arrived});
}

void Files::addSides(const std::vector<fs::path>& paths)
{
    if (paths.empty()) {
        return;
    }
    const Settings shared = m_document.isOpen() ? forAnotherSide(m_document.settings())
                                                : settingsForNewRecording(m_window);
    m_openJob.start(
        [paths, shared](const Progress& progress) {
            Album more;
            std::vector<std::string> faults;
            for (const fs::path& path : paths) {
                try {
                    more.insert(more.sides.size(), sidesIn(path, shared, progress.quiet()));
                } catch (const Error& error) {
                    faults.emplace_back(error.what());
                }
            }
            return std::pair(more, faults);
        },
        [this](const std::pair<Album, std::vector<std::string>>& read) {
            const auto warn = [this, faults = read.second] { m_messages.warn(faults); };
            if (read.first.sides.empty()) {
                warn();
            } else if (m_document.isOpen()) {
                m_album.change(
                    [&](Album& album) { album.insert(album.sides.size(), read.first.sides); });
                warn();
            } else {
                openAlbum(read.first, true, warn);
            }
        });
}

void Files::openSide(ResultKey id, const OpenAlbum::Change& change)
{
    const auto changed = [this, id, change] {
        Album album = m_album.value(m_view.current());
        if (change) {
            change(album);
        }
        const auto place = static_cast<std::size_t>(
            std::ranges::find(album.sides, id, &AlbumSide::id) - album.sides.begin());
        return std::pair(std::move(album), place);
    };
    // The open side may be worked on while the other is read.
    const auto admit = [this, changed, modifies = change != nullptr](SavedSide& read) {
        const auto [album, place] = changed();
        if (place == album.sides.size()) {
            return false;
        }
        const Album located = withAudioOf(read.side, album, place);
        read.side = located.sides[place].side;
        m_album.open(located, place, modifies || m_album.isModified());
        return true;
    };
    const auto [album, place] = changed();
    findAudio({album.sides.at(place), admit, [] {}});
}

void Files::findAudio(const Opening& opening)
{
    const SavedSide& project = opening.side;
    // A project that now refers to other audio has something to save.
    Opening changed = opening;
    changed.arrived = [this, arrived = opening.arrived] {
        arrived();
        m_document.undoStack().resetClean();
    };
    const auto answer = [this, opening, changed](AudioState state) {
        if (state == AudioState::Same) {
            readAudioOf(opening);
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
            fromPath(opening.side.side.audioPath), answers);
        if (chosen == 0) {
            Opening moved = changed;
            moved.side.side.audioPath =
                m_dialogs.askOpen("open", tr("Locate the audio"), audioFilters());
            if (!moved.side.side.audioPath.empty()) {
                findAudio(moved);
            }
        } else if (chosen < answers.size() - 1) {
            readAudioOf(changed);
        }
    };
    m_openJob.start(
        [project](const Progress& progress) { return checkAudio(project.side, progress); }, answer);
}

void Files::readAudioOf(const Opening& opening)
{
    m_openJob.start(
        [project = opening.side](const Progress& progress) {
            Reading reading = Reading::of(project.side.audioPath, project.side.settings, progress);
            const Audio& audio = reading.audio();
            SavedSide fitted = project;
            fitted.warnIfTrackOutlasts(audio.seconds());
            fitted.side = fitted.side.fitted(audio);
            return std::pair(std::move(reading), std::move(fitted));
        },
        [this, opening](std::pair<Reading, SavedSide> read) {
            auto& [reading, fitted] = read;
            if (!opening.admit(fitted)) {
                return;
            }
            m_document.open(reading, fitted.side.fitted(reading.audio()));
            emit m_album.changed();
            if (fitted.view) {
                m_view.show(*fitted.view);
            }
            m_messages.warn(fitted.warnings);
            m_messages.warn(m_document.info().warnings);
            opening.arrived();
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
