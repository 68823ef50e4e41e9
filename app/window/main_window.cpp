#include "app/window/main_window.h"

#include "analysis/base/memory.h"
#include "analysis/base/system/system.h"
#include "analysis/base/version.h"
#include "analysis/io/text/typed_path.h"
#include "app/window/files/paths.h"
#include "app/window/workbench.h"
#include "widgets/style/theme.h"
#include "widgets/style/units.h"

#include <QApplication>
#include <QDropEvent>
#include <QMimeData>
#include <QThread>

namespace recitar {
namespace {

std::vector<std::filesystem::path> droppedFiles(const QDropEvent& event)
{
    std::vector<std::filesystem::path> paths;
    for (const QUrl& url : event.mimeData()->urls()) {
        if (url.isLocalFile()) {
            paths.push_back(typedPath(url.toEncoded().toStdString(), {}));
        }
    }
    return paths;
}

} // namespace

void setUpApplication()
{
    keepFreedMemory();
    os::limitHeaps(QThread::idealThreadCount());
    QApplication::setOrganizationName("recitar");
    QApplication::setApplicationName("recitar");
    QApplication::setApplicationDisplayName("Recitar");
    QApplication::setApplicationVersion(toQString(version()));
    QApplication::setDesktopFileName("recitar");
    applyStyle();
    QApplication::setWindowIcon(QIcon::fromTheme("recitar", icon("record")));
}

MainWindow::MainWindow() : m_bench(std::make_unique<Workbench>(*this))
{
    setAcceptDrops(true);
}

MainWindow::~MainWindow() = default;

void MainWindow::start(const QString& path)
{
    if (!m_bench->recovery.offer() && !path.isEmpty()) {
        m_bench->files.open(toPath(path));
    }
}

void MainWindow::closeEvent(QCloseEvent* event)
{
    event->setAccepted(m_bench->close());
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event)
{
    if (!droppedFiles(*event).empty()) {
        event->acceptProposedAction();
    }
}

void MainWindow::dropEvent(QDropEvent* event)
{
    event->setDropAction(Qt::CopyAction);
    event->accept();
    const auto paths = droppedFiles(*event);
    paths.size() == 1 ? m_bench->files.open(paths.front()) : m_bench->files.addSides(paths);
}

} // namespace recitar
