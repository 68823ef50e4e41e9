#include "app/window/album/split_dialog.h"

#include "analysis/base/error.h"
#include "analysis/pipeline/album/splitting.h"
#include "app/document/document.h"
#include "app/window/files/dialogs.h"
#include "app/window/files/files.h"
#include "app/window/shell/actions.h"
#include "widgets/controls/panels.h"
#include "widgets/controls/setting_text.h"
#include "widgets/style/units.h"

#include <QComboBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QHeaderView>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QTreeWidget>

namespace recitar {
namespace {

class SplitDialog : public QDialog {
public:
    SplitDialog(QWidget& parent, Graph graph, JobBoard& jobs, Dialogs& dialogs)
        : QDialog(&parent), m_graph(std::move(graph)), m_dialogs(dialogs),
          m_job(jobs, tr("Finding the sides"))
    {
        setWindowTitle(tr("Split into sides"));
        m_source->setObjectName("split-at");
        describe(m_source, tr("Split at"), tr("What says where the sides begin"));
        m_source->addItem(tr("Silences and changes of noise"), Noise);
        const bool marked = songsOf(Markers).songs.size() > 1;
        if (!m_graph.side().markers.empty()) {
            m_source->addItem(tr("Your markers"), Markers);
        }
        if (!songsOf(CuePoints).songs.empty()) {
            m_source->addItem(tr("The file's cue points"), CuePoints);
        }
        m_source->addItem(tr("A cue sheet or labels…"), File);
        m_source->setCurrentIndex(marked ? 1 : 0);
        m_list->setObjectName("split-list");
        m_list->setHeaderLabels({tr("Side"), tr("From"), tr("To"), tr("Title")});
        m_list->setRootIsDecorated(false);
        m_list->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
        describe(m_list, tr("Sides"), tr("The sides that there will be"));
        m_note->setObjectName("split-note");
        m_note->setForegroundRole(QPalette::WindowText);
        m_note->setMinimumHeight(3 * fontMetrics().lineSpacing());
        auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
        m_split = buttons->addButton(tr("&Split"), QDialogButtonBox::AcceptRole);
        m_split->setDefault(true);
        buttons->button(QDialogButtonBox::Cancel)->setAutoDefault(false);
        auto* form = new QFormLayout(this);
        form->addRow(tr("Split &at"), m_source);
        form->addRow(m_list);
        form->addRow(m_note);
        form->addRow(buttons);
        connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
        connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
        connect(m_source, &QComboBox::activated, this, [this] { find(); });
        resize(32 * fontMetrics().height(), 22 * fontMetrics().height());
        find();
    }

    const std::vector<Song>& songs() const { return m_songs; }

private:
    enum Source : std::uint8_t { Noise, Markers, CuePoints, File };

    SongList songsOf(Source source) const
    {
        std::vector<Marker> markers = m_graph.side().markers;
        if (source == CuePoints) {
            markers.assign(m_graph.transfer()->info.cues.begin(),
                           m_graph.transfer()->info.cues.end());
        }
        const double seconds = m_graph.audio().seconds();
        if (SongList regions = songsMarked(markers, seconds); !regions.songs.empty()) {
            return regions;
        }
        std::erase_if(markers, std::mem_fn(&Marker::isRegion));
        // One marker divides two sides, so what lies before the first is one too.
        constexpr double leadInSeconds = 10;
        if (!markers.empty() &&
            markers.front().fromSeconds > std::min(leadInSeconds, seconds / 10)) {
            markers.insert(markers.begin(), Marker());
        }
        return songsLabelled(markers, seconds);
    }

    void find()
    {
        m_job.cancel();
        const auto source = static_cast<Source>(m_source->currentData().toInt());
        if (source == Markers || source == CuePoints) {
            showSongs(songsOf(source));
            return;
        }
        const std::filesystem::path path =
            source == File ? m_dialogs.askOpen("track", tr("Split into sides"), labelFilters())
                           : "";
        showSongs({.notes = {source == Noise ? tr("Looking for the sides…").toStdString()
                                             : tr("No file is chosen.").toStdString()}});
        if (source == Noise || !path.empty()) {
            m_job.start(
                [path, graph = m_graph](const Progress& progress) -> SongList {
                    try {
                        return path.empty()
                                   ? SongList{findSides(graph, progress)}
                                   : readSongs(path, graph.side(), graph.audio().seconds());
                    } catch (const Error& error) {
                        return {.notes = {error.what()}};
                    }
                },
                [this](const SongList& found) { showSongs(found); });
        }
    }

    void showSongs(const SongList& found)
    {
        m_songs = found.songs;
        m_list->clear();
        for (std::size_t place = 0; place < m_songs.size(); ++place) {
            const Marker& span = m_songs[place].span;
            auto* row = new QTreeWidgetItem(m_list, {QString::number(place + 1),
                                                     timeText(span.fromSeconds, 1),
                                                     timeText(span.toSeconds, 1)});
            auto* title = new QLineEdit(toQString(span.note));
            title->setObjectName("split-title-" + row->text(0));
            title->setAccessibleName(tr("Title of side %1").arg(place + 1));
            m_list->setItemWidget(row, 3, title);
            connect(title, &QLineEdit::textEdited, this, [this, place](const QString& text) {
                m_songs.at(place).span.note = text.trimmed().toStdString();
                m_songs.at(place).tags.erase("title");
            });
        }
        const bool whole = m_songs.size() == 1 &&
                           m_songs.front().span.toSeconds - m_songs.front().span.fromSeconds >=
                               m_graph.audio().seconds();
        m_split->setEnabled(!m_songs.empty() && !whole);
        m_note->setText(
            !found.notes.empty() ? inWindowWords(toQString(found.notes.front()))
            : m_split->isEnabled()
                ? tr("Each side reads its part of the same file, and has its own speed, curve, "
                     "noise, track and tags. Your work by hand goes to the side that it lies in.")
                : tr("This seems to be one side. To say where the next begins, put a marker there "
                     "with Ctrl+B."));
    }

    Graph m_graph;
    Dialogs& m_dialogs;
    std::vector<Song> m_songs;
    QComboBox* m_source = new QComboBox;
    QTreeWidget* m_list = new QTreeWidget;
    QLabel* m_note = noteLabel({});
    QPushButton* m_split = nullptr;
    Job m_job;
};

} // namespace

Splitting::Splitting(QWidget& window, Document& document, OpenAlbum& album, JobBoard& jobs,
                     Actions& actions, Dialogs& dialogs, Files& files)
{
    actions.add(
        {Place::AlbumSides, "split", QObject::tr("&Split into sides…"),
         QObject::tr(
             "Divide a long transfer into the sides of an album, without copying its audio")},
        [&] {
            if (!document.isRead()) {
                throw Error(QObject::tr("The file is still being read. Split it once that is done.")
                                .toStdString());
            }
            SplitDialog dialog(window, document.graph(), jobs, dialogs);
            if (dialog.exec() == QDialog::Accepted) {
                const std::vector<AlbumSide> sides = splitSide(document.graph(), dialog.songs());
                files.openSide(sides.front().id,
                               [sides, id = album.value().sides[album.place()].id](Album& now) {
                                   const auto whole =
                                       std::ranges::find(now.sides, id, &AlbumSide::id);
                                   const auto place = static_cast<std::size_t>(
                                       now.sides.erase(whole) - now.sides.begin());
                                   now.insert(place, sides);
                               });
            }
        });
}

} // namespace recitar
