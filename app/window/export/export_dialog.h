#pragma once

#include "app/window/export/file_list.h"

#include <QDialog>

class QComboBox;
class QFormLayout;
class QLabel;
class QLineEdit;
class QPushButton;

namespace recitar {

class Dialogs;
class Document;
class OpenAlbum;
class SettingEditor;
class TagForm;

/// For a file dialog, with that of the last export first.
QStringList containerFilters();

/// Makes the container of this file the first from now on.
void rememberContainer(const std::filesystem::path& path);

/// Asks what is written, how and where, and lists the files.
class ExportDialog : public QDialog {
public:
    /// Besides Accepted: the choices are to be kept, and nothing written.
    static constexpr int kept = 2;

    /// `first` gives the sound, the selection, and whether the album is wanted. Only the
    /// restoration has stems, regions and an album.
    ExportDialog(QWidget& parent, const Document& document, const OpenAlbum& album, JobBoard& jobs,
                 Dialogs& dialogs, ExportRequest first);

    const ExportPlan& plan() const { return m_files->planned(); }
    /// With the settings of export and the tags that were chosen.
    const Album& album() const { return m_album; }

    void done(int result) override;

private:
    void addParts(bool isAlbum);
    void addSettings();
    void addRate();
    QLayout* makeDestination();
    QLayout* makeButtons();
    void take(const Setting& setting, const QString& text);
    std::filesystem::path destination() const;
    void setDestination(const std::filesystem::path& path);
    void browse();
    void partChanged();
    void showChoices();
    bool mayWrite();

    const Document& m_document;
    Dialogs& m_dialogs;
    ExportRequest m_request;
    Album m_album;
    std::size_t m_place;
    QString m_refusal;              ///< Of the rate, which stays in its box until it is put right.
    std::filesystem::path m_agreed; ///< A file that a person has agreed to replace.
    QFormLayout* m_form;
    QComboBox* m_part;
    QComboBox* m_format;
    QLineEdit* m_destination;
    QLabel* m_summary;
    TagForm* m_tags;
    FileList* m_files;
    QLabel* m_note;
    QPushButton* m_export = nullptr;
    std::vector<std::pair<Setting, SettingEditor*>> m_editors;
};

} // namespace recitar
