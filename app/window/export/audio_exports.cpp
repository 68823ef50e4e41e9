// The members of Exports that write sound.
#include "analysis/base/error.h"
#include "analysis/io/output_file.h"
#include "analysis/pipeline/presets.h"
#include "app/document/sounds.h"
#include "app/window/export/export_dialog.h"
#include "app/window/export/exports.h"
#include "app/window/files/dialogs.h"
#include "app/window/files/paths.h"
#include "widgets/plot/timeline.h"

namespace fs = std::filesystem;

namespace recitar {
namespace {

/// The first few, and how many more there are.
QStringList namesOf(const std::vector<fs::path>& paths)
{
    constexpr std::size_t most = 6;
    QStringList names;
    for (const fs::path& path : std::span(paths).first(std::min(paths.size(), most))) {
        names.append(fromPath(path.filename()));
    }
    if (paths.size() > most) {
        names.append(QObject::tr("and %1 more").arg(paths.size() - most));
    }
    return names;
}

} // namespace

void Exports::exportResult()
{
    const QString id = result();
    const Interval selection = m_timeline.selection();
    ExportDialog dialog(m_window, m_document, id == sound_id::restored, selection);
    const int answer = dialog.exec();
    if (answer == QDialog::Rejected) {
        return;
    }
    m_document.changeTags(tr("Change the tags"), dialog.tags());
    m_document.changeSettings(tr("Change the export format"),
                              dialog.settingsOver(m_document.settings()));
    if (answer == ExportDialog::kept) {
        return;
    }
    switch (dialog.part()) {
    case ExportPart::Cut:
        exportPart(id, {});
        break;
    case ExportPart::Selection:
        exportPart(id, selection);
        break;
    case ExportPart::Regions:
        exportRegions();
        break;
    case ExportPart::Stems:
        exportStems();
        break;
    }
}

fs::path Exports::askAudioPath(const QString& title, const QString& ending)
{
    fs::path path = m_dialogs.askSave("export", title, containerFilters(), ending).path;
    if (!path.empty()) {
        checkAudioOutput(path, m_document.audio().rate, m_document.settings());
        rememberContainer(path);
    }
    return path;
}

bool Exports::mayWrite(const std::vector<fs::path>& paths) const
{
    std::vector<fs::path> existing;
    for (const fs::path& path : paths) {
        checkOutput(path, m_document.side().files(), true);
        if (std::error_code ignored; fs::exists(path, ignored)) {
            existing.push_back(path);
        }
    }
    return existing.empty() ||
           m_dialogs.ask(tr("Replace these files?"), namesOf(existing).join('\n'),
                         {tr("&Replace"), tr("Cancel")}) == 0;
}

void Exports::exportSound(const QString& id)
{
    exportPart(id, {});
}

void Exports::exportPart(const QString& id, Interval selection)
{
    const QString label = m_sounds.entry(id).label;
    const fs::path path = askAudioPath(tr("Export: %1").arg(label), '-' + id);
    if (path.empty()) {
        return;
    }
    const QString what = tr("“%1” to %2").arg(label, fromPath(path));
    if (id == sound_id::restored || id == sound_id::transformed) {
        const auto region =
            selection.empty() ? std::nullopt : std::optional(Marker{selection.from, selection.to});
        exportTakesOfSide(what, {{path, region}},
                          {id == sound_id::restored ? output::restored : output::stretched});
        return;
    }
    exportWhenUpToDate(what, [=, this] {
        return [path, sound = m_sounds.sound(id),
                graph = m_document.graph()](const Progress& progress) {
            if (!sound) {
                throw Error(path.string() + ": the sound to export is no longer there");
            }
            return exportSounds({{path, sound}}, graph.info(), graph.settings(), progress);
        };
    });
}

void Exports::exportTakesOfSide(const QString& what, std::vector<Take> takes, TakeContents contents)
{
    exportWhenUpToDate(what, [this, takes = std::move(takes), contents] {
        return [graph = m_document.graph(), takes, contents](const Progress& progress) {
            Notes notes = exportTakes(graph, takes, contents, progress);
            if (!graph.side().hasSinging() && !cleanPreset().matches(graph.settings())) {
                notes.push_back(
                    tr("No singer was found, so the voice is silent. With accompaniment keeps the "
                       "music, and the preset Clean recording follows whatever leads.")
                        .toStdString());
            }
            return notes;
        };
    });
}

void Exports::exportRegions()
{
    const fs::path path = askAudioPath(tr("Export regions: the name that they share"), "-part");
    if (path.empty()) {
        return;
    }
    const auto takes = takesOfRegions(path, m_document.markers(), m_document.audio().seconds());
    if (const auto paths = pathsOf(takes, {}); mayWrite(paths)) {
        exportTakesOfSide(namesOf(paths).join(", "), takes, {});
    }
}

void Exports::exportStems()
{
    const std::vector<Take> takes{
        {askAudioPath(tr("Export stems: the name that they share"), "-stems")}};
    const TakeContents stems{.withSound = false, .withStems = true};
    if (const auto paths = pathsOf(takes, stems, m_document.side().voices);
        !takes.front().path.empty() && mayWrite(paths)) {
        exportTakesOfSide(namesOf(paths).join(", "), takes, stems);
    }
}

} // namespace recitar
