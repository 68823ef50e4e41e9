#pragma once

#include "analysis/pipeline/album/album.h"
#include "app/document/job.h"

class QMainWindow;
class QTabBar;
class QWidget;

namespace recitar {

class Document;
class Exports;
class OpenAlbum;
class SideActions;
class Views;

/// A tab for each side of an album, with the state of its export.
class SideBar : public QObject {
public:
    SideBar(QMainWindow& window, Document& document, OpenAlbum& album, JobBoard& jobs, Views& views,
            Exports& exports, SideActions& sides);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void update();
    void showSides(const Album& album);

    OpenAlbum& m_album;
    QWidget* m_row;
    QTabBar* m_tabs;
    std::map<ResultKey, ExportState> m_states; ///< By the id of the side.
    /// The id and the place of the open side. While another is being read, its tab stays in front.
    std::pair<ResultKey, std::size_t> m_open;
    Job m_job;
};

} // namespace recitar
