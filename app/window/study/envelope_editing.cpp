#include "app/window/study/envelope_editing.h"

#include "analysis/transform/frames/edited_voice.h"
#include "analysis/transform/settings.h"
#include "app/document/sounds.h"
#include "app/window/listen/playback.h"
#include "app/window/shell/actions.h"
#include "app/window/shell/messages.h"
#include "app/window/view/sound_choice.h"
#include "app/window/view/spans.h"
#include "app/window/view/views.h"
#include "widgets/style/units.h"
#include "widgets/views/spectrogram_view.h"
#include "widgets/views/spectrum_view.h"

#include <QAction>
#include <QDockWidget>
#include <QPainter>

namespace recitar {
namespace {

using Mode = EnvelopeEditor::Mode;

/// An edit needs some of this to come in and to go out.
constexpr double shortestEditSeconds = 0.06;

} // namespace

EnvelopeEditing::EnvelopeEditing(Document& document, Timeline& timeline, JobBoard& jobs,
                                 Actions& actions, Messages& messages, Views& views,
                                 SoundChoice& soundChoice, Playback& playback,
                                 QAction& largeSpectrum)
    : m_document(document), m_timeline(timeline), m_messages(messages), m_views(views),
      m_soundChoice(soundChoice), m_playback(playback), m_largeSpectrum(largeSpectrum),
      m_editor(views.spectrum()), m_job(jobs)
{
    addActions(actions);
    views.spectrogram().addLayer(Plot::Depth::Marks,
                                 std::bind_front(&EnvelopeEditing::paint, this));
    connect(&m_editor, &EnvelopeEditor::edited, this, &EnvelopeEditing::take);
    connect(&m_editor, &EnvelopeEditor::released, this, [this] {
        if (!m_playback.player().playing()) {
            m_playback.playSpan(m_timeline.selection());
        }
    });
    connect(&document, &Document::changed, this, &EnvelopeEditing::follow);
    connect(&timeline, &Timeline::selectionChanged, this, &EnvelopeEditing::follow);
    connect(&document, &Document::opened, this, [this] { setMode(Mode::Off); });
    connect(&largeSpectrum, &QAction::toggled, this, [this](bool large) {
        if (!large) {
            m_wasLarge = false;
            setMode(Mode::Off);
        }
    });
}

void EnvelopeEditing::addActions(Actions& actions)
{
    m_modes.setExclusionPolicy(QActionGroup::ExclusionPolicy::ExclusiveOptional);
    for (const auto& [mode, id, text, brief, tip] :
         {std::tuple{
              Mode::Formants, "edit-formants", tr("Ed&it the formants"), tr("Formants"),
              tr("Move, raise or widen the voice's formants over the selection, on the spectrum")},
          std::tuple{Mode::Draw, "draw-envelope", tr("Dra&w the envelope"), tr("Draw"),
                     tr("Draw the voice's envelope over the selection, on the spectrum")}}) {
        QAction* action = actions.add({Place::AnalyseEdit, id, text, tip}, [this, mode = mode] {
            setMode(m_editor.mode() == mode ? Mode::Off : mode);
        });
        action->setCheckable(true);
        action->setIconText(brief);
        action->setData(static_cast<int>(mode));
        m_modes.addAction(action);
    }
    m_takeBack = actions.add(
        {Place::AnalyseEdit, "take-back-envelope", tr("Take &back the selection's edits"),
         tr("Remove every edit of the envelope that the selection touches"), "", "",
         Needs::Nothing},
        [this] {
            EnvelopeEdits kept = m_document.envelopeEdits();
            std::erase_if(kept, std::bind_front(&EnvelopeEditing::isChosen, this));
            m_document.changeEnvelopeEdits(tr("Take back edits of the envelope"), std::move(kept));
        });
    m_takeBack->setIconText(tr("Take back"));
    m_takeBack->setEnabled(false);
}

void EnvelopeEditing::setMode(Mode mode)
{
    const Mode earlier = m_editor.mode();
    if (mode == earlier) {
        return;
    }
    m_editor.setMode(mode);
    for (QAction* action : m_modes.actions()) {
        action->setChecked(action->data() == static_cast<int>(mode));
    }
    m_wasLarge = earlier == Mode::Off ? m_largeSpectrum.isChecked() : m_wasLarge;
    m_largeSpectrum.setChecked(mode != Mode::Off || m_wasLarge);
    if (mode != Mode::Off) {
        if (const Interval span = selectionOrPhrase(m_document, m_timeline);
            soundsIn(m_document, span)) {
            m_timeline.select(span);
        }
        m_views.spectrumDock().show();
        m_views.spectrum().setFocus();
    }
    follow();
}

bool EnvelopeEditing::isChosen(const EnvelopeEdit& edit) const
{
    const Interval selection = m_timeline.selection();
    return edit.fromSeconds < selection.to && edit.toSeconds > selection.from;
}

void EnvelopeEditing::follow()
{
    m_takeBack->setEnabled(std::ranges::any_of(m_document.envelopeEdits(),
                                               std::bind_front(&EnvelopeEditing::isChosen, this)));
    if (!m_taking) {
        m_editor.endGesture();
    }
    const Interval span = m_timeline.selection();
    const bool possible = m_editor.mode() != Mode::Off && m_document.canRender() &&
                          span.length() >= shortestEditSeconds && soundsIn(m_document, span);
    const Side& side = m_document.side();
    const SoundName voice =
        side.voices.size() > 1 ? output::voiceApart.at(side.chosen) : output::voice;
    const ResultKey wanted =
        possible ? hashedNumbers(m_document.graph().key(voice), span.from, span.to) : 0;
    if (std::exchange(m_asked, wanted) != wanted) {
        m_envelopes.clear();
        m_job.cancel();
        if (possible) {
            m_job.start(
                [graph = m_document.graph(), track = m_document.sharedTrack(), span,
                 voice](const Progress& progress) {
                    return transform::someEnvelopes(transform::withPitch(graph.sound(voice), track),
                                                    framesIn(span), progress.quiet());
                },
                [this](std::map<Index, Spectrum> envelopes) {
                    m_envelopes = std::move(envelopes);
                    publish();
                });
        }
    }
    publish();
}

void EnvelopeEditing::publish()
{
    const QString advice =
        m_asked == 0          ? tr("Select some of the voice, to edit its envelope there.")
        : m_envelopes.empty() ? tr("Measuring the selection…")
        : m_editor.mode() == Mode::Draw
            ? tr("Draw the envelope that the selection should have.")
            : tr("Drag a ring to move or raise its formant. The wheel over it sets the width.");
    m_editor.show(transform::meanEnvelope(m_envelopes, m_document.envelopeEdits()),
                  transform::meanEnvelope(m_envelopes, {}), advice);
}

void EnvelopeEditing::take(const EnvelopePoints& points, bool continued)
{
    const Interval span = m_timeline.selection();
    EnvelopeEdits edits = m_document.envelopeEdits();
    if (continued && !edits.empty()) {
        edits.pop_back();
    }
    edits.push_back({span.from, span.to, points});
    const QString name =
        m_editor.mode() == Mode::Draw ? tr("Draw the envelope at %1") : tr("Edit a formant at %1");
    m_taking = true;
    m_messages.attempt([&] {
        m_document.changeEnvelopeEdits(name.arg(timeText(span.from)), std::move(edits), continued);
    });
    m_taking = false;
    // The curves at the cursor should show the result.
    if (!m_playback.player().playing() &&
        !span.scaled(0.8, span.at(0.5)).contains(m_timeline.cursor())) {
        m_timeline.moveCursor(span.at(0.5));
    }
    // The original has no edits, and neither has a transformation of it.
    if (m_soundChoice.heard() != sound_id::transformed ||
        m_document.settings().is(transform::sourceSetting, "original")) {
        m_soundChoice.hear(sound_id::restored);
    }
    m_soundChoice.show(m_soundChoice.heard());
}

/// A dotted box around the times and the frequencies of each edit.
void EnvelopeEditing::paint(QPainter& painter, const PlotMap& map) const
{
    for (const EnvelopeEdit& edit : m_document.envelopeEdits()) {
        const Interval around = map.x.scaled(2, map.x.at(0.5));
        const QRectF box(
            map.pixel(around.clamped(edit.fromSeconds), map.y.clamped(edit.points.back().toHz)),
            map.pixel(around.clamped(edit.toSeconds), map.y.clamped(edit.points.front().toHz)));
        for (const QPen& pen : {QPen(QColor(0, 0, 0, 170), 3), QPen(Qt::white, 1, Qt::DotLine)}) {
            painter.setPen(pen);
            painter.drawRect(box);
        }
    }
}

} // namespace recitar
