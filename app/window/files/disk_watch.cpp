#include "app/window/files/disk_watch.h"

#include "app/document/document.h"
#include "app/window/files/files.h"
#include "app/window/files/paths.h"
#include "app/window/files/saving.h"
#include "app/window/shell/messages.h"

#include <QEvent>
#include <QMainWindow>

namespace recitar {

DiskWatch::DiskWatch(QMainWindow& window, Document& document, JobBoard& jobs, Messages& messages,
                     Saving& saving, Files& files)
    : m_document(document), m_messages(messages), m_saving(saving), m_files(files), m_job(jobs)
{
    window.installEventFilter(this);
    connect(&saving, &Saving::fileChanged, this, [this] {
        m_job.cancel();
        m_toldOf.clear();
        m_messages.retract(std::exchange(m_notice, {}));
    });
}

bool DiskWatch::eventFilter(QObject* /*watched*/, QEvent* event)
{
    if (event->type() == QEvent::WindowActivate) {
        m_document.lookAtFiles();
        if (!m_saving.file().hash.empty()) {
            look();
        }
    }
    return false;
}

void DiskWatch::look()
{
    m_job.start(
        [path = m_saving.file().path](const Progress& progress) {
            return KnownFile::onDisk(path, progress);
        },
        [this](const KnownFile& found) {
            if (m_saving.busy() || found.hash.empty() || found.hash == m_saving.file().hash ||
                std::exchange(m_toldOf, found.hash) == found.hash) {
                return;
            }
            m_notice = tr("%1 was saved by another window or program. You still see it as it was.")
                           .arg(fromPath(found.path.filename()));
            m_messages.offer(m_notice, tr("Open it again"),
                             [this, path = found.path] { m_files.open(path); });
        });
}

} // namespace recitar
