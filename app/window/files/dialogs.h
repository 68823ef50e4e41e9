#pragma once

#include <QStringList>

#include <filesystem>
#include <vector>

class QMainWindow;

namespace recitar {

class Document;

/// For askOpen: the usual audio files, then all files.
QStringList audioFilters();
/// The same, with projects and albums among the first.
QStringList audioAndProjectFilters();
QStringList projectFilters();
/// For lists of markers or songs.
QStringList labelFilters();

struct SaveChoice {
    std::filesystem::path path; ///< Empty if the user cancels.
    qsizetype filter = 0;       ///< Which of the filters was chosen.
};

/// Modal questions over the main window.
class Dialogs {
public:
    Dialogs(QMainWindow& window, Document& document) : m_window(window), m_document(document) {}

    /// Empty if the user cancels. Each `purpose`, such as "audio", remembers its own folder.
    std::filesystem::path askOpen(const QString& purpose, const QString& title,
                                  const QStringList& filters) const;

    /// The same for any number of files.
    std::vector<std::filesystem::path> askOpenMany(const QString& purpose, const QString& title,
                                                   const QStringList& filters) const;
    /// Empty if the user cancels.
    std::filesystem::path askFolder(const QString& title, const std::filesystem::path& start) const;

    /// Suggests the name of the project, or else of the recording, followed by `ending`. Each
    /// filter reads "Name (*.extension)". Throws Error if the file cannot be written or is one that
    /// the document reads.
    SaveChoice askSave(const QString& purpose, const QString& title, const QStringList& filters,
                       const QString& ending = {}) const;
    /// The same from any suggestion, without those checks.
    SaveChoice askSaveAs(const QString& title, const QStringList& filters,
                         const std::filesystem::path& suggestion) const;
    /// What askSave() suggests, without an extension.
    std::filesystem::path suggestion(const QString& purpose, const QString& ending) const;
    /// The next dialog of this purpose starts in this folder.
    static void remember(const QString& purpose, const std::filesystem::path& folder);
    const std::filesystem::path& project() const { return m_project; }

    /// The open document's project file, which may be empty.
    void setProject(const std::filesystem::path& path) { m_project = path; }

    /// One line. Empty if the user cancels.
    QString askText(const QString& title, const QString& prompt) const;

    /// A question in plain text. Returns the place of the answer; the first is the default, and Esc
    /// gives the last.
    qsizetype ask(const QString& question, const QString& detail, const QStringList& answers) const;

private:
    QMainWindow& m_window;
    Document& m_document;
    std::filesystem::path m_project;
};

} // namespace recitar
