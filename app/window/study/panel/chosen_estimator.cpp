#include "app/window/study/panel/chosen_estimator.h"

#include "analysis/envelope/envelope_file.h"
#include "app/document/document.h"
#include "app/document/sounds.h"
#include "app/window/export/exports.h"
#include "app/window/files/dialogs.h"
#include "app/window/files/paths.h"
#include "app/window/restore/settings_forms.h"
#include "app/window/shell/actions.h"
#include "app/window/study/panel/rows.h"
#include "app/window/study/panel/sound_buttons.h"
#include "app/window/study/shown_subject.h"
#include "app/window/view/picture.h"
#include "app/window/view/sound_choice.h"
#include "app/window/view/spans.h"
#include "widgets/controls/panels.h"
#include "widgets/plot/envelope_marks.h"
#include "widgets/plot/timeline.h"
#include "widgets/style/units.h"
#include "widgets/views/spectrogram_view.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QPainter>
#include <QSettings>

namespace recitar {
namespace {

const QString residualId = QStringLiteral("residual");

} // namespace

ChosenEstimator::ChosenEstimator(Document& document, Sounds& sounds, Timeline& timeline,
                                 JobBoard& jobs, Actions& actions, Dialogs& dialogs,
                                 SpectrogramView& spectrogram, SoundChoice& soundChoice,
                                 SettingsForms& forms, ShownSubject& shownSubject,
                                 SoundButtons& soundButtons, Exports& exports)
    : m_document(document), m_sounds(sounds), m_timeline(timeline), m_actions(actions),
      m_dialogs(dialogs), m_spectrogram(spectrogram), m_soundChoice(soundChoice), m_forms(forms),
      m_shownSubject(shownSubject), m_soundButtons(soundButtons), m_exports(exports), m_tiles(jobs),
      m_controls(new QVBoxLayout)
{
    spectrogram.addLayer(Plot::Depth::Picture, std::bind_front(&ChosenEstimator::paint, this));
    spectrogram.addLayer(Plot::Depth::Marks, std::bind_front(&ChosenEstimator::paintCaption, this));
    connect(&m_tiles, &TileCache::arrived, this, [this] { m_spectrogram.redraw(); });
    connect(&m_document, &Document::audioChanged, this, &ChosenEstimator::restart);
    connect(&m_document, &Document::settingsChanged, this, [this](const Settings& earlier) {
        if (estimatesDiffer(estimator(), earlier, m_document.settings())) {
            offerResidual();
            updatePicture(m_timeline.whole());
        }
    });
    connect(&m_document, &Document::trackChanged, this, &ChosenEstimator::offerResidual);
    shownSubject.watch(this, std::bind_front(&ChosenEstimator::updatePicture, this));
    // Made now, because its items come before those of the panel's other parts in the menus.
    makeControls(*m_controls);
}

void ChosenEstimator::addControls(QVBoxLayout& column)
{
    column.addLayout(m_controls);
}

void ChosenEstimator::makeControls(QVBoxLayout& column)
{
    m_choice = new QComboBox;
    m_choice->setObjectName("chosen-estimator");
    describe(m_choice, tr("Estimator"),
             tr("The estimator of the picture, the residual and the CSV file. Its settings are in "
                "the list, while it is ticked."));
    m_choice->setMaxVisibleItems(static_cast<int>(estimators().size()));
    for (const Estimator& each : estimators()) {
        m_choice->addItem(toQString(each.label), toQString(each.name));
        m_choice->setItemData(m_choice->count() - 1, plainTip(toQString(each.summary)),
                              Qt::ToolTipRole);
    }
    m_choice->setCurrentIndex(std::max(
        m_choice->findData(QSettings().value("view/chosen-estimator", "true-envelope")), 0));
    connect(m_choice, &QComboBox::currentIndexChanged, this, [this] {
        QSettings().setValue("view/chosen-estimator", m_choice->currentData());
        restart();
    });
    addRow(column, tr("Estimator"), {m_choice});
    addPictureChoices(column);
    m_soundButtons.add(column, Place::AnalyseEnvelopes, residualId, tr("Residual"),
                       tr("Residual of the &envelope"), [this] {
                           return m_timeline.selection().empty() ? m_timeline.visible()
                                                                 : m_timeline.selection();
                       });
    addExports(column);
}

const Estimator& ChosenEstimator::estimator() const
{
    return estimators()[m_choice->currentIndex()];
}

void ChosenEstimator::addPictureChoices(QVBoxLayout& column)
{
    QMenu* menu = m_actions.addSubmenu(Place::AnalyseEnvelopes, tr("Envelope pict&ure"));
    for (const auto& [id, text, tip, opacity] :
         {std::tuple{"envelope-picture-off", tr("&Off"), tr("Show the spectrogram alone"), 0.0},
          {"envelope-picture-blended", tr("&Blended"),
           tr("Blend the envelope through time over the spectrogram"), 0.6},
          {"envelope-picture-alone", tr("&In its place"),
           tr("Show the envelope through time in place of the spectrogram"), 1.0}}) {
        QAction* action =
            m_actions.add({Place::AnalyseEnvelopes, id, text, tip}, [this, opacity = opacity] {
                m_opacity = opacity;
                m_spectrogram.redraw();
            });
        action->setCheckable(true);
        action->setChecked(opacity == 0);
        m_pictures.addAction(action);
        m_actions.moveTo(menu, action);
    }
    addButtonRow(column, tr("Picture"), m_pictures.actions());
}

void ChosenEstimator::addExports(QVBoxLayout& column)
{
    const auto over = [this](Interval span) {
        return envelopeTimes(m_document.settings(), span.from, span.to);
    };
    const QList<QAction*> actions{
        m_actions.add({Place::FileExport, "export-envelope-frame", tr("&Frame…"),
                       tr("Write the envelope at the cursor as CSV")},
                      [this] { exportAt({m_timeline.cursor()}); }),
        m_actions.add({Place::FileExport, "export-envelope-selection", tr("&Selection…"),
                       tr("Write the envelopes of the selection as CSV"), "", "", Needs::Selection},
                      [this, over] { exportAt(over(m_timeline.selection())); }),
        m_actions.add({Place::FileExport, "export-envelope-file", tr("&Whole file…"),
                       tr("Write the envelopes of the whole recording as CSV")},
                      [this, over] { exportAt(over(m_timeline.whole())); })};
    QMenu* menu = m_actions.addSubmenu(Place::FileExport, tr("Export enve&lopes"));
    for (QAction* action : actions) {
        m_actions.moveTo(menu, action);
    }
    addButtonRow(column, tr("CSV"), actions);
    column.addWidget(m_forms.makeFolded(tr("Grid of the CSV file"), envelopeFileSettings()));
}

void ChosenEstimator::exportAt(const std::vector<double>& seconds)
{
    const QString shown =
        m_soundChoice.shown() == sound_id::original ? "" : '-' + m_soundChoice.shown();
    const std::filesystem::path path =
        m_dialogs
            .askSave("envelope",
                     tr("Export envelopes: %1, of %2")
                         .arg(m_choice->currentText(), m_sounds.entry(m_soundChoice.shown()).label),
                     {"CSV (*.csv)"}, shown + '-' + toQString(estimator().name))
            .path;
    if (path.empty()) {
        return;
    }
    checkCsvOutput(path, "envelopes");
    m_exports.exportWhenUpToDate(fromPath(path), [this, path, seconds, chosen = &estimator()] {
        return
            [path, seconds, chosen, subject = m_shownSubject.current()](const Progress& progress) {
                writeEnvelopes(
                    path, subject.graph.audio().rate, subject.graph.settings(), seconds,
                    [&](std::span<const double> some, const Progress& step) {
                        return subject.envelopes(*chosen, some, step);
                    },
                    progress);
                return std::vector<std::string>();
            };
    });
}

void ChosenEstimator::restart()
{
    if (m_document.isOpen()) {
        offerResidual();
        m_tiles.reset(envelopeColumns(m_shownSubject.current(), estimator()),
                      m_document.audio().seconds());
        m_spectrogram.redraw();
    }
}

void ChosenEstimator::updatePicture(Interval changed)
{
    if (m_document.isOpen()) {
        m_tiles.update(envelopeColumns(m_shownSubject.current(), estimator()), changed.from,
                       changed.to);
        m_spectrogram.redraw();
    }
}

/// Nothing of it is made until it is shown, played or exported.
void ChosenEstimator::offerResidual()
{
    m_sounds.offer(
        {residualId, tr("Residual"),
         tr("The original with its envelope taken out (%1)").arg(m_choice->currentText()),
         residualSound(m_document.graph(), estimator())});
}

void ChosenEstimator::paint(QPainter& painter, const PlotMap& map)
{
    if (m_opacity > 0) {
        painter.setOpacity(m_opacity);
        drawTiles(m_spectrogram, m_tiles, painter, map);
    }
}

void ChosenEstimator::paintCaption(QPainter& painter, const PlotMap& map) const
{
    if (m_opacity > 0) {
        drawFootnote(
            painter, map,
            tr("Envelope: %1, of %2")
                .arg(m_choice->currentText(), m_sounds.entry(m_soundChoice.shown()).label));
    }
}

} // namespace recitar
