#include "app/window/study/stages/stages_dock.h"

#include "analysis/pitch/cepstral.h"
#include "analysis/pitch/trackers.h"
#include "analysis/restore/engines.h"
#include "analysis/restore/miller/settings.h"
#include "app/document/document.h"
#include "app/window/restore/preset_choice.h"
#include "app/window/restore/settings_forms.h"
#include "app/window/shell/actions.h"
#include "app/window/shell/docks.h"
#include "app/window/study/panel/rows.h"
#include "app/window/study/plot_exports.h"
#include "app/window/study/stages/partials.h"
#include "app/window/study/stages/phrase_fades.h"
#include "app/window/view/views.h"
#include "widgets/controls/panels.h"
#include "widgets/controls/setting_text.h"
#include "widgets/plot/timeline.h"
#include "widgets/style/units.h"

#include <QBoxLayout>
#include <QDockWidget>
#include <QLabel>
#include <QMenu>
#include <QScrollArea>
#include <QToolButton>

namespace recitar {
namespace {

QString figureTitle(const TracePlot::Axis& axis)
{
    return axis.unit.isEmpty() ? axis.title : QString("%1 (%2)").arg(axis.title, axis.unit);
}

} // namespace

StagesDock::StagesDock(Document& document, Timeline& timeline, JobBoard& jobs, Actions& actions,
                       Docks& docks, Views& views, SettingsForms& forms, PresetChoice& presets,
                       PlotExports& plotExports, PhraseFades& fades, Partials& partials,
                       QAction& largeSpectrum)
    : m_document(document), m_timeline(timeline), m_actions(actions),
      m_menu(actions.addSubmenu(Place::AnalyseStages, tr("&Stages"))), m_strip(new QWidget),
      m_row(new QBoxLayout(QBoxLayout::LeftToRight, m_strip)), m_job(jobs)
{
    addPlots(views, plotExports);
    auto* page = new QWidget;
    auto* column = new QVBoxLayout(page);
    column->setSpacing(3);
    addStages(*column, forms, presets, fades, partials);
    column->addStretch();
    m_dock = docks.add(DockGroup::Controls, "stages", tr("Stages"), scrolling(page),
                       Arrangement::Analyse);

    connect(m_dock, &QDockWidget::visibilityChanged, this, [this, &largeSpectrum](bool inFront) {
        m_strip->setVisible(inFront);
        request();
        // Deferred, because every tab shows for a moment while the panels are arranged.
        QMetaObject::invokeMethod(
            this,
            [this, &largeSpectrum] {
                largeSpectrum.setChecked(largeSpectrum.isChecked() && m_strip->isHidden());
            },
            Qt::QueuedConnection);
    });
    connect(&timeline, &Timeline::cursorMoved, this, &StagesDock::request);
    connect(&document, &Document::changed, this, &StagesDock::request);
}

void StagesDock::addPlots(Views& views, PlotExports& plotExports)
{
    m_row->setContentsMargins(0, 4, 0, 0);
    m_row->setSpacing(0);
    m_strip->hide();
    views.addBelow(m_strip);
    for (std::size_t i = 0; i < m_plots.size(); ++i) {
        auto* plot = m_plots.at(i) = new TracePlot;
        plot->setObjectName(QString("stage-plot-%1").arg(i + 1));
        describe(plot, tr("Plot of a stage"), tr("The wheel zooms, and a double-click goes back."));
        m_row->addWidget(plot, 1);
        connect(plot, &TracePlot::handleMoved, this, &StagesDock::moveLifter);
        connect(plot, &TracePlot::zoomed, this, [this](double factor) {
            for (TracePlot* other : std::span(m_plots).first(m_stage.inRows ? m_plots.size() : 0)) {
                other->setZoom(factor);
            }
        });
        m_exports.at(i) =
            plotExports.add({.id = "export-" + plot->objectName(),
                             .text = tr("Stage…"),
                             .ending = QString("-stage-%1").arg(i + 1),
                             .figure = {.plot = plot, .legend = [plot] { return plot->legend(); }},
                             .numbers = [plot]() -> PlotNumbers {
                                 return [text = plot->csv()](const Progress&) { return text; };
                             },
                             .entitle =
                                 [plot](Figure& figure) {
                                     figure.xTitle = figureTitle(plot->content().x);
                                     figure.yTitle = figureTitle(plot->content().y);
                                 }});
        m_exports.at(i)->setVisible(false);
        plot->setContextMenuPolicy(Qt::ActionsContextMenu);
        plot->addAction(tr("&Export…"), m_exports.at(i), &QAction::trigger);
    }
}

void StagesDock::addStages(QVBoxLayout& column, SettingsForms& forms, PresetChoice& presets,
                           PhraseFades& fades, Partials& partials)
{
    using namespace miller;
    auto* choices = new QVBoxLayout;
    column.addLayout(choices);
    addStage(column, {"pitch", tr("&Pitch"),
                      tr("Miller's figures 2 to 8. His tracker takes the highest peak of the "
                         "cepstrum outside the shade."),
                      stage::pitch})
        .addWidget(forms.make(cepstralSettings()));
    addStage(column, {"frame", tr("&Frame"),
                      tr("Figures 19 to 25. Drag the lifter: below the first peak it leaves the "
                         "vocal tract, and beyond it the harmonics too."),
                      stage::frame})
        .addWidget(forms.make(
            std::array{windowSetting, envelopeSetting, miller::lifterSetting, smoothingSetting}));
    addStage(column, {"response", tr("&Response"),
                      tr("Figures 26 to 32 and 40 to 49. Pitch-synchronous reverberation repeats "
                         "the response every period."),
                      stage::responses})
        .addWidget(forms.make(
            std::array{phaseSetting, reverberationSetting, lowCutSetting, extensionSetting}));
    QVBoxLayout& synthesis = addStage(
        column, {"synthesis", tr("&Synthesis"),
                 tr("Each pulse sets off a response. The wheel zooms, down to single samples."),
                 stage::synthesis, true});
    synthesis.addWidget(forms.make(std::array{pulsesSetting, fadeSetting}));
    fades.addControls(synthesis);
    const QList<QAction*> millers = m_choices.actions();

    addStage(column,
             {"residual", tr("&LPC residual"),
              tr("What linear prediction leaves is a pulse each period, where the glottis closes."),
              stage::residual, true});
    partials.addControls(addStage(
        column, {"sinusoids", tr("a&QHM"),
                 tr("The sum of the partials that adaptive QHM finds, against the original."),
                 stage::sinusoids, true}));
    addStage(column, {"cepstra", tr("&Cepstra"),
                      tr("From DAFX: the complex cepstrum keeps the phase, and the true envelope "
                         "rises until it rests on the peaks."),
                      stage::cepstra});

    choices->addWidget(headingLabel(tr("Miller's chain")));
    addButtonRow(*choices, {}, millers);
    choices->addWidget(headingLabel(tr("Other methods")));
    addButtonRow(*choices, {}, m_choices.actions().mid(millers.size()));

    QAction* use = m_actions.add(
        {Place::AnalyseStages, "use-miller", tr("&Use Miller's tracker and vocoder"),
         tr("Choose the preset Miller 1973, to hear his stages and to change their settings")},
        [&presets] { presets.choose(millerPreset()); });
    m_actions.moveTo(m_menu, use);
    QToolButton* button = buttonFor(use);
    column.addWidget(button);
    const auto offer = [this, button, millers] {
        const Settings& now = m_document.settings();
        const bool inUse = millers.front()->isChecked() ? now.is(trackerSetting, "cepstral")
                                                        : now.is(engineSetting, "miller");
        button->setVisible(!inUse && millers.contains(m_choices.checkedAction()));
    };
    connect(&m_document, &Document::settingsChanged, this, offer);
    connect(&m_choices, &QActionGroup::triggered, this, offer);
}

QVBoxLayout& StagesDock::addStage(QVBoxLayout& column, const Stage& stage)
{
    QAction* action = m_actions.add(
        {Place::AnalyseStages, "stage-" + stage.id, stage.text, stage.about}, [this, stage] {
            choose(stage);
            m_dock->show();
            m_dock->raise();
        });
    action->setCheckable(true);
    m_actions.moveTo(m_menu, action);
    m_choices.addAction(action);

    auto* page = new QWidget;
    auto* controls = new QVBoxLayout(page);
    controls->setContentsMargins(0, 4, 0, 0);
    controls->setSpacing(3);
    controls->addWidget(noteLabel(stage.about));
    column.addWidget(page);
    page->hide();
    connect(action, &QAction::toggled, page, &QWidget::setVisible);
    if (m_stage.plots == nullptr) {
        action->setChecked(true);
        m_stage = stage;
    }
    return *controls;
}

void StagesDock::choose(const Stage& stage)
{
    m_stage = stage;
    m_job.cancel();
    m_row->setDirection(stage.inRows ? QBoxLayout::TopToBottom : QBoxLayout::LeftToRight);
    for (TracePlot* plot : m_plots) {
        plot->setZoom(1);
    }
    request();
}

void StagesDock::request()
{
    if (m_strip->isHidden() || !m_document.isPrepared() || !m_document.isRead() ||
        m_document.track().empty()) {
        m_job.cancel();
        show({});
        return;
    }
    const double seconds = m_timeline.cursor();
    m_job.follow(std::bind_front(m_stage.plots, m_document.graph(), seconds),
                 [this, hz = frameOrSilence(m_document.track(), frameAt(seconds)).pitchHz](
                     stage::Plots plots) {
                     m_shownPitchHz = hz;
                     show(std::move(plots));
                 });
}

void StagesDock::show(stage::Plots plots)
{
    for (std::size_t i = 0; i < m_plots.size(); ++i) {
        const bool used = i < plots.size();
        m_plots.at(i)->setVisible(used || plots.empty());
        m_plots.at(i)->setContent(used ? std::move(plots[i]) : TracePlot::Content());
        m_exports.at(i)->setVisible(used);
        m_exports.at(i)->setText(
            tr("Stage &%1: %2…").arg(i + 1).arg(withoutMnemonics(m_plots.at(i)->content().title)));
    }
}

void StagesDock::moveLifter(double milliseconds, bool continued)
{
    Settings changed = m_document.settings();
    changed.set(miller::lifterSetting, stage::lifterFor(milliseconds, m_shownPitchHz));
    // The first move of a drag may change nothing, and then there is no step to go on with.
    m_draggedLifter = continued && m_draggedLifter;
    if (changed != m_document.settings()) {
        m_document.changeSettings(changeText(miller::lifterSetting, changed), changed,
                                  std::exchange(m_draggedLifter, true));
    }
}

} // namespace recitar
