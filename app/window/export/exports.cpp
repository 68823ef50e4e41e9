#include "app/window/export/exports.h"

#include "analysis/base/error.h"
#include "analysis/io/output_file.h"
#include "analysis/io/tracks/track_file.h"
#include "analysis/transform/settings.h"
#include "analysis/transform/transformation.h"
#include "app/document/document.h"
#include "app/document/open_album.h"
#include "app/document/sounds.h"
#include "app/window/files/dialogs.h"
#include "app/window/files/paths.h"
#include "app/window/shell/actions.h"
#include "app/window/shell/messages.h"
#include "app/window/view/sound_choice.h"
#include "widgets/style/units.h"

#include <QAction>
#include <QMenu>
#include <QToolBar>

namespace fs = std::filesystem;

namespace recitar {
Exports::Exports(QWidget& window, Document& document, OpenAlbum& album, Sounds& sounds,
                 Timeline& timeline, JobBoard& jobs, Actions& actions, Messages& messages,
                 Dialogs& dialogs, SoundChoice& soundChoice)
    : m_window(window), m_document(document), m_album(album), m_sounds(sounds),
      m_timeline(timeline), m_jobs(jobs), m_messages(messages), m_dialogs(dialogs),
      m_soundChoice(soundChoice)
{
    m_export = actions.add({Place::FileExport, "export-audio", tr("&Export audio…"),
                            tr("Write the restored sound to a file"), "Ctrl+Shift+E", "export"},
                           [this] { askAndExport(result(), false); });
    m_exportAlbum = actions.add({Place::AlbumExport, "export-album", tr("E&xport the album…"),
                                 tr("Write the sides whose files are missing or out of date"),
                                 "Ctrl+Alt+E", "", Needs::Nothing},
                                [this] { askAndExport(sound_id::restored, true); });
    m_exportAlbum->setEnabled(false);
    connect(&album, &OpenAlbum::changed, this,
            [this] { m_exportAlbum->setEnabled(m_album.isOpen()); });
    QMenu* others = actions.addSubmenu(Place::FileExport, tr("Export a&nother sound"));
    connect(others, &QMenu::aboutToShow, this, [this, others] { listSounds(*others); });
    actions.add({Place::FileExport, "export-track", tr("Export &track…"),
                 tr("Write the track as CSV, or for Praat, Audacity or Tony")},
                [this] { exportTrack(); });
    addGap(actions.toolBar());
    addButton(actions.toolBar(), m_export, true);
    nameResult();
    connect(&soundChoice, &SoundChoice::heardChanged, this, &Exports::nameResult);
    connect(&document, &Document::settingsChanged, this, &Exports::nameResult);

    connect(&jobs, &JobBoard::changed, this, &Exports::runWaiting, Qt::QueuedConnection);
    connect(&m_document, &Document::opened, this, [this] {
        if (!std::exchange(m_waiting, {}).empty()) {
            m_messages.warn(tr("The export of the last recording had not begun, and was dropped."));
        }
    });
}

/// The original and the removed sound are heard only to check the result, so they do not count.
QString Exports::result() const
{
    const Settings& settings = m_document.settings();
    return asksForTransformation(settings) && !settings.isOn(transform::bypassSetting)
               ? m_soundChoice.lastResult()
               : sound_id::restored;
}

void Exports::nameResult()
{
    const bool restored = result() == sound_id::restored;
    const QString tip = restored ? tr("Write the restoration to a file")
                                 : tr("Write the transformed sound to a file. To write the "
                                      "restoration instead, hear that first (R)");
    m_export->setText(restored ? tr("&Export the restored sound…")
                               : tr("&Export the transformed sound…"));
    m_export->setIconText(restored ? tr("Export restored") : tr("Export transformed"));
    m_export->setStatusTip(tip);
    m_export->setToolTip(plainTip(tr("%1 (%2)").arg(tip, m_export->shortcut().toString())));
}

void Exports::exportWhenUpToDate(const QString& what, const std::function<ExportWork()>& prepare)
{
    whenUpToDate([this, what, prepare] { write(what, prepare()); });
}

bool Exports::mayClose() const
{
    return (m_waiting.empty() && std::ranges::none_of(m_writers, &Job::running)) ||
           m_dialogs.ask(tr("An export has not finished."),
                         tr("If you quit now, its file is not written."),
                         {tr("&Quit anyway"), tr("&Wait")}) == 0;
}

/// Each export has a job of its own, so that a second does not end the first.
Job& Exports::newWriter()
{
    std::erase_if(m_writers, [](const auto& job) { return !job->running(); });
    return *m_writers.emplace_back(std::make_unique<Job>(m_jobs, tr("Exporting")));
}

void Exports::write(const QString& what, const ExportWork& work)
{
    newWriter().start(work, [this, what](const Notes& notes) {
        warnOfExport(notes);
        m_messages.tell(tr("Exported %1").arg(what));
    });
}

/// A warning stays in front of the news, so it has to say that too.
void Exports::warnOfExport(Notes notes)
{
    if (!notes.empty()) {
        notes.front().insert(0, tr("Exported. ").toStdString());
    }
    m_messages.warn(notes);
}

/// Runs `start` once the track and the restoration have caught up with the last change.
void Exports::whenUpToDate(std::function<void()> start)
{
    m_waiting.push_back(std::move(start));
    m_document.lookAtFiles();
    m_document.resumeAnalysis();
    runWaiting();
}

void Exports::runWaiting()
{
    if (m_waiting.empty() || m_document.rereading() ||
        (!m_sounds.upToDate() && m_sounds.catchingUp())) {
        return;
    }
    for (const auto& start : std::exchange(m_waiting, {})) {
        if (m_sounds.upToDate()) {
            start();
        } else {
            m_messages.warn(tr("Nothing was exported, because the restoration could not be made."));
        }
    }
}

void Exports::listSounds(QMenu& menu)
{
    menu.clear();
    for (const Sounds::Entry& entry : m_sounds.entries()) {
        if (entry.id == result()) {
            continue;
        }
        QAction* action =
            menu.addAction(withoutMnemonics(entry.label) + "…", this,
                           [this, id = entry.id] { m_messages.attempt([&] { exportSound(id); }); });
        action->setStatusTip(entry.description);
        action->setEnabled(static_cast<bool>(entry.sound));
    }
}

void Exports::exportTrack()
{
    constexpr qsizetype tonyFilter = 4;
    const SaveChoice choice = m_dialogs.askSave(
        "track", tr("Export track"),
        {tr("CSV: pitch and classes (*.csv)"), tr("Praat PitchTier: pitch (*.PitchTier)"),
         tr("Praat TextGrid: classes (*.TextGrid)"), tr("Audacity labels: classes (*.txt)"),
         tr("Tony CSV: pitch (*.csv)")});
    if (choice.path.empty()) {
        return;
    }
    TrackFormat format = trackFormatOf(choice.path);
    if (format == TrackFormat::Csv && choice.filter == tonyFilter) {
        format = TrackFormat::TonyCsv;
    }
    write(fromPath(choice.path),
          [path = choice.path, format, graph = m_document.graph()](const Progress& progress) {
              writeTrack(path, graph.tracked(progress).track(), graph.audio().seconds(), format);
              return Notes();
          });
}

} // namespace recitar
