#include "app/window/export/file_list.h"

#include "analysis/pipeline/batch/opening.h"
#include "app/window/files/paths.h"
#include "widgets/controls/panels.h"
#include "widgets/style/units.h"

#include <QDir>
#include <QHeaderView>
#include <QScrollBar>

namespace fs = std::filesystem;

namespace recitar {
namespace {

enum FileColumn : std::uint8_t { FileName, FileState, FileLevel };

bool isOnDisk(const fs::path& path)
{
    std::error_code ignored;
    return fs::exists(path, ignored);
}

/// As it would be before its level is set. It waits on the disk, since an album would fill the
/// memory.
LazyAudio soundToMeasure(const Graph& graph, const std::optional<Marker>& region, SoundName sound,
                         bool spooled, const Progress& progress)
{
    Side side = graph.side();
    side.settings.set(exportRateSetting, exportRateSetting.initial);
    side.settings.set(depthSetting, depthSetting.initial);
    const fs::path path = toPath(QDir::tempPath()) / "recitar.wav";
    const LazyAudio made =
        renderTake(graph.with(side).tracked(progress), {path, region}, {sound}, progress)
            .files.back()
            .audio;
    return spooled ? Spool(path).keep(made, progress) : made;
}

} // namespace

QString stateText(ExportState state)
{
    return state == ExportState::None        ? FileList::tr("not written yet")
           : state == ExportState::OutOfDate ? FileList::tr("out of date")
                                             : FileList::tr("up to date");
}

FileList::FileList(Graph graph, JobBoard& jobs) : m_graph(std::move(graph)), m_preview(jobs)
{
    std::vector<Marker> regions = m_graph.side().markers;
    std::erase_if(regions, std::not_fn(&Marker::isRegion));
    m_regions = songsLabelled(regions, m_graph.audio().seconds());
    setObjectName("export-files");
    describe(this, tr("Files"), tr("The files that will be written"));
    setHeaderLabels({tr("File"), tr("Now"), tr("Loudness")});
    setUniformRowHeights(true);
    setRootIsDecorated(false);
    setItemsExpandable(false);
    setTextElideMode(Qt::ElideMiddle);
    header()->setStretchLastSection(false);
    header()->setSectionResizeMode(FileName, QHeaderView::Stretch);
    header()->resizeSection(FileState, 9 * fontMetrics().height());
    header()->resizeSection(FileLevel, 15 * fontMetrics().height());
    connect(&m_preview, &LevelPreview::changed, this, &FileList::showLevels);
    connect(this, &QTreeWidget::itemChanged, this, [this](QTreeWidgetItem* item) {
        m_ticks[indexOfTopLevelItem(item)] = item->checkState(FileName) == Qt::Checked;
        QMetaObject::invokeMethod(this, &FileList::ticked, Qt::QueuedConnection);
    });
}

void FileList::plan(const ExportRequest& request, const Album& album)
{
    const QSignalBlocker quiet(this);
    const int scrolled = verticalScrollBar()->value();
    clear();
    m_plan = {};
    if (std::exchange(m_part, request.part) != request.part) {
        m_ticks.clear();
        startPreview(request, album);
    }
    request.isOfAlbum() ? planAlbum(request, album) : planSide(request);
    std::vector<bool> counted(topLevelItemCount(), true);
    for (int row = 0; request.part == ExportPart::Regions && row < std::ssize(m_regions.songs);
         ++row) {
        counted[row] = topLevelItem(row)->checkState(FileName) == Qt::Checked;
    }
    m_preview.measure(request.settings, counted);
    showLevels();
    expandAll();
    verticalScrollBar()->setValue(scrolled);
}

void FileList::startPreview(const ExportRequest& request, const Album& album)
{
    std::vector<LevelPreview::Maker> makers;
    const auto add = [&](const std::optional<Marker>& region) {
        makers.emplace_back(std::bind_front(soundToMeasure, m_graph, region, request.sound, false));
    };
    if (request.isOfAlbum()) {
        for (const AlbumSide& side : album.sides) {
            makers.emplace_back([side](const Progress& progress) {
                return soundToMeasure(openSide(side, side.side.audioPath, {}, progress).graph, {},
                                      output::restored, true, progress);
            });
        }
    } else if (request.part == ExportPart::Regions) {
        std::ranges::for_each(m_regions.songs, add, &Song::span);
    } else if (request.part != ExportPart::Stems) {
        add(request.part == ExportPart::Selection ? std::optional(request.selection)
                                                  : std::nullopt);
    }
    m_preview.setSounds(std::move(makers));
}

bool FileList::isTicked(bool usually)
{
    return m_ticks.contains(topLevelItemCount()) ? m_ticks[topLevelItemCount()] : usually;
}

QTreeWidgetItem* FileList::addRow(const std::vector<fs::path>& files, const QString& state,
                                  std::optional<bool> tick)
{
    const auto stateOf = [](const fs::path& file) {
        return isOnDisk(file) ? tr("will be replaced") : stateText(ExportState::None);
    };
    auto* row = new QTreeWidgetItem(
        this, {fromPath(files.back().filename()), state.isEmpty() ? stateOf(files.back()) : state});
    if (tick) {
        row->setCheckState(FileName, *tick ? Qt::Checked : Qt::Unchecked);
    }
    if (tick.value_or(true)) {
        for (const fs::path& file : std::span(files).first(files.size() - 1)) {
            row->addChild(new QTreeWidgetItem({fromPath(file.filename()), stateOf(file)}));
        }
        std::ranges::copy(files, std::back_inserter(m_plan.files));
        std::ranges::copy_if(files, std::back_inserter(m_plan.foreign), [&](const fs::path& file) {
            return state.isEmpty() && isOnDisk(file);
        });
    }
    return row;
}

void FileList::planSide(const ExportRequest& request)
{
    const bool stems = request.part == ExportPart::Stems;
    m_plan.contents =
        TakeContents{request.sound, !stems, stems}.under(request.settings, request.path);
    const TakeContents ofEach =
        TakeContents{request.sound, !stems, stems}.under(request.settings, {});
    const auto filesOf = [&](const Take& take) {
        return pathsOf({&take, 1}, ofEach, m_graph.side().voices);
    };
    if (request.part == ExportPart::Regions) {
        const std::vector<Song> usual =
            songsMarked(m_graph.side().markers, m_graph.audio().seconds()).songs;
        std::vector<Song> songs;
        std::vector<bool> ticks;
        for (const Song& song : m_regions.songs) {
            const auto row = static_cast<int>(ticks.size());
            ticks.push_back(m_ticks.contains(row)
                                ? m_ticks[row]
                                : std::ranges::count(usual, song.span, &Song::span) > 0);
            if (ticks.back()) {
                songs.push_back(song);
            }
        }
        m_plan.takes = songs.empty() ? std::vector<Take>() : takesOfSongs(request.path, songs);
        m_plan.notes = m_regions.notes;
        for (auto take = m_plan.takes.begin(); const Song& song : m_regions.songs) {
            if (ticks[topLevelItemCount()]) {
                addRow(filesOf(*take++), {}, true);
            } else {
                addRow({{}}, tr("left out"), false)
                    ->setText(FileName,
                              timeText(song.span.fromSeconds) + ' ' + toQString(song.span.note));
            }
        }
    } else {
        m_plan.takes = {{request.path, request.part == ExportPart::Selection
                                           ? std::optional(request.selection)
                                           : std::nullopt}};
        const std::vector<fs::path> files = filesOf(m_plan.takes.front());
        if (stems) {
            std::ranges::for_each(files, [this](const fs::path& file) { addRow({file}, {}, {}); });
        } else {
            addRow(files, {}, {});
        }
    }
    if (!m_plan.contents.cueSheet.empty() && !m_plan.takes.empty()) {
        addRow({m_plan.contents.cueSheet}, {}, {});
    }
}

void FileList::planAlbum(const ExportRequest& request, const Album& album)
{
    m_plan.contents = TakeContents{.withStems = request.part == ExportPart::AlbumAndStems}.under(
        request.settings, {});
    AlbumPlan& plan =
        m_plan.album.emplace(album, request.path.stem().string(), request.path.parent_path(),
                             request.path.extension().string());
    const std::vector<ExportState> states = album.exportStates();
    bool exportedHere = false;
    for (std::size_t place = 0; BatchItem & item : plan.items) {
        const std::vector<fs::path> files =
            pathsOf(std::array{Take{item.output}}, m_plan.contents, item.side->voices);
        const fs::path& earlier = album.sides[place].exported.file;
        const bool own = earlier == item.output && states[place] != ExportState::None;
        item.skipped = !isTicked(!own || states[place] != ExportState::UpToDate ||
                                 !std::ranges::all_of(files, isOnDisk));
        addRow(files, own ? stateText(states[place]) : QString(), !item.skipped);
        exportedHere = exportedHere || earlier.parent_path() == item.output.parent_path();
        if (earlier.parent_path() == item.output.parent_path() && isOnDisk(earlier) &&
            std::ranges::count(plan.items, earlier, &BatchItem::output) == 0) {
            m_plan.notes.push_back(tr("%1 is from an earlier export, and stays in the folder")
                                       .arg(fromPath(earlier.filename()))
                                       .toStdString());
        }
        ++place;
    }
    if (request.settings.isOn(cueSheetSetting)) {
        addRow({plan.cueSheet},
               exportedHere && isOnDisk(plan.cueSheet) ? tr("will be replaced") : QString(), {});
    }
}

void FileList::showLevels()
{
    const QSignalBlocker quiet(this);
    for (int row = 0; row < topLevelItemCount(); ++row) {
        topLevelItem(row)->setText(FileLevel, m_preview.textOf(row));
    }
}

} // namespace recitar
