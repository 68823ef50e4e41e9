#include "app/window/export/export_dialog.h"

#include "analysis/base/error.h"
#include "analysis/finish/cut.h"
#include "analysis/finish/loudness.h"
#include "analysis/io/output_file.h"
#include "analysis/io/text/typed_path.h"
#include "analysis/pipeline/all_settings.h"
#include "app/document/document.h"
#include "app/document/open_album.h"
#include "app/window/export/source_text.h"
#include "app/window/export/tag_form.h"
#include "app/window/files/dialogs.h"
#include "app/window/files/new_recording.h"
#include "app/window/files/paths.h"
#include "widgets/controls/panels.h"
#include "widgets/controls/setting_editor.h"
#include "widgets/controls/setting_text.h"
#include "widgets/style/units.h"

#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QRegularExpression>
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

/// Its place among the containers, or -1.
int containerOf(const std::filesystem::path& path)
{
    const std::string extension = extensionOf(path) == ".aif" ? ".aiff" : extensionOf(path);
    const auto* found = std::ranges::find_if(
        containers, [&](const Container& each) { return each.extension == extension; });
    return found != containers.end() ? static_cast<int>(found - containers.begin()) : -1;
}

/// What the files will hold.
QString soundText(const ExportRequest& request, std::span<const AlbumSide> sides)
{
    if (request.sound.name != output::restored.name) {
        return QObject::tr("The transformed sound.");
    }
    if (request.part == ExportPart::Stems) {
        return QObject::tr("Voice, accompaniment and surface, cut and at one gain, without the "
                           "faders, Remaster, the equaliser or the room.");
    }
    QStringList mixes;
    std::ranges::transform(sides, std::back_inserter(mixes),
                           [](const AlbumSide& each) { return mixText(each.side.settings); });
    return mixes.count(mixes.front()) == mixes.size()
               ? mixes.front()
               : QObject::tr("The sides differ. The first: %1").arg(mixes.front());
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

ExportDialog::ExportDialog(QWidget& parent, const Document& document, const OpenAlbum& album,
                           JobBoard& jobs, Dialogs& dialogs, ExportRequest first)
    : QDialog(&parent), m_document(document), m_dialogs(dialogs), m_request(std::move(first)),
      m_album(album.value()), m_place(album.place()), m_form(new QFormLayout),
      m_part(new QComboBox), m_format(new QComboBox), m_destination(new QLineEdit),
      m_summary(headingLabel({})),
      m_tags(new TagForm(m_album, album.isOpen(), m_place, document.info().tags)),
      m_files(new FileList(document.graph(), jobs)), m_note(noteLabel({}))
{
    m_request.settings = document.settings();
    setObjectName("export-dialog");
    setWindowTitle(tr("Export"));
    auto* column = new QVBoxLayout(this);
    m_summary->setObjectName("export-summary");
    m_summary->setWordWrap(true);
    column->addWidget(m_summary);
    auto* halves = new QHBoxLayout;
    column->addLayout(halves);
    halves->addLayout(m_form, 1);
    m_form->setVerticalSpacing(3);
    addParts(album.isOpen());
    addSettings();
    halves->addSpacing(16);
    halves->addWidget(m_tags, 1);
    column->addLayout(makeDestination());
    m_files->setMinimumHeight(7 * fontMetrics().lineSpacing() + 8);
    m_files->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Ignored);
    column->addWidget(m_files, 1);
    m_note->setObjectName("export-note");
    m_note->setForegroundRole(QPalette::WindowText);
    m_note->setMinimumHeight(2 * fontMetrics().lineSpacing());
    column->addLayout(makeButtons());
    connect(m_tags, &TagForm::edited, this, &ExportDialog::showChoices);
    connect(m_files, &FileList::ticked, this, &ExportDialog::showChoices);
    connect(m_files, &QTreeWidget::itemClicked, this, [this](QTreeWidgetItem* item) {
        if (const int row = m_files->indexOfTopLevelItem(item);
            m_request.isOfAlbum() && row >= 0 && row < std::ssize(m_album.sides)) {
            m_tags->choose(row);
        }
    });
    partChanged();
    resize(fontMetrics().height() * 54, sizeHint().height());
}

