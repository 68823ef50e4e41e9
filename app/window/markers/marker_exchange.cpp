#include "app/window/markers/marker_exchange.h"

#include "analysis/io/output_file.h"
#include "analysis/io/tracks/marker_file.h"
#include "analysis/pipeline/export/songs.h"
#include "app/document/document.h"
#include "app/window/export/exports.h"
#include "app/window/files/dialogs.h"
#include "app/window/files/paths.h"
#include "app/window/shell/actions.h"
#include "app/window/shell/messages.h"
#include "widgets/style/units.h"

#include <QAction>

namespace fs = std::filesystem;

namespace recitar {

MarkerExchange::MarkerExchange(Document& document, JobBoard& jobs, Actions& actions,
                               Messages& messages, Dialogs& dialogs, Exports& exports)
    : m_document(document), m_messages(messages), m_dialogs(dialogs), m_exports(exports),
      m_job(jobs, tr("Importing"))
{
    actions.add({Place::FileImport, "import-markers", tr("Import mar&kers…"),
                 tr("Add Audacity's labels, a cue sheet or the words of a TextGrid as markers and "
                    "regions")},
                [this] { importMarkers(); });
    QAction* exporting = actions.add({Place::FileExport, "export-markers", tr("Ex&port markers…"),
                                      tr("Write the markers and regions as Audacity's labels"), "",
                                      "", Needs::Nothing},
                                     [this] { exportMarkers(); });
    exporting->setEnabled(false);
    connect(&document, &Document::markersChanged, this,
            [this, exporting] { exporting->setEnabled(!m_document.markers().empty()); });
    connect(&document, &Document::audioChanged, &m_job, &Job::cancel);
}

void MarkerExchange::importMarkers()
{
    const fs::path path = m_dialogs.askOpen("track", tr("Import markers"), labelFilters());
    if (!path.empty()) {
        m_job.start(
            [path, graph = m_document.graph()](const Progress&) {
                return readMarkersFor(path, graph.side(), graph.audio().seconds());
            },
            [this, path](const std::vector<Marker>& read) {
                m_messages.attempt([&] { merge(fromPath(path.filename()), read); });
            });
    }
}

void MarkerExchange::merge(const QString& name, const std::vector<Marker>& read)
{
    const double end = m_document.audio().seconds();
    const std::vector<Marker> known = m_document.markers();
    std::vector<Marker> markers = known;
    int outside = 0;
    for (Marker marker : read) {
        marker.toSeconds = std::min(marker.toSeconds, end);
        // A label file keeps only microseconds.
        const auto same = [&](const Marker& other) {
            return std::abs(other.fromSeconds - marker.fromSeconds) < 1e-5 &&
                   std::abs(other.toSeconds - marker.toSeconds) < 1e-5 && other.note == marker.note;
        };
        if (marker.fromSeconds > end) {
            ++outside;
        } else if (std::ranges::none_of(known, same)) {
            markers.push_back(marker);
        }
    }
    const std::size_t added = markers.size() - known.size();
    m_document.changeMarkers(tr("Import markers"), std::move(markers));
    if (outside > 0) {
        m_messages.warn(
            tr("%1: the recording ends at %2, so labels after that are left out: %3 of %4.")
                .arg(name, timeText(end), QString::number(outside), QString::number(read.size())));
    }
    m_messages.tell(tr("New markers from %1: %2").arg(name, QString::number(added)));
}

void MarkerExchange::exportMarkers()
{
    const fs::path path =
        m_dialogs
            .askSave("track", tr("Export markers"), {tr("Audacity labels (*.txt)")}, "-markers")
            .path;
    if (!path.empty()) {
        m_exports.write(fromPath(path), [path, markers = m_document.markers()](const Progress&) {
            writeTextFile(path, markersAsLabels(markers));
            return std::vector<std::string>();
        });
    }
}

} // namespace recitar
