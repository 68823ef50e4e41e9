#include "app/window/restore/restore_dock.h"

#include "analysis/finish/bed.h"
#include "analysis/restore/stems.h"
#include "app/document/document.h"
#include "app/window/repair/hiss_report.h"
#include "app/window/repair/repair_panel.h"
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
#include <QGridLayout>
#include <QLabel>
#include <QScrollArea>
#include <QSlider>
#include <QToolButton>

namespace recitar {
namespace {

constexpr std::array stems{&voiceSetting, &accompanimentSetting, &surfaceSetting, &bedSetting};

} // namespace

RestoreDock::RestoreDock(Document& document, Timeline& timeline, Actions& actions, Docks& docks,
                         Messages& messages, SettingsForms& forms, PresetChoice& presets,
                         HissReport& hissReport, RepairPanel& repairPanel)
    : m_document(document), m_timeline(timeline), m_actions(actions), m_messages(messages),
      m_forms(forms)
{
    auto* page = new QWidget;
    m_column = new QVBoxLayout(page);
    m_column->setSpacing(5);
    addSets(presets);
    addMixes();
    addFaders();
    QWidget* reduction = m_forms.make({&reductionSetting, 1});
    connect(&document, &Document::settingsChanged, this, [this, reduction] {
        reduction->setEnabled(!m_document.settings().is(accompanimentSetting, "off"));
    });
    m_column->addWidget(reduction);
    m_column->addWidget(hissReport.label());
    m_column->addWidget(noiseButtons());
    m_column->addSpacing(2);
    m_column->addWidget(repairPanel.widget());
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
    m_actions.add({Place::RestorePresets, "switch-settings", tr("S&witch between settings A and B"),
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

void RestoreDock::addMixes()
{
    auto* row = new QHBoxLayout;
    row->setSpacing(4);
    for (const auto& [id, text, tip, gain, bed, brief] :
         {std::tuple{"voice-only", tr("&Voice only"), tr("Keep the singer alone"), "off", "off",
                     tr("Voice only")},
          std::tuple{"voice-on-bed", tr("Voice on a &bed of surface"),
                     tr("Keep the singer over a faint, even noise like the record's own, so that "
                        "rests do not sound dead"),
                     "off", "-20", tr("On a bed")},
          std::tuple{"voice-and-accompaniment", tr("Voice and &accompaniment"),
                     tr("Keep the singer and the instruments, without the surface noise"), "0",
                     "off", tr("With accompaniment")}}) {
        const auto preset = [this, gain = gain, bed = bed] {
            Settings settings = m_document.settings();
            settings.set(voiceSetting, "0");
            settings.set(accompanimentSetting, gain);
            settings.set(surfaceSetting, "off");
            settings.set(bedSetting, bed);
            return settings;
        };
        QAction* action = m_actions.add({Place::RestoreMix, id, text, tip},
                                        [this, preset, name = QString(text).remove('&')] {
                                            m_document.changeSettings(name, preset());
                                        });
        action->setCheckable(true);
        action->setIconText(brief);
        const auto tick = [=, this] { action->setChecked(preset() == m_document.settings()); };
        connect(action, &QAction::triggered, this, tick);
        connect(&m_document, &Document::settingsChanged, this, tick);
        QToolButton* button = buttonFor(action);
        button->setMinimumHeight(30);
        row->addWidget(button);
    }
    m_column->addLayout(row);
}

void RestoreDock::addFaders()
{
    auto* grid = new QGridLayout;
    for (int row = 0; const Setting* stem : stems) {
        auto* slider = new QSlider(Qt::Horizontal);
        auto* value = new QLabel;
        // One step below the range is "off".
        slider->setRange(static_cast<int>(stem->minimum) - 1, static_cast<int>(stem->maximum));
        slider->setPageStep(6);
        slider->setObjectName(toQString(stem->name));
        slider->setAccessibleName(toQString(stem->label));
        slider->setToolTip(settingTip(*stem));
        ignoreWheelUnlessFocused(slider);
        value->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
        value->setMinimumWidth(value->fontMetrics().horizontalAdvance("+60 dB"));
        grid->addWidget(new QLabel(toQString(stem->label)), row, 0);
        grid->addWidget(slider, row, 1);
        grid->addWidget(value, row++, 2);
        connect(slider, &QSlider::sliderReleased, this, [this] { m_dragging = false; });
        connect(slider, &QSlider::valueChanged, this, [this, stem, slider](int db) {
            Settings settings = m_document.settings();
            settings.set(*stem, db == slider->minimum() ? "off" : std::to_string(db));
            m_document.changeSettings(changeText(*stem, settings), settings,
                                      std::exchange(m_dragging, slider->isSliderDown()));
        });
        connect(&m_document, &Document::settingsChanged, this, [=, this] {
            const double db = m_document.settings().numberOr(*stem, slider->minimum());
            const QSignalBlocker quiet(slider);
            slider->setValue(qRound(db));
            value->setText(db < stem->minimum ? tr("off")
                                              : tr("%1%2 dB").arg(db > 0 ? "+" : "").arg(db));
        });
    }
    m_column->addLayout(grid);
}

QWidget* RestoreDock::noiseButtons()
{
    QAction* take = m_actions.add(
        {Place::RestoreSource, "noise-from-selection", tr("Use the selection as &noise"),
         tr("Measure the surface noise in the selection, which must hold nothing else. "
            "Without one, it is estimated from the whole recording"),
         "", "", Needs::Selection},
        [this] { takeNoise(); });
    QAction* forget = m_actions.add(
        {Place::RestoreSource, "noise-automatic", tr("&Estimate the noise"),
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
    take->setIconText(tr("Selection is noise"));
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
    m_document.changeSettings(tr("Use the selection as noise"), settings);
}

void RestoreDock::addFoldedSettings()
{
    for (const auto& [stage, title] :
         {std::pair{Stage::Source, tr("Channel, speed and curves")},
          std::pair{Stage::Preparation, tr("Automatic repairs")},
          std::pair{Stage::Pitch, tr("Tracker")}, std::pair{Stage::Engine, tr("Engine")}}) {
        m_column->addWidget(m_forms.makeFolded(
            title, settingsWhere([stage = stage](const Setting& setting) {
                return setting.stage == stage && setting.scope != Setting::Scope::Version &&
                       setting.name != reductionSetting.name;
            })));
    }
}

} // namespace recitar
