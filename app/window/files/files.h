#pragma once

#include "analysis/pipeline/project/saved_side.h"
#include "app/document/job.h"
#include "app/window/files/saving.h"

class QAction;
class QMainWindow;

namespace recitar {

class Actions;
class Dialogs;
class Document;
class Messages;
class SavedView;

/// Opens recordings and projects.
class Files : public QObject {
public:
    Files(QMainWindow& window, Document& document, JobBoard& jobs, Actions& actions,
          Messages& messages, Dialogs& dialogs, SavedView& view, Saving& saving);

    /// In the background. The open document stays unless the file can be read and the user lets go
    /// of any unsaved work.
    void open(const std::filesystem::path& path);
    /// Opens a project as unsaved work on `savesAs`, which may be empty; then calls `opened`.
    void recover(const std::filesystem::path& path, const KnownFile& savesAs,
                 const std::function<void()>& opened);

    QAction& openAction() const { return *m_open; }
    QAction& exampleAction() const { return *m_example; }

private:
    using Arrival = std::function<void()>;

    void openExample();
    void openProject(const std::filesystem::path& path,
                     const std::function<void(const KnownFile&)>& arrived);
    void findAudio(const SavedSide& project, const Arrival& arrived);
    void readAudioOf(const SavedSide& project, const Arrival& arrived);
    void offerToTurnOn(const std::vector<Setting>& newer);

    Document& m_document;
    Messages& m_messages;
    Dialogs& m_dialogs;
    SavedView& m_view;
    Saving& m_saving;
    QAction* m_open = nullptr;
    QAction* m_example = nullptr;
    std::filesystem::path m_asked; ///< The last that open() was given.
    Job m_openJob;
};

} // namespace recitar