void ExportDialog::addParts(bool isAlbum)
{
    const bool restoration = m_request.sound.name == output::restored.name;
    const double selected = m_request.selection.toSeconds - m_request.selection.fromSeconds;
    const auto regions = std::ranges::count_if(m_document.markers(), &Marker::isRegion);
    const bool cut = differIn(std::array{cutFromSetting, cutToSetting}, m_request.settings, {});
    // In the order of ExportPart.
    for (const auto& [text, possible] :
         {std::pair{cut ? tr("This side, as it is cut") : tr("This side"), true},
          {selected > 0 ? tr("The selection, %1 s").arg(selected, 0, 'f', 1) : tr("The selection"),
           selected > 0},
          {tr("Each marked region (%1)").arg(regions), restoration && regions > 0},
          {tr("The stems of this side"), restoration},
          {tr("The album"), restoration && isAlbum},
          {tr("The album and its stems"), restoration && isAlbum}}) {
        m_part->addItem(text);
        static_cast<QStandardItemModel*>(m_part->model())
            ->item(m_part->count() - 1)
            ->setEnabled(possible);
    }
    m_part->setCurrentIndex(static_cast<int>(m_request.part));
    m_part->setObjectName("export-part");
    describe(m_part, tr("What is written"),
             tr("Select a passage first, or mark regions with Ctrl+B, to write those"));
    m_form->addRow(tr("&Write"), m_part);

    for (const Container& container : containers) {
        m_format->addItem(container.name, container.extension);
    }
    const std::filesystem::path& last = m_album.sides[m_place].exported.file;
    m_format->setCurrentIndex(
        std::max(m_format->findData(last.empty() ? QSettings().value(formatKey)
                                                 : QVariant(fromPath(last.extension()))),
                 0));
    m_format->setObjectName("export-format");
    describe(
        m_format, tr("Format"),
        tr("WAV and RF64 also hold Broadcast Wave fields and cue points; Ogg and MP3 are lossy"));
    m_form->addRow(tr("&Format"), m_format);
    connect(m_part, &QComboBox::currentIndexChanged, this, &ExportDialog::partChanged);
    connect(m_format, &QComboBox::currentIndexChanged, this, [this] {
        if (!m_request.isOfAlbum() &&
            containerOf(toPath(m_destination->text())) != m_format->currentIndex()) {
            setDestination(
                destination().replace_extension(containers.at(m_format->currentIndex()).extension));
        }
        showChoices();
    });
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
    if (!m_request.settings.is(exportRateSetting, "source")) {
        box->setCurrentText(
            valueText(exportRateSetting, m_request.settings.text(exportRateSetting)));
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
    for (const Setting* setting :
         {&exportChannelsSetting, &depthSetting, &ditherSetting, &qualitySetting, &loudnessSetting,
          &ceilingSetting, &limiterSetting, &normaliseSetting, &albumGainSetting, &cueSheetSetting,
          &reportSetting}) {
        auto* editor = new SettingEditor(*setting);
        editor->showValue(toQString(m_request.settings.text(*setting)));
        m_form->addRow(toQString(setting->label), editor);
        m_editors.emplace_back(*setting, editor);
        connect(editor, &SettingEditor::edited, this,
                [this, setting](const QString& text) { take(*setting, text); });
    }
}

QLayout* ExportDialog::makeDestination()
{
    m_destination->setObjectName("export-to");
    describe(m_destination, tr("To"),
             tr("The file, the name that several share, or the album's folder, which is made if "
                "need be"));
    auto* choose = new QPushButton(tr("C&hoose…"));
    choose->setObjectName("export-choose");
    choose->setAutoDefault(false);
    describe(choose, tr("Choose"), tr("Choose where to write"));
    auto* row = new QHBoxLayout;
    row->addWidget(new QLabel(tr("To")));
    row->addWidget(m_destination, 1);
    row->addWidget(choose);
    connect(choose, &QPushButton::clicked, this, &ExportDialog::browse);
    connect(m_destination, &QLineEdit::textChanged, this, [this](const QString& text) {
        if (const int named = containerOf(toPath(text)); named >= 0 && !m_request.isOfAlbum()) {
            m_format->setCurrentIndex(named);
        }
        showChoices();
    });
    return row;
}

/// A relative name starts from the recording's folder, and a name without a known ending gets the
/// format's.
std::filesystem::path ExportDialog::destination() const
{
    std::filesystem::path path =
        typedPath(m_destination->text().toStdString(), workingFolder(m_document));
    // A format that cannot be written is refused by name, and not taken for a part of the title.
    const bool named = audioFilters()
                           .first()
                           .split(QRegularExpression("[ ()]"))
                           .contains('*' + toQString(extensionOf(path)));
    return m_request.isOfAlbum() || named
               ? path
               : path += containers.at(m_format->currentIndex()).extension;
}

void ExportDialog::setDestination(const std::filesystem::path& path)
{
    m_destination->setText(fromPath(path));
}

void ExportDialog::browse()
{
    QStringList filters = containerFilters();
    std::ranges::stable_partition(filters, [this](const QString& filter) {
        return filter.startsWith(m_format->currentText());
    });
    const std::filesystem::path path =
        m_request.isOfAlbum() ? m_dialogs.askFolder(tr("The album's folder"), destination())
                              : m_dialogs.askSaveAs(tr("Export"), filters, destination()).path;
    if (!path.empty()) {
        setDestination(m_agreed = path);
    }
}

void ExportDialog::partChanged()
{
    m_request.part = static_cast<ExportPart>(m_part->currentIndex());
    m_tags->choose(m_request.isOfAlbum() ? std::nullopt : std::optional(m_place));
    const auto exported = std::ranges::find_if(
        m_album.sides, [](const AlbumSide& side) { return !side.exported.file.empty(); });
    const QString ofSide =
        m_album.sides.size() > 1 ? '-' + QString::number(m_place + 1) : QString();
    const QString ending = m_request.part == ExportPart::Regions           ? "-part"
                           : m_request.part == ExportPart::Stems           ? "-stems"
                           : m_request.sound.name == output::restored.name ? "-restored"
                                                                           : "-transformed";
    setDestination(
        !m_request.isOfAlbum()
            ? m_dialogs.suggestion("export", ofSide + ending + m_format->currentData().toString())
        : exported != m_album.sides.end() ? exported->exported.file.parent_path()
                                          : m_dialogs.suggestion("export", ending));
    showChoices();
}

QLayout* ExportDialog::makeButtons()
{
    auto* row = new QHBoxLayout;
    row->addWidget(m_note, 1);
    for (const auto& [text, tip, result] :
         {std::tuple{tr("&Keep for later"),
                     tr("Keep these choices and tags with your work, and write nothing yet"), kept},
          {tr("Cancel"), tr("Change nothing"), int{Rejected}},
          {tr("&Export"), tr("Write the files in the list"), int{Accepted}}}) {
        m_export = new QPushButton(text);
        m_export->setAutoDefault(false);
        describe(m_export, QString(text).remove('&'), tip);
        connect(m_export, &QPushButton::clicked, this, [this, result = result] { done(result); });
        row->addWidget(m_export);
    }
    m_export->setDefault(true);
    return row;
}

void ExportDialog::take(const Setting& setting, const QString& text)
{
    QString refusal;
    try {
        m_request.settings.set(setting, text.toStdString());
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
    const bool several = m_request.isOfAlbum() || m_request.part == ExportPart::Regions;
    for (const auto& [setting, editor] : m_editors) {
        const bool forDepth =
            setting.name == depthSetting.name || setting.name == ditherSetting.name;
        const bool suits = setting.name == albumGainSetting.name ? several
                           : setting.name == cueSheetSetting.name
                               ? m_request.part != ExportPart::Stems
                           : container.lossy ? !forDepth
                                             : setting.name != qualitySetting.name;
        m_form->setRowVisible(editor, suits && applies(setting, m_request.settings));
    }
    // The sides of an album are written alike.
    for (AlbumSide& each : m_album.sides) {
        each.side.settings =
            withValuesOf(m_request.settings, settingsOfStage(Stage::Export), each.side.settings);
    }
    m_summary->setText(soundText(m_request, m_request.isOfAlbum()
                                                ? std::span(m_album.sides)
                                                : std::span(m_album.sides).subspan(m_place, 1)));
    QString fault = m_refusal;
    try {
        if (m_destination->text().trimmed().isEmpty()) {
            throw Error(": " + tr("Say where to write").toStdString());
        }

        m_request.path =
            m_request.isOfAlbum()
                ? destination() / m_dialogs.suggestion("export", container.extension).filename()
                : destination();
        m_files->plan(m_request, m_album);
        checkAudioOutput("side" + extensionOf(m_request.path), m_document.audio().rate,
                         m_request.settings);
    } catch (const Error& error) {
        fault = inWindowWords(toQString(error.what()).section(": ", 1)) + '.';
    }
    m_export->setEnabled(fault.isEmpty() && !plan().files.empty());
    m_note->setText(!fault.isEmpty()        ? fault
                    : !plan().notes.empty() ? toQString(plan().notes.front()) + '.'
                    : plan().files.empty()  ? tr("Nothing is ticked, so there is nothing to write.")
                    : m_request.isOfAlbum() ? tr("Click a side to type its own tags.")
                    : m_request.part == ExportPart::Selection
                        ? tr("The selection takes the place of the cut, and gets its fades.")
                    : m_request.part == ExportPart::Regions
                        ? tr("Each region gets the cut's fades. Its number and its note become the "
                             "track and the title.")
                        : QString());
}

bool ExportDialog::mayWrite()
{
    try {
        std::error_code ignored;
        for (const std::filesystem::path& file : plan().files) {
            if (!m_request.isOfAlbum() || std::filesystem::exists(file.parent_path(), ignored)) {
                checkOutput(file, m_album.files(), true);
            }
        }
    } catch (const Error& error) {
        m_note->setText(inWindowWords(toQString(error.what())));
        return false;
    }
    std::vector<std::filesystem::path> replaced = plan().foreign;
    std::erase(replaced, m_agreed);
    return replaced.empty() ||
           m_dialogs.ask(tr("Replace these files?"), namesOf(replaced).join('\n'),
                         {tr("&Replace"), tr("Cancel")}) == 0;
}

void ExportDialog::done(int result)
{
    if (result == Accepted && !mayWrite()) {
        return;
    }
    if (result != Rejected) {
        QSettings().setValue(formatKey, m_format->currentData());
        rememberExport(m_request.settings);
    }
    if (result == Accepted) {
        Dialogs::remember("export", destination().parent_path());
    }
    QDialog::done(result);
}

} // namespace recitar
