#include "app/window/edit/tools.h"

#include "app/document/document.h"
#include "app/window/edit/corrections.h"
#include "app/window/edit/pitch_tools.h"
#include "app/window/edit/track_editor.h"
#include "app/window/restore/aim.h"
#include "app/window/shell/actions.h"
#include "app/window/shell/messages.h"
#include "app/window/view/sound_choice.h"
#include "widgets/controls/guarded_box.h"
#include "widgets/controls/panels.h"
#include "widgets/plot/timeline.h"
#include "widgets/views/spectrogram_view.h"

#include <QMenu>
#include <QSpinBox>
#include <QToolBar>
#include <QToolButton>
#include <QUndoStack>

namespace recitar {

Tools::Tools(Document& document, Timeline& timeline, JobBoard& jobs, Actions& actions,
             Messages& messages, SpectrogramView& spectrogram, TrackEditor& trackEditor,
             Corrections& corrections, Aim& aim, SoundChoice& soundChoice)
    : m_aim(aim), m_actions(actions), m_messages(messages), m_spectrogram(spectrogram),
      m_menu(actions.addSubmenu(Place::TrackTools, tr("&Tool")))
{
    auto* harmonic = new GuardedBox<QSpinBox>;
    const Harmonic named = [harmonic] { return harmonic->value(); };
    add("select", tr("&Select"),
        tr("Drag to select, then press V, U or S. Click to place the cursor; double-click for "
           "a phrase."),
        nullptr);
    const QAction* pick =
        add("pick", tr("&Pick"),
            tr("Click a white dot to take that candidate's whole contour. Shift+drag selects."),
            makePickTool(document, trackEditor));
    connect(pick, &QAction::toggled, &corrections, &Corrections::setPicking);
    QAction* trace =
        add("trace", tr("&Trace"),
            tr("Drag roughly along any harmonic of the voice; the line snaps to it. Shift+drag "
               "selects."),
            makeTraceTool(document, timeline, jobs, messages, trackEditor, named));
    const QAction* box =
        add("box", tr("&Box"),
            tr("Drag a box around one harmonic to analyse again inside it. Shift+drag selects."),
            makeBoxTool(document, timeline, jobs, messages, trackEditor, named));
    add("move", tr("&Move"),
        tr("Drag a note, or the selection, up or down; it snaps to octaves and fifths."),
        makeMoveTool(timeline, trackEditor));

    const QAction* draw =
        add("draw", tr("&Draw"),
            tr("Draw freehand along the harmonic set in the toolbar. Shift+drag selects."),
            makeDrawTool(timeline, trackEditor, named));
    m_trackButtons = m_group.actions().mid(1);
    const QAction* newVoice =
        addToMenu("new-voice", tr("Trace a &new voice"),
                  tr("Drag along any harmonic of a singer who has no line yet. Ctrl+F then finds "
                     "the other phrases."),
                  makeTraceTool(document, timeline, jobs, messages, trackEditor, named,
                                [trace] { trace->trigger(); }),
                  "Shift+J");
    harmonic->setObjectName("harmonic");
    harmonic->setRange(0, 20);
    harmonic->setSpecialValueText(tr("any harmonic"));
    harmonic->setPrefix(tr("harmonic "));
    describe(harmonic, tr("Harmonic to draw along"),
             tr("Which harmonic you draw, trace or box; 1 is the pitch itself"));
    harmonic->explainRefusals(std::bind_front(&Messages::tell, &messages));
    m_harmonicPlace = actions.toolBar().addWidget(harmonic);
    m_harmonicPlace->setEnabled(false);
    actions.addSpaceSaver([this](bool tight) {
        m_withoutText = tight;
        showButtons();
    });
    const auto showHarmonic = [=, this] {
        const bool used =
            draw->isChecked() || trace->isChecked() || box->isChecked() || newVoice->isChecked();
        m_harmonicPlace->setVisible((!m_tight && m_aim.showsTrack()) || used);
        m_harmonicPlace->setEnabled(used);
    };
    connect(&m_group, &QActionGroup::triggered, this, [=, this, &soundChoice](QAction* tool) {
        const bool ofTrack = m_trackButtons.contains(tool) || tool == newVoice;
        if (ofTrack) {
            m_aim.askForTrack();
        }
        // What the track has missed shows only there.
        soundChoice.keepToOriginal(ofTrack);
        showHarmonic();
    });
    connect(&aim, &Aim::changed, this, [=, this] {
        if (!m_aim.showsTrack() && m_trackButtons.contains(m_group.checkedAction())) {
            m_group.actions().front()->trigger();
        }
        showButtons();
        showHarmonic();
    });
    // Draw needs a number. The others can find it, and keep their own.
    connect(draw, &QAction::toggled, this, [harmonic, other = 1](bool drawing) mutable {
        const int earlier = std::exchange(other, harmonic->value());
        harmonic->setMinimum(drawing ? 1 : 0);
        harmonic->setSpecialValueText(drawing ? QString() : tr("any harmonic"));
        harmonic->setValue(earlier);
    });
    actions.addSpaceSaver([this, showHarmonic](bool tight) {
        m_tight = tight;
        showHarmonic();
    });
    actions.toolBar().addSeparator();
    // Any other hint is stale once the user has moved on.
    const auto remind = [this] {
        m_messages.hint(m_aim.showsTrack() || m_group.checkedAction() != m_group.actions().front()
                            ? m_group.checkedAction()->statusTip()
                            : tr("Set the speed and the hiss reduction, mend what N finds, and "
                                 "then finish and export."));
    };
    connect(&aim, &Aim::changed, this, remind);
    connect(&document, &Document::opened, this, remind);
    connect(&document.undoStack(), &QUndoStack::indexChanged, this, remind);
    connect(&timeline, &Timeline::selectionChanged, this, remind);
}

Tools::~Tools()
{
    m_spectrogram.setTool(nullptr);
}

void Tools::addRepairButton(QAction* action)
{
    m_repairButtons.append(action);
}

/// An action that is hidden would leave its menu too, so the buttons are taken off and put on.
void Tools::showButtons()
{
    QToolBar& bar = m_actions.toolBar();
    const QList<QAction*>& wanted = m_aim.showsTrack() ? m_trackButtons : m_repairButtons;
    for (QAction* action : m_aim.showsTrack() ? m_repairButtons : m_trackButtons) {
        bar.removeAction(action);
    }
    for (QAction* action : m_group.actions().first(1) + wanted) {
        if (bar.widgetForAction(action) == nullptr) {
            addButton(bar, action, true, m_harmonicPlace);
        }
        static_cast<QToolButton*>(bar.widgetForAction(action))
            ->setToolButtonStyle(m_withoutText ? Qt::ToolButtonIconOnly
                                               : Qt::ToolButtonTextBesideIcon);
    }
}

QAction* Tools::add(const QString& id, const QString& text, const QString& hint,
                    std::unique_ptr<Tool> made)
{
    QAction* action = addToMenu(id, text, hint, std::move(made));
    addButton(m_actions.toolBar(), action, true);
    return action;
}

QAction* Tools::addToMenu(const QString& id, const QString& text, const QString& hint,
                          std::unique_ptr<Tool> made, const QString& keys)
{
    Tool* tool = m_tools.emplace_back(std::move(made)).get();
    QAction* action = m_actions.add({Place::TrackTools, "tool-" + id, text, hint,
                                     keys.isEmpty() ? QString::number(++m_digits) : keys,
                                     keys.isEmpty() ? id : QString()},
                                    [this, tool, hint] {
                                        m_spectrogram.setTool(tool);
                                        m_spectrogram.redraw();
                                        m_messages.hint(hint);
                                    });
    action->setCheckable(true);
    action->setChecked(tool == nullptr);
    m_group.addAction(action);
    m_actions.moveTo(m_menu, action);
    return action;
}

} // namespace recitar
