#include "app/window/files/track_import.h"

#include "analysis/io/tracks/track_file.h"
#include "analysis/pipeline/batch/opening.h"
#include "app/document/document.h"
#include "app/window/files/dialogs.h"
#include "app/window/files/paths.h"
#include "app/window/shell/actions.h"
#include "app/window/shell/messages.h"

namespace fs = std::filesystem;

namespace recitar {

TrackImport::TrackImport(Document& document, JobBoard& jobs, Actions& actions, Messages& messages,
                         Dialogs& dialogs)
    : m_document(document), m_messages(messages), m_dialogs(dialogs), m_job(jobs, tr("Importing"))
{
    actions.add({Place::FileImport, "import-track", tr("&Import pitch or labels…"),
                 tr("Take the track, or its classes, from Praat, Audacity, Tony or a CSV file"),
                 "Ctrl+I"},
                [this] { importTrack(); });
    connect(&document, &Document::audioChanged, &m_job, &Job::cancel);
}

void TrackImport::importTrack()
{
    const fs::path path = m_dialogs.askOpen(
        "track", tr("Import pitch or labels"),
        {tr("Tracks and labels (*.csv *.tsv *.txt *.PitchTier *.Pitch *.TextGrid)"),
         tr("All files (*)")});
    if (path.empty()) {
        return;
    }
    m_job.start(
        [path, graph = m_document.graph()](const Progress& progress) {
            TrackFile file = readTrackFile(path, graph.audio());
            // One of several voices may well end before the others.
            if (!file.track.empty() && graph.side().voices.size() == 1) {
                std::ranges::move(warnIfSingerGoesOn(path, file.endSeconds, graph.audio(),
                                                     graph.settings(), progress),
                                  std::back_inserter(file.warnings));
            }
            return file;
        },
        [this, path](const TrackFile& file) {
            // Whoever made the file decided these frames, so no tracker may change them.
            const PitchTrack track =
                file.track.empty()
                    ? applyLabels(m_document.track(), file.labels, m_document.candidates())
                    : acceptFrames(file.track, {0, std::ssize(file.track)}).frames;
            const QString name = fromPath(path.filename());
            m_messages.tell(
                m_document.edit(file.track.empty() ? tr("Import labels") : tr("Import pitch"),
                                {0, track})
                    ? tr("Imported %1").arg(name)
                    : tr("%1 changes nothing in the track.").arg(name));
            m_messages.warn(file.warnings);
        });
}

} // namespace recitar
