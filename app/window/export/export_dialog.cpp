#include "app/window/export/export_dialog.h"

#include "analysis/base/error.h"
#include "analysis/finish/cut.h"
#include "analysis/finish/loudness.h"
#include "analysis/io/output_file.h"
#include "analysis/pipeline/all_settings.h"
#include "app/document/document.h"
#include "app/window/export/source_text.h"
#include "widgets/controls/panels.h"
#include "widgets/controls/setting_editor.h"
#include "widgets/controls/setting_text.h"
#include "widgets/style/units.h"

#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QSettings>
#include <QStandardItemModel>

namespace recitar {
namespace {

struct Container {
    const char* name;
    const char* extension;
    bool lossy = false;
};

constexpr std::array containers{
    Container{"WAV", ".wav"},
    Container{"FLAC", ".flac"},
    Container{"AIFF", ".aiff"},
    Container{"RF64", ".rf64"},
    Container{"Ogg Vorbis", ".ogg", true},
    Container{"MP3", ".mp3", true},
};

const QString formatKey = QStringLiteral("export/format");
const QString partKey = QStringLiteral("export/part");

QString keyOf(const Setting& setting)
{
    return toQString(setting.name).replace('.', '/');
}

Settings withRemembered(Settings settings)
{
    if (differInStage(settings, {}, Stage::Export)) {
        return settings;
    }
    for (const Setting& setting : settingsOfStage(Stage::Export)) {
        try {
            const QVariant value = QSettings().value(keyOf(setting), toQString(setting.initial));
            settings.set(setting, value.toString().toStdString());
        } catch (const Error&) {
            settings.set(setting, setting.initial);
        }
    }
    return settings;
}

} // namespace

QStringList containerFilters()
{
    QStringList filters;
    for (const Container& container : containers) {
        const bool last = QSettings().value(formatKey) == container.extension;
        filters.insert(last ? 0 : filters.size(),
                       QString("%1 (*%2)").arg(container.name, container.extension));
    }
    return filters;
}

void rememberContainer(const std::filesystem::path& path)
{
    QSettings().setValue(formatKey, toQString(extensionOf(path)));
}

ExportDialog::ExportDialog(QWidget& parent, const Document& document, bool restoration,
                           Interval selection)
    : QDialog(&parent), m_settings(withRemembered(document.settings())), m_source(document.info()),
      m_tags(document.side().tags), m_form(new QFormLayout), m_part(new QComboBox),
      m_format(new QComboBox), m_note(noteLabel({}))
{
    setObjectName("export-dialog");
    setWindowTitle(restoration ? tr("Export the restored sound")
                               : tr("Export the transformed sound"));
    auto* column = new QVBoxLayout(this);
    column->addWidget(
        noteLabel(tr("The source is %1. What is written is mono.").arg(formatText(m_source))));
    auto* halves = new QHBoxLayout;
    column->addLayout(halves);
    halves->addLayout(m_form, 1);
    addParts(document, restoration, selection);
    addSettings();
    halves->addSpacing(16);
    halves->addLayout(makeTags(), 1);
    m_note->setObjectName("export-note");
    m_note->setForegroundRole(QPalette::WindowText);
    m_note->setMinimumHeight(2 * fontMetrics().lineSpacing());
    column->addWidget(m_note);
    column->addLayout(makeButtons());
    showChoices();
    resize(fontMetrics().height() * 48, sizeHint().height());
}

void ExportDialog::addParts(const Document& document, bool restoration, Interval selection)
{
    const auto regions = std::ranges::count_if(document.markers(), &Marker::isRegion);
    const bool cut = !(m_settings.is(cutFromSetting, cutFromSetting.initial) &&
                       m_settings.is(cutToSetting, cutToSetting.initial));
    const int last = QSettings().value(partKey).toInt();
    // In the order of ExportPart.
    for (const auto& [text, possible] :
         {std::pair{cut ? tr("The cut") : tr("The whole side"), true},
          {selection.empty() ? tr("The selection")
                             : tr("The selection, %1 s").arg(selection.length(), 0, 'f', 1),
           !selection.empty()},
          {tr("Each marked region (%1)").arg(regions), restoration && regions > 0},
          {tr("The three stems"), restoration}}) {
        const int row = m_part->count();
        m_part->addItem(text);
        static_cast<QStandardItemModel*>(m_part->model())->item(row)->setEnabled(possible);
        if (possible && row == last) {
            m_part->setCurrentIndex(row);
        }
    }
    m_part->setObjectName("export-part");
    describe(m_part, tr("What is written"),
             tr("Select a passage first, or mark regions with Ctrl+B, to write those"));
    m_form->addRow(tr("&Write"), m_part);

    for (const Container& container : containers) {
        m_format->addItem(container.name, container.extension);
    }
    m_format->setCurrentIndex(std::max(m_format->findData(QSettings().value(formatKey)), 0));
    m_format->setObjectName("export-format");
    describe(
        m_format, tr("Format"),
        tr("WAV and RF64 also hold Broadcast Wave fields and cue points; Ogg and MP3 are lossy"));
    m_form->addRow(tr("&Format"), m_format);
    for (const QComboBox* box : {m_part, m_format}) {
        connect(box, &QComboBox::currentIndexChanged, this, [this] { showChoices(); });
    }
}

/// A list of the usual rates, which a spin box would hide.
void ExportDialog::addRate()
{
    auto* box = new QComboBox;
    box->setObjectName(toQString(exportRateSetting.name));
    box->setAccessibleName(toQString(exportRateSetting.label));
    box->setToolTip(settingTip(exportRateSetting));
    box->setEditable(true);
    box->setInsertPolicy(QComboBox::NoInsert);
    const QString source = tr("As the recording");
    box->addItems(
        {source, "22050 Hz", "44100 Hz", "48000 Hz", "88200 Hz", "96000 Hz", "192000 Hz"});
    if (!m_settings.is(exportRateSetting, "source")) {
        box->setCurrentText(valueText(exportRateSetting, m_settings.text(exportRateSetting)));
    }
    connect(box, &QComboBox::currentTextChanged, this, [this, source](QString text) {
        take(exportRateSetting,
             text == source ? "source" : text.remove("Hz", Qt::CaseInsensitive).remove(' '));
    });
    m_form->addRow(toQString(exportRateSetting.label), box);
}

void ExportDialog::addSettings()
{
    addRate();
    for (const Setting* setting : {&depthSetting, &ditherSetting, &qualitySetting, &loudnessSetting,
                                   &ceilingSetting, &limiterSetting, &normaliseSetting}) {
        auto* editor = new SettingEditor(*setting);
        editor->showValue(toQString(m_settings.text(*setting)));
        m_form->addRow(toQString(setting->label), editor);
        m_editors.emplace_back(*setting, editor);
        connect(editor, &SettingEditor::edited, this,
                [this, setting](const QString& text) { take(*setting, text); });
    }
}

QLayout* ExportDialog::makeTags()
{
    auto* form = new QFormLayout;
    std::map<std::string, std::string> now = withTags(m_source, m_tags).tags;
    for (const std::string_view each : tagNames()) {
        const std::string name(each);
        auto* line = new QLineEdit(toQString(now[name]));
        line->setObjectName("tag-" + toQString(name));
        line->setCursorPosition(0);
        describe(line, tagLabel(name), tr("Written into the file, and kept in the project"));
        form->addRow(tagLabel(name), line);
        connect(line, &QLineEdit::textEdited, this,
                [this, name](const QString& text) { m_tags[name] = text.trimmed().toStdString(); });
    }
    return form;
}

QLayout* ExportDialog::makeButtons()
{
    auto* row = new QHBoxLayout;
    row->addStretch();
    for (const auto& [text, tip, result] :
         {std::tuple{tr("&Keep for later"),
                     tr("Keep these choices and tags in the project, and write nothing yet"), kept},
          {tr("Cancel"), tr("Change nothing"), int{Rejected}},
          {tr("&Export…"), tr("Choose the file, and write it"), int{Accepted}}}) {
        m_export = new QPushButton(text);
        m_export->setAutoDefault(false);
        describe(m_export, QString(text).remove('&'), tip);
        connect(m_export, &QPushButton::clicked, this, [this, result = result] { done(result); });
        row->addWidget(m_export);
    }
    m_export->setDefault(true);
    return row;
}

ExportPart ExportDialog::part() const
{
    return static_cast<ExportPart>(m_part->currentIndex());
}

Settings ExportDialog::settingsOver(Settings base) const
{
    for (const Setting& setting : settingsOfStage(Stage::Export)) {
        base.set(setting, m_settings.text(setting));
    }
    return base;
}

TagEdits ExportDialog::tags() const
{
    TagEdits edits = m_tags;
    std::erase_if(edits, [this](const auto& edit) {
        const auto own = m_source.tags.find(edit.first);
        return edit.second == (own != m_source.tags.end() ? own->second : "");
    });
    return edits;
}

void ExportDialog::take(const Setting& setting, const QString& text)
{
    QString refusal;
    try {
        m_settings.set(setting, text.toStdString());
    } catch (const Error&) {
        refusal = tr("%1 cannot be “%2”: it takes %3.")
                      .arg(fullLabel(setting), text, acceptedText(setting));
    }
    if (setting.name == exportRateSetting.name) {
        m_refusal = refusal;
    }
    showChoices();
    if (!refusal.isEmpty()) {
        m_note->setText(refusal);
    }
}

void ExportDialog::showChoices()
{
    const Container& container = containers.at(m_format->currentIndex());
    for (const auto& [setting, editor] : m_editors) {
        const bool forDepth =
            setting.name == depthSetting.name || setting.name == ditherSetting.name;
        const bool suits = container.lossy ? !forDepth : setting.name != qualitySetting.name;
        m_form->setRowVisible(editor, suits && applies(setting, m_settings));
    }
    QString fault = m_refusal;
    try {
        checkAudioOutput(std::string("side") + container.extension, m_settings);
    } catch (const Error& error) {
        fault = inWindowWords(toQString(error.what()).section(": ", 1)) + '.';
    }
    m_export->setEnabled(fault.isEmpty());
    m_note->setText(
        !fault.isEmpty()                  ? fault
        : part() == ExportPart::Selection ? tr("The selection takes the place of the cut, and gets "
                                               "its fades.")
        : part() == ExportPart::Regions
            ? tr("Each region gets the cut's fades and its own loudness. Its number and its note "
                 "go into the file's name, and become the track and the title.")
        : part() == ExportPart::Stems
            ? tr("Voice, accompaniment and surface, cut and at one gain, without the faders, the "
                 "horn, the equaliser or the room.")
            : QString());
}

void ExportDialog::done(int result)
{
    if (result != Rejected) {
        QSettings stored;
        stored.setValue(formatKey, m_format->currentData());
        stored.setValue(partKey, m_part->currentIndex());
        for (const Setting& setting : settingsOfStage(Stage::Export)) {
            stored.setValue(keyOf(setting), toQString(m_settings.text(setting)));
        }
    }
    QDialog::done(result);
}

} // namespace recitar
