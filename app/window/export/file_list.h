#pragma once

#include "analysis/pipeline/album/album_export.h"
#include "analysis/pipeline/export/takes.h"
#include "app/window/export/level_preview.h"

#include <QTreeWidget>

namespace recitar {

enum class ExportPart { Cut, Selection, Regions, Stems, Album, AlbumAndStems };

/// What a person has asked the export dialog for.
struct ExportRequest {
    ExportPart part = ExportPart::Cut;
    SoundName sound = output::restored;
    Marker selection;
    std::filesystem::path path; ///< For an album, its folder and the name of its cue sheet.
    Settings settings;          ///< Those of export count.

    bool isOfAlbum() const { return part >= ExportPart::Album; }
};

/// What is then written: takes of the open side, or the album.
struct ExportPlan {
    std::vector<Take> takes;
    TakeContents contents;
    std::optional<AlbumPlan> album;
    std::vector<std::filesystem::path> files;
    /// Those that exist, and are not an earlier export of the same side.
    std::vector<std::filesystem::path> foreign;
    Notes notes;
};

QString stateText(ExportState state);

/// The files of an export, with a tick for each region or side, and how loud each would be.
class FileList : public QTreeWidget {
    Q_OBJECT

public:
    FileList(Graph graph, JobBoard& jobs);

    /// `album` has the request's settings.
    void plan(const ExportRequest& request, const Album& album);
    const ExportPlan& planned() const { return m_plan; }

signals:
    /// The list must be planned again.
    void ticked();

private:
    void planSide(const ExportRequest& request);
    void planAlbum(const ExportRequest& request, const Album& album);
    void startPreview(const ExportRequest& request, const Album& album);
    bool isTicked(bool usually);
    /// The last of `files` names the row, and the others stand under it.
    QTreeWidgetItem* addRow(const std::vector<std::filesystem::path>& files, const QString& state,
                            std::optional<bool> tick);
    void showLevels();

    Graph m_graph;
    SongList m_regions;
    ExportPlan m_plan;
    std::optional<ExportPart> m_part;
    std::map<int, bool> m_ticks; ///< By row, where a person has chosen.
    LevelPreview m_preview;
};

} // namespace recitar
