#include "app/window/edit/corrections.h"

#include "app/document/document.h"
#include "app/document/sounds.h"
#include "app/window/edit/track_editor.h"
#include "app/window/restore/aim.h"
#include "app/window/shell/actions.h"
#include "app/window/view/sound_choice.h"
#include "app/window/view/views.h"
#include "app/window/voices/voice_lines.h"
#include "widgets/plot/drawing.h"
#include "widgets/style/units.h"
#include "widgets/views/spectrogram_view.h"
#include "widgets/views/voicing_lane.h"

#include <QAction>
#include <QMenu>
#include <QToolBar>

namespace recitar {

Corrections::Corrections(Document& document, Actions& actions, Views& views,
                         SoundChoice& soundChoice, TrackEditor& trackEditor, Aim& aim)
    : m_document(document), m_actions(actions), m_views(views), m_soundChoice(soundChoice),
      m_trackEditor(trackEditor), m_context(new QMenu(&views.editor()))
{
    addLayers(aim);
    connect(&aim, &Aim::changed, this, [this, &aim] {
        m_views.lane().setVisible(aim.showsTrack());
        m_views.spectrogram().redraw();
    });
    addClassActions();
    addPitchActions();
    VoicingLane& lane = views.lane();
    connect(&lane, &VoicingLane::painted, this, [this](FrameRange frames, Voicing voicing) {
        mark(tr("Paint %1").arg(toQString(voicingName(voicing))), frames, voicing);
    });
    connect(&lane, &VoicingLane::boundaryMoved, this,
            std::bind_front(&Corrections::mark, this, tr("Move a boundary")));
    connect(&m_document, &Document::changed, this, [this] {
        m_views.lane().setTrack(m_document.sharedTrack());
        m_views.spectrogram().redraw();
    });
    for (QWidget* view : std::array<QWidget*, 2>{&lane, &views.spectrogram()}) {
        view->setContextMenuPolicy(Qt::CustomContextMenu);
        connect(view, &QWidget::customContextMenuRequested, this,
                [this, view](QPoint at) { m_context->popup(view->mapToGlobal(at)); });
    }
}

QAction* Corrections::markAction(Voicing voicing) const
{
    return m_markActions.at(voicing);
}

void Corrections::addToContextMenu(QAction* action)
{
    m_context->addSeparator();
    m_context->addAction(action);
}

void Corrections::setPicking(bool picking)
{
    m_picking = picking;
}

void Corrections::addLayers(Aim& aim)
{
    SpectrogramView& view = m_views.spectrogram();
    const auto redraw = [&view] { view.redraw(); };
    const QAction* line = m_actions.addToggle(
        {Place::ViewLayers, "pitch-line", tr("&Pitch line"),
         tr("Show the pitch: thin and blue from the tracker, thick and green from you")},
        true, redraw);
    const QAction* harmonics = m_actions.addToggle(
        {Place::ViewLayers, "harmonics", tr("&Harmonics"),
         tr("Show the multiples of the pitch. In the right octave each lies on a ridge, and "
            "no ridge lies between them"),
         "H"},
        false, redraw);
    const QAction* candidates = m_actions.addToggle(
        {Place::ViewLayers, "candidates", tr("&Candidates"),
         tr("Show the other pitches that the tracker considered, on the original and once you "
            "have zoomed in; the Pick tool always shows them"),
         "C"},
        true, redraw);
    for (const QAction* layer : {line, harmonics, candidates}) {
        connect(layer, &QAction::triggered, &aim, &Aim::askForTrack);
    }
    view.addLayer(Plot::Depth::Marks, [=, this, &aim](QPainter& painter, const PlotMap& map) {
        if (!aim.showsTrack()) {
            return;
        }
        // On what was restored or removed, the dots would pass for sound.
        const QString& shown = m_soundChoice.shown();
        const bool checking = shown == sound_id::restored || shown == sound_id::removed;
        if ((candidates->isChecked() && !checking && !m_candidatesReplaced) || m_picking) {
            drawCandidates(painter, map, m_document.candidates());
        }
        if (harmonics->isChecked()) {
            drawHarmonics(painter, map, m_document.track(), 0, m_document.side().chosen);
        }
        if (line->isChecked()) {
            drawVoices(painter, map, m_document.side());
        }
    });
}

void Corrections::addClassActions()
{
    for (const auto& [voicing, text, tip, keys] :
         {std::tuple{Voicing::Voiced, tr("Mark &voiced"), tr("The singer sings a pitch here"), "V"},
          std::tuple{Voicing::Unvoiced, tr("Mark &unvoiced"),
                     tr("The singer breathes or says a consonant here"), "U"},
          std::tuple{Voicing::Silent, tr("Mark &silent"),
                     tr("There is no voice here, whatever else sounds"), "S; Del"}}) {
        const QString name = toQString(voicingName(voicing));
        m_markActions[voicing] = m_actions.add(
            {Place::TrackClass, "mark-" + name, text, tip, keys, "", Needs::Selection},
            [this, name, voicing = voicing] {
                mark(tr("Mark %1").arg(name), m_trackEditor.selectedFrames(), voicing);
            });
        m_context->addAction(m_markActions[voicing]);
    }
    m_context->addSeparator();
}

void Corrections::addEdit(const QString& id, const QString& text, const QString& tip,
                          const QString& keys, const Edit& edit, const QString& otherwise)
{
    m_context->addAction(
        m_actions.add({Place::TrackPitch, id, text, tip, keys, "", Needs::Selection}, [=, this] {
            m_trackEditor.apply(QString(text).remove('&'),
                                edit(m_document.track(), m_trackEditor.selectedFrames()),
                                otherwise);
        }));
}

void Corrections::addPitchActions()
{
    const QString unpitched = tr("Nothing in the selection is voiced.");
    const auto times = [](double ratio) {
        return [ratio](const PitchTrack& track, FrameRange span) {
            return transposePitch(track, span, ratio);
        };
    };
    addEdit("octave-up", tr("An octave u&p"), tr("Double the pitch in the selection"), "Ctrl+Up",
            times(2), unpitched);
    addEdit("octave-down", tr("An octave &down"), tr("Halve the pitch in the selection"),
            "Ctrl+Down", times(0.5), unpitched);
    addEdit("interpolate", tr("&Interpolate"),
            tr("Join the pitch on both sides of the selection with a straight line"), "I",
            interpolatePitch,
            tr("There is no pitch within a second of the selection to interpolate from."));
    addEdit("smooth", tr("S&mooth"), tr("Remove jitter and stray frames, but keep vibrato"), "W",
            smoothPitch, unpitched);
    addEdit(
        "revert", tr("&Revert to automatic"), tr("Give the selection back to the tracker"),
        "Backspace",
        [this](const PitchTrack&, FrameRange span) {
            const auto analysis = m_document.analysis();
            return analysis ? copyFrames(analysis->track, span) : TrackPatch();
        },
        tr("The tracker has not finished, so there is nothing to revert to."));
    m_actions.add({Place::TrackAnalyse, "analyse", tr("Track the pit&ch again"),
                   tr("Run the tracker again; the frames that you set stay"), "F5"},
                  [this] { m_document.analyseAgain(); });
}

void Corrections::mark(const QString& name, FrameRange frames, Voicing voicing)
{
    m_trackEditor.apply(
        name, setVoicing(m_document.track(), m_document.candidates(), frames, voicing),
        voicing == Voicing::Voiced
            ? tr("Nothing here offers a pitch. Draw it with the Trace or Draw tool.")
            : QString());
}

} // namespace recitar
