#include "app/window/files/file_dialog.h"

#include "analysis/io/output_file.h"
#include "analysis/io/text/encodings.h"
#include "analysis/io/text/text_file.h"
#include "analysis/io/text/typed_path.h"
#include "app/window/files/dialogs.h"
#include "app/window/files/paths.h"
#include "widgets/controls/panels.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QGridLayout>
#include <QLineEdit>
#include <QMessageBox>
#include <QPushButton>

namespace fs = std::filesystem;

namespace recitar {
namespace {

bool isUnicode(const fs::path& path)
{
    return isUtf8(path.string());
}

/// The names in `folder` that Qt cannot list, with what lies in those that are folders.
QStringList unlistedIn(const fs::path& folder)
{
    // The dialog waits for this, so a huge folder is not read to its end.
    constexpr int mostEntries = 20'000;
    QStringList names;
    std::error_code error;
    fs::recursive_directory_iterator entry(folder, fs::directory_options::skip_permission_denied,
                                           error);
    for (int count = 0; entry != fs::recursive_directory_iterator() && count < mostEntries;
         ++count) {
        const fs::path name = entry->path().lexically_relative(folder);
        if (isUnicode(name)) {
            entry.disable_recursion_pending();
        } else {
            names.append(fromPath(name) + (entry->is_directory(error) ? "/" : ""));
        }
        entry.increment(error);
    }
    names.sort();
    return names;
}

} // namespace

FileDialog::FileDialog(QWidget& parent, const QString& title, FileMode mode,
                       const QStringList& filters)
    : QFileDialog(&parent, title)
{
    setAcceptMode(mode == AnyFile ? AcceptSave : AcceptOpen);
    setFileMode(mode);
    setOption(ShowDirsOnly, mode == Directory);
    if (!filters.isEmpty()) {
        setNameFilters(filters);
    }
}

std::vector<fs::path> FileDialog::choose(const fs::path& folder, const QString& name)
{
    fs::path reachable = folder;
    while (!isUnicode(reachable)) {
        reachable = reachable.parent_path();
        setOption(DontUseNativeDialog);
    }
    setDirectory(QString::fromStdString(reachable.string()));
    if (!name.isEmpty()) {
        selectFile(reachable == folder
                       ? name
                       : fromPath(folder.lexically_relative(reachable)) + '/' + name);
    }
    if (exec() != Accepted) {
        return {};
    }
    if (!m_chosen.empty()) {
        return {m_chosen};
    }
    std::vector<fs::path> paths;
    for (const QString& chosen : selectedFiles()) {
        const fs::path path = typedPath(chosen.toStdString(), {});
        paths.push_back(withEnding(path));
        // The desktop's dialog has asked only about the name as it was typed.
        if (paths.back() != path && !mayReplace(paths.back())) {
            return {};
        }
    }
    return paths;
}

void FileDialog::showEvent(QShowEvent* event)
{
    QFileDialog::showEvent(event);
    auto* grid = qobject_cast<QGridLayout*>(layout());
    if (m_name != nullptr || grid == nullptr || testAttribute(Qt::WA_DontShowOnScreen)) {
        return;
    }
    m_name = findChild<QLineEdit*>("fileNameEdit");
    // Qt disables the button for any name that it cannot find itself.
    const auto enable = [this] {
        QPushButton* button = findChild<QDialogButtonBox*>()->button(
            acceptMode() == AcceptSave ? QDialogButtonBox::Save : QDialogButtonBox::Open);
        button->setEnabled(button->isEnabled() || !m_name->text().isEmpty());
    };
    connect(m_name, &QLineEdit::textChanged, this, enable);
    enable();
    // With a new filter, Qt replaces whatever follows the last full stop.
    connect(m_name, &QLineEdit::textEdited, this, [this](const QString& text) { m_typed = text; });
    connect(this, &QFileDialog::currentChanged, this,
            [this] { m_typed = m_name->hasFocus() ? m_typed : QString(); });
    connect(this, &QFileDialog::filterSelected, this, [this] {
        if (!m_typed.isEmpty() && withEnding(toPath(m_typed)) != toPath(m_typed)) {
            m_name->setText(m_typed);
        }
    });

    m_unlisted = new QComboBox;
    m_unlisted->setObjectName("unlisted");
    m_unlisted->setPlaceholderText(tr("Some names here are in an older encoding…"));
    m_unlisted->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    describe(m_unlisted, tr("Names in an older encoding"),
             tr("The list above cannot show names that are not UTF-8. Choose one here"));
    grid->addWidget(m_unlisted, grid->rowCount(), 1);
    connect(m_unlisted, &QComboBox::textActivated, m_name, &QLineEdit::setText);
    connect(this, &QFileDialog::directoryEntered, this, &FileDialog::listUnlisted);
    listUnlisted();
}

void FileDialog::listUnlisted()
{
    m_unlisted->clear();
    m_unlisted->addItems(unlistedIn(directory().absolutePath().toStdString()));
    m_unlisted->setVisible(m_unlisted->count() > 0);
}

void FileDialog::accept()
{
    const QString text = m_name != nullptr ? m_name->text() : QString();
    const fs::path path = typedPath(text.toStdString(), directory().absolutePath().toStdString());
    std::error_code error;
    const bool missing = !fs::exists(path, error);
    // Qt's own takes several names in quotes, and says what cannot be found.
    if (path.empty() || (missing && (fileMode() == ExistingFile || fileMode() == ExistingFiles))) {
        QFileDialog::accept();
    } else if (fileMode() != Directory && fs::is_directory(path, error)) {
        if (isUnicode(path)) {
            setDirectory(QString::fromStdString(path.string()));
            m_name->clear();
            listUnlisted();
        } else {
            m_unlisted->showPopup();
        }
    } else if (acceptMode() == AcceptOpen || mayReplace(withEnding(path))) {
        m_chosen = withEnding(path).lexically_normal();
        done(Accepted);
    }
}

fs::path FileDialog::withEnding(fs::path path) const
{
    if (acceptMode() != AcceptSave) {
        return path;
    }
    QString known = nameFilters().join(' ');
    // A format that cannot be written is refused by name, and not taken for a part of the title.
    known += known.contains("*.wav")   ? audioFilters().first()
             : known.contains("*.png") ? "*.jpg *.jpeg *.svg)"
                                       : "";
    const QString own = '*' + fromPath(extensionOf(path)) + ' ';
    if (!known.replace(')', ' ').contains(own, Qt::CaseInsensitive) || !path.has_extension()) {
        path += toPath('.' + selectedNameFilter().section("*.", 1, 1).remove(')').trimmed());
    }
    return path;
}

bool FileDialog::mayReplace(const fs::path& path)
{
    if (std::error_code error; !fs::exists(path, error)) {
        return true;
    }
    QMessageBox box(QMessageBox::Warning, windowTitle(), {}, QMessageBox::Yes | QMessageBox::No,
                    this);
    box.setTextFormat(Qt::PlainText);
    box.setText(tr("%1 exists already. Replace it?").arg(fromPath(path.filename())));
    box.setDefaultButton(QMessageBox::No);
    return box.exec() == QMessageBox::Yes;
}

} // namespace recitar
