#include "app/window/files/dialogs.h"

#include "analysis/io/output_file.h"
#include "app/document/document.h"
#include "app/window/files/file_dialog.h"
#include "app/window/files/paths.h"

#include <QApplication>
#include <QInputDialog>
#include <QMainWindow>
#include <QMessageBox>
#include <QPushButton>
#include <QSettings>

namespace fs = std::filesystem;

namespace recitar {
namespace {

/// Where the last such dialog ended, or else beside the recording.
fs::path startFolder(const Document& document, const QString& purpose)
{
    const fs::path last = toPath(QSettings().value("folders/" + purpose).toString());
    std::error_code error;
    return fs::is_directory(last, error) && last != toPath(dataFolder()) ? last
                                                                         : workingFolder(document);
}

std::vector<fs::path> run(FileDialog& dialog, const Document& document, const QString& purpose)
{
    std::vector<fs::path> chosen = dialog.choose(startFolder(document, purpose));
    if (!chosen.empty()) {
        Dialogs::remember(purpose, chosen.front().parent_path());
    }
    return chosen;
}

fs::path firstOf(const std::vector<fs::path>& paths)
{
    return paths.empty() ? fs::path() : paths.front();
}

/// A dialog that is open already, or else the window.
QWidget& foremost(QWidget& window)
{
    QWidget* modal = QApplication::activeModalWidget();
    return modal != nullptr ? *modal : window;
}

} // namespace

QStringList audioFilters()
{
    return {
        QObject::tr("Audio (%1)")
            .arg("*.wav *.flac *.aif *.aiff *.aifc *.mp3 *.ogg *.opus *.m4a *.caf *.rf64 *.w64"),
        QObject::tr("All files (*)")};
}

QStringList audioAndProjectFilters()
{
    QStringList filters = audioFilters();
    filters[0] = QObject::tr("Recordings, projects and albums (*.recitar *.album %1")
                     .arg(filters[0].section('(', 1));
    return filters;
}

QStringList projectFilters()
{
    return {QObject::tr("Recitar project (*.recitar)")};
}

QStringList labelFilters()
{
    return {QObject::tr("Labels and cue sheets (*.txt *.cue *.csv *.tsv *.TextGrid)"),
            QObject::tr("All files (*)")};
}

void Dialogs::remember(const QString& purpose, const fs::path& folder)
{
    QSettings().setValue("folders/" + purpose, fromPath(folder));
}

fs::path Dialogs::suggestion(const QString& purpose, const QString& ending) const
{
    const fs::path& model = m_project.empty() ? m_document.side().audioPath : m_project;
    return startFolder(m_document, purpose) / toPath(fromPath(model.stem()) + ending);
}

fs::path Dialogs::askOpen(const QString& purpose, const QString& title,
                          const QStringList& filters) const
{
    FileDialog dialog(foremost(m_window), title, QFileDialog::ExistingFile, filters);
    return firstOf(run(dialog, m_document, purpose));
}

std::vector<fs::path> Dialogs::askOpenMany(const QString& purpose, const QString& title,
                                           const QStringList& filters) const
{
    FileDialog dialog(foremost(m_window), title, QFileDialog::ExistingFiles, filters);
    return run(dialog, m_document, purpose);
}

fs::path Dialogs::askFolder(const QString& title, const fs::path& start) const
{
    FileDialog dialog(foremost(m_window), title, QFileDialog::Directory, {});
    fs::path folder = start.empty() ? workingFolder(m_document) : start;
    for (std::error_code error; folder.has_relative_path() && !fs::is_directory(folder, error);) {
        folder = folder.parent_path();
    }
    return firstOf(dialog.choose(folder));
}

SaveChoice Dialogs::askSave(const QString& purpose, const QString& title,
                            const QStringList& filters, const QString& ending) const
{
    const QString suffix = filters.first().section("*.", 1, 1).remove(')').trimmed();
    SaveChoice choice = askSaveAs(title, filters, suggestion(purpose, ending + '.' + suffix));
    if (!choice.path.empty()) {
        remember(purpose, choice.path.parent_path());
        checkOutput(choice.path, m_document.side().files(), true);
    }
    return choice;
}

SaveChoice Dialogs::askSaveAs(const QString& title, const QStringList& filters,
                              const fs::path& suggestion) const
{
    FileDialog dialog(foremost(m_window), title, QFileDialog::AnyFile, filters);
    const fs::path path =
        firstOf(dialog.choose(suggestion.parent_path(), fromPath(suggestion.filename())));
    return {path, filters.indexOf(dialog.selectedNameFilter())};
}

QString Dialogs::askText(const QString& title, const QString& prompt) const
{
    return QInputDialog::getText(&m_window, title, prompt);
}

qsizetype Dialogs::ask(const QString& question, const QString& detail,
                       const QStringList& answers) const
{
    // The box's second label cannot be told to keep its text plain, so both go in the first.
    QMessageBox box(QMessageBox::NoIcon, "Recitar", {}, QMessageBox::NoButton, &foremost(m_window));
    box.setTextFormat(Qt::PlainText);
    box.setText(question + "\n\n" + detail);
    QList<QPushButton*> buttons;
    for (const QString& answer : answers) {
        buttons.append(box.addButton(answer, QMessageBox::ActionRole));
    }
    box.setDefaultButton(buttons.first());
    box.setEscapeButton(buttons.last());
    box.exec();
    const qsizetype chosen = buttons.indexOf(static_cast<QPushButton*>(box.clickedButton()));
    return chosen >= 0 ? chosen : answers.size() - 1;
}

} // namespace recitar
