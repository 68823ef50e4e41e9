#pragma once

#include "analysis/pipeline/project/saved_side.h"
#include "app/document/job.h"
#include "app/document/open_album.h"
#include "app/window/files/saving.h"

class QAction;
class QMainWindow;

namespace recitar {

class Actions;
class Dialogs;
class Document;
class Messages;
class SavedView;

/// Opens recordings, projects and the sides of albums.
class Files : public QObject {
public:
    Files(QMainWindow& window, Document& document, OpenAlbum& album, JobBoard& jobs,
          Actions& actions, Messages& messages, Dialogs& dialogs, SavedView& view, Saving& saving);

    /// In the background. The open document stays unless the file can be read and the user lets go
    /// of any unsaved work.
    void open(const std::filesystem::path& path);
    /// Opens a project as unsaved work on `savesAs`, which may be empty; then calls `opened`.
    void recover(const std::filesystem::path& path, const KnownFile& savesAs,
                 const std::function<void()>& opened);

    /// Adds the sides in these files to the album, which they begin if there is none.
    void addSides(const std::vector<std::filesystem::path>& paths);
    /// Goes to the side of this id. The `change`, which may be empty, is made once that has been
    /// read, so it may remove the side that is open.
    void openSide(ResultKey id, const OpenAlbum::Change& change = {});
    /// Gives up whatever is being opened.
    void stay() { m_openJob.cancel(); }
    QAction& addAction() const { return *m_add; }
    QAction& openAction() const { return *m_open; }
    QAction& exampleAction() const { return *m_example; }

private:
    using Arrival = std::function<void()>;
    /// Makes ready for a side that has been read, and may change it. If it returns false, the
    /// document stays.
    using Admission = std::function<bool(SavedSide&)>;
    struct Opening {
        SavedSide side;
        Admission admit;
        Arrival arrived;
    };

    bool mayReplace();
    void openAlbum(const Album& album, bool modified, const Arrival& arrived);
    Opening alone(SavedSide side, Arrival arrived);

    void openExample();
    void openProject(const std::filesystem::path& path,
                     const std::function<void(const KnownFile&)>& arrived);
    void findAudio(const Opening& opening);
    void readAudioOf(const Opening& opening);
    void offerToTurnOn(const std::vector<Setting>& newer);

    QMainWindow& m_window;
    Document& m_document;
    OpenAlbum& m_album;
    Messages& m_messages;
    Dialogs& m_dialogs;
    SavedView& m_view;
    Saving& m_saving;
    QAction* m_open = nullptr;
    QAction* m_add = nullptr;
    QAction* m_example = nullptr;
    std::filesystem::path m_asked; ///< The last that open() was given.
    Job m_openJob;
};

} // namespace recitar
