// The members of Exports that write sound.
#include "analysis/base/error.h"
#include "analysis/pipeline/all_settings.h"
#include "analysis/pipeline/presets.h"
#include "app/document/document.h"
#include "app/document/open_album.h"
#include "app/document/sounds.h"
#include "app/window/export/export_dialog.h"
#include "app/window/export/exports.h"
#include "app/window/export/source_text.h"
#include "app/window/files/dialogs.h"
#include "app/window/files/paths.h"
#include "app/window/shell/messages.h"
#include "widgets/plot/timeline.h"

#include <mutex>

namespace fs = std::filesystem;

namespace recitar {

namespace {

Settings withExportOf(const Settings& other, Settings settings)
{
    return withValuesOf(other, settingsOfStage(Stage::Export), std::move(settings));
}

} // namespace

/// An album as its export goes on. The window reads it when that ends, in whatever way.
struct Exports::AlbumProgress {
    std::mutex mutex;
    Album album;                      ///< Each side that is written gets its track and its record.
    std::map<ResultKey, Side> before; ///< Those sides as they were, by id.
    Notes notes;
    int failed = 0;

    void take(std::size_t place, const BatchOutcome& outcome)
    {
        const std::scoped_lock lock(mutex);
        std::ranges::copy(outcome.messages, std::back_inserter(notes));
        failed += outcome.state == BatchOutcome::State::Failed ? 1 : 0;
        if (outcome.state == BatchOutcome::State::Restored) {
            AlbumSide& side = album.sides[place];
            before[side.id] = side.side;
            side.side.voices = outcome.side->voices;
            side.exported.file = outcome.files.back();
        }
    }
};

void Exports::askAndExport(const QString& id, bool ofAlbum)
{
    const Interval selection = m_timeline.selection();
    ExportPlan plan;
    Album chosen;
    {
        ExportDialog dialog(m_window, m_document, m_album, m_jobs, m_dialogs,
                            {ofAlbum ? ExportPart::Album : ExportPart::Cut,
                             id == sound_id::restored ? output::restored : output::stretched,
                             {selection.from, selection.to}});
        const int answer = dialog.exec();
        if (answer == QDialog::Rejected) {
            return;
        }
        chosen = dialog.album();
        plan = answer == QDialog::Accepted ? dialog.plan() : ExportPlan();
    }
    keepChoices(chosen);
    if (plan.album) {
        exportAlbum(chosen, *plan.album, plan.contents.withStems);
    } else if (!plan.takes.empty()) {
        exportTakesOfSide(plan.files.size() == 1 ? fromPath(plan.files.front())
                                                 : namesOf(plan.files).join(", "),
                          plan.takes, plan.contents);
    }
}

void Exports::keepChoices(const Album& chosen)
{
    const auto withExport = std::bind_front(withExportOf, chosen.sides.front().side.settings);
    m_document.changeTags(tr("Change the tags"), chosen.sides.at(m_album.place()).side.tags);
    m_document.changeSettings(tr("Change the export format"), withExport(m_document.settings()));
    const Album now = m_album.value();
    const auto isAsChosen = [&](const AlbumSide& side, const AlbumSide& wanted) {
        return side.side.tags == wanted.side.tags &&
               withExport(side.side.settings) == side.side.settings;
    };
    if (m_album.isOpen() &&
        (now.tags != chosen.tags || !std::ranges::equal(now.sides, chosen.sides, isAsChosen))) {
        m_album.change([&](Album& album) {
            album.tags = chosen.tags;
            for (std::size_t place = 0; AlbumSide & each : album.sides) {
                each.side.tags = chosen.sides.at(place++).side.tags;
                each.side.settings = withExport(each.side.settings);
            }
        });
    }
}

void Exports::exportSound(const QString& id)
{
    if (id == sound_id::restored || id == sound_id::transformed) {
        askAndExport(id, false);
        return;
    }
    const QString label = m_sounds.entry(id).label;
    const fs::path path =
        m_dialogs.askSave("export", tr("Export: %1").arg(label), containerFilters(), '-' + id).path;
    if (path.empty()) {
        return;
    }
    checkAudioOutput(path, m_document.audio().rate, {});
    rememberContainer(path);
    exportWhenUpToDate(tr("“%1” to %2").arg(label, fromPath(path)), [=, this] {
        return [path, sound = m_sounds.sound(id),
                graph = m_document.graph()](const Progress& progress) {
            if (!sound) {
                throw Error(path.string() + ": the sound to export is no longer there");
            }
            // The rate and the loudness of an access copy are not for a sound that is only checked.
            return exportSounds({{path, sound}}, graph.info(), withExportOf({}, graph.settings()),
                                progress);
        };
    });
}

void Exports::exportTakesOfSide(const QString& what, const std::vector<Take>& takes,
                                const TakeContents& contents)
{
    exportWhenUpToDate(what, [=, this] {
        const Graph graph = m_album.isOpen()
                                ? m_document.graph().with(m_album.value().tagged(m_album.place()))
                                : m_document.graph();
        return [graph, takes, contents](const Progress& progress) {
            Notes notes = exportTakes(graph, takes, contents, progress);
            if (!graph.side().hasSinging() && !keepsWholeRecord(graph.settings())) {
                notes.push_back(
                    tr("No singer was found, so the voice is silent. Whole record keeps the "
                       "music, and the preset Clean recording follows whatever leads.")
                        .toStdString());
            }
            return notes;
        };
    });
}

void Exports::exportAlbum(const Album& album, const AlbumPlan& plan, bool withStems)
{
    const auto shared = std::make_shared<AlbumProgress>();
    shared->album = album;
    Job& job = newWriter();
    const auto end = [this, shared, folder = plan.cueSheet.parent_path()] {
        albumExported(*shared, folder);
    };
    connect(&job, &Job::abandoned, this, end);
    job.start(
        [plan, withStems, shared](const Progress& progress) {
            return plan.run({.stems = withStems, .replace = true}, false,
                            std::bind_front(&AlbumProgress::take, shared), progress);
        },
        [this, end](const Notes& notes) {
            warnOfExport(notes);
            end();
        });
}

void Exports::albumExported(AlbumProgress& ended, const fs::path& folder)
{
    const std::scoped_lock lock(ended.mutex);
    const std::vector<ResultKey> keys = ended.album.exportKeys();
    const auto record = [&](Album& album) {
        for (AlbumSide& each : album.sides) {
            if (const auto before = ended.before.find(each.id); before != ended.before.end()) {
                const auto written = std::ranges::find(ended.album.sides, each.id, &AlbumSide::id);
                each.exported = ExportRecord::of(written->exported.file,
                                                 keys[written - ended.album.sides.begin()]);
                // So the tracker need not run for it again.
                if (each.side.pending() && each.side.tracks() == before->second.tracks() &&
                    each.side.settings == before->second.settings) {
                    each.side.voices = written->side.voices;
                }
            }
        }
    };
    if (std::ranges::any_of(m_album.value().sides, [&](const AlbumSide& each) {
            return ended.before.contains(each.id);
        })) {
        m_album.change(record);
    }
    m_messages.warn(ended.notes);
    m_messages.tell(
        tr("Sides exported to %1: %2%3.")
            .arg(fromPath(folder), QString::number(ended.before.size()),
                 ended.failed > 0 ? tr(", and %1 failed").arg(ended.failed) : QString()));
}

} // namespace recitar
