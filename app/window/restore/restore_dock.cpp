#include "app/window/restore/restore_dock.h"

#include "analysis/restore/stems.h"
#include "app/document/document.h"
#include "app/window/repair/hiss_report.h"
#include "app/window/repair/repair_panel.h"
#include "app/window/restore/aim.h"
#include "app/window/restore/faders.h"
#include "app/window/restore/preset_choice.h"
#include "app/window/restore/settings_forms.h"
#include "app/window/shell/actions.h"
#include "app/window/shell/docks.h"
#include "app/window/shell/messages.h"
#include "widgets/controls/panels.h"
#include "widgets/controls/setting_editor.h"
#include "widgets/controls/setting_text.h"
#include "widgets/plot/timeline.h"
#include "widgets/style/units.h"

#include <QAction>
#include <QBoxLayout>
#include <QLabel>
#include <QScrollArea>
#include <QToolButton>

namespace recitar {

namespace {

std::vector<Setting> settingsOfPanel(Stage stage)
{
    return settingsWhere([stage](const Setting& setting) {
        return setting.stage == stage && setting.scope != Setting::Scope::Version &&
               setting.name != reductionSetting.name;
    });
}

} // namespace

RestoreDock::RestoreDock(Document& document, Timeline& timeline, Actions& actions, Docks& docks,
                         Messages& messages, SettingsForms& forms, PresetChoice& presets,
                         HissReport& hissReport, RepairPanel& repairPanel, Aim& aim, QAction& speed,
                         QAction& remaster)
    : m_document(document), m_timeline(timeline), m_actions(actions), m_messages(messages),
      m_forms(forms)
{
    auto* page = new QWidget;
    m_column = new QVBoxLayout(page);
    m_column->setSpacing(5);
    addSpeed(speed, repairPanel.speedPlot());
    addMixes(aim.choices() + QList{&remaster});
    m_column->addWidget(makeFaders(document));
    QWidget* reduction = m_forms.make({&reductionSetting, 1});
    connect(&document, &Document::settingsChanged, this, [this, reduction] {
        reduction->setEnabled(!m_document.settings().is(accompanimentSetting, "off"));
    });
    m_column->addWidget(reduction);
    m_column->addWidget(hissReport.label());
    m_column->addWidget(repairPanel.widget());
    m_column->addWidget(noiseButtons());
    addSets(presets);
    addFoldedSettings();
    m_column->addStretch();
    docks.add(DockGroup::Controls, "restore", tr("Restore"), scrolling(page), Arrangement::Restore);
}

void RestoreDock::addSets(PresetChoice& presets)
{
    const auto use = [this](bool b) {
        const bool first = !m_document.side().comparison;
        if (m_document.usingB() != b) {
            m_document.switchSettings();
            m_messages.hint(first ? tr("Settings B begin as a copy of A. Change them, and X "
                                       "switches between the two, also while playing.")
                            : b   ? tr("Settings B are in use.")
                                  : tr("Settings A are in use."));
        }
    };
    m_actions.add({Place::RestorePresets, "switch-settings", tr("Sw&itch between settings A and B"),
                   tr("Compare two sets of settings, also while playing; the corrections are the "
                      "same for both"),
                   "X"},
                  [this, use] { use(!m_document.usingB()); });
    auto* row = new QHBoxLayout;
    row->setSpacing(4);
    row->addWidget(presets.button(), 1);
    for (const bool b : {false, true}) {
        auto* button = new QToolButton;
        button->setText(b ? "B" : "A");
        button->setObjectName("settings-" + button->text().toLower());
        button->setCheckable(true);
        button->setMinimumWidth(2 * button->fontMetrics().height());
        describe(button, tr("Settings %1").arg(button->text()),
                 tr("Use settings %1. Keep two sets, and switch between them while playing (X)")
                     .arg(button->text()));
        const auto tick = [this, button, b] { button->setChecked(m_document.usingB() == b); };
        connect(button, &QToolButton::clicked, this, [use, tick, b] {
            use(b);
            tick();
        });
        connect(&m_document, &Document::changed, button, tick);
        row->addWidget(button);
    }
    m_column->addLayout(row);
}

void RestoreDock::addSpeed(QAction& speed, QWidget* plot)
{
    auto* content = new QWidget;
    auto* column = new QVBoxLayout(content);
    column->setContentsMargins({});
    column->addWidget(buttonFor(&speed));
    column->addWidget(m_forms.make(settingsOfPanel(Stage::Source)));
    column->addWidget(plot);
    m_column->addWidget(folded(tr("Speed, curves and channel"),
                               tr("Set these first, since the side is analysed again after each"),
                               content));
}

void RestoreDock::addMixes(const QList<QAction*>& choices)
{
    auto* row = new QHBoxLayout;
    row->setSpacing(4);
    for (QAction* action : choices) {
        QToolButton* button = buttonFor(action);
        button->setMinimumHeight(30);
        row->addSpacing(action == choices.last() ? 8 : 0);
        row->addWidget(button);
    }
    m_column->addLayout(row);
}

QWidget* RestoreDock::noiseButtons()
{
    QAction* take = m_actions.add(
        {Place::RestoreRepair, "noise-from-selection", tr("Selection is &noise"),
         tr("Measure the surface noise in the selection, which must hold nothing else. "
            "Without one, it is estimated from the whole recording"),
         "", "", Needs::Selection},
        [this] { takeNoise(); });
    QAction* forget = m_actions.add(
        {Place::RestoreRepair, "noise-automatic", tr("&Estimate the noise"),
         tr("Estimate the surface noise from the whole recording again"), "", "", Needs::Nothing},
        [this] {
            Settings settings = m_document.settings();
            settings.set(noiseFromSetting, "auto");
            settings.set(noiseToSetting, "auto");
            m_document.changeSettings(tr("Estimate the noise"), settings);
        });
    forget->setEnabled(false);
    connect(&m_document, &Document::settingsChanged, this, [this, forget] {
        forget->setEnabled(!m_document.settings().is(noiseFromSetting, "auto") ||
                           !m_document.settings().is(noiseToSetting, "auto"));
    });
    auto* buttons = new QWidget;
    auto* row = new QHBoxLayout(buttons);
    row->setContentsMargins({});
    row->setSpacing(4);
    row->addWidget(buttonFor(take));
    row->addWidget(buttonFor(forget));
    return buttons;
}

void RestoreDock::takeNoise()
{
    const Interval span = m_timeline.selection();
    const double from = std::ceil(span.from * 1000) / 1000;
    const double to = std::floor(span.to * 1000) / 1000;
    // The spare millisecond covers the rounding to samples.
    if (to - from < shortestNoiseSeconds + 0.001) {
        m_messages.tell(
            tr("Select more than %1 s that holds only noise.").arg(shortestNoiseSeconds));
        return;
    }
    Settings settings = m_document.settings();
    settings.set(noiseFromSetting, from);
    settings.set(noiseToSetting, to);
    m_document.changeSettings(tr("Selection is noise"), settings);
}

void RestoreDock::addFoldedSettings()
{
    for (const auto& [stage, title] :
         {std::pair{Stage::Preparation, tr("Automatic repairs")},
          std::pair{Stage::Pitch, tr("Tracker")}, std::pair{Stage::Engine, tr("Engine")}}) {
        m_column->addWidget(m_forms.makeFolded(title, settingsOfPanel(stage)));
    }
}

} // namespace recitar
