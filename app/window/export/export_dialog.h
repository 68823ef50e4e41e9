#pragma once

#include "analysis/io/audio/tags/source_edits.h"
#include "widgets/plot/plot_map.h"

#include <QDialog>

class QComboBox;
class QFormLayout;
class QLabel;
class QPushButton;

namespace recitar {

class Document;
class SettingEditor;

enum class ExportPart { Cut, Selection, Regions, Stems };

/// For a file dialog, with that of the last export first.
QStringList containerFilters();
/// Makes the container of this file the first from now on.
void rememberContainer(const std::filesystem::path& path);

/// Asks what is written and how. What a project does not say, it takes from the last export.
class ExportDialog : public QDialog {
public:
    /// Besides Accepted: the choices are to be kept, and nothing written.
    static constexpr int kept = 2;

    /// Only the restoration has a cut, stems and regions.
    ExportDialog(QWidget& parent, const Document& document, bool restoration, Interval selection);

    ExportPart part() const;
    /// `base` with the settings of export that were chosen.
    Settings settingsOver(Settings base) const;
    TagEdits tags() const;

    void done(int result) override;

private:
    void addParts(const Document& document, bool restoration, Interval selection);
    void addSettings();
    void addRate();
    QLayout* makeTags();
    QLayout* makeButtons();
    void take(const Setting& setting, const QString& text);
    void showChoices();

    Settings m_settings;
    QString m_refusal; ///< Of the rate, which stays in its box until it is put right.
    SourceInfo m_source;
    TagEdits m_tags;
    QFormLayout* m_form;
    QComboBox* m_part;
    QComboBox* m_format;
    QLabel* m_note;
    QPushButton* m_export = nullptr;
    std::vector<std::pair<Setting, SettingEditor*>> m_editors;
};

} // namespace recitar
