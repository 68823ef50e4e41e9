#include "app/window/edit/similar_spans.h"

#include "analysis/pitch/similar.h"
#include "analysis/restore/ensemble/voice_search.h"
#include "app/document/document.h"
#include "app/document/sounds.h"
#include "app/window/edit/corrections.h"
#include "app/window/edit/similar_dialog.h"
#include "app/window/edit/track_editor.h"
#include "app/window/listen/playback.h"
#include "app/window/shell/actions.h"
#include "app/window/shell/messages.h"
#include "app/window/view/sound_choice.h"
#include "widgets/plot/drawing.h"
#include "widgets/plot/timeline.h"
#include "widgets/style/units.h"
#include "widgets/views/spectrogram_view.h"

#include <QPainter>

namespace recitar {

SimilarSpans::SimilarSpans(Document& document, Timeline& timeline, JobBoard& jobs, Actions& actions,
                           Messages& messages, SpectrogramView& spectrogram,
                           SoundChoice& soundChoice, TrackEditor& trackEditor,
                           Corrections& corrections, Playback& playback)
    : m_document(document), m_timeline(timeline), m_messages(messages), m_spectrogram(spectrogram),
      m_soundChoice(soundChoice), m_trackEditor(trackEditor), m_playback(playback),
      m_job(jobs, tr("Finding similar spans"))
{
    corrections.addToContextMenu(
        actions.add({Place::TrackReview, "find-similar", tr("&Find similar spans…"),
                     tr("After you silence an instrument or voice a missed phrase: find the spans "
                        "that sound like it, and correct them too"),
                     "Ctrl+F", "", Needs::Analysis},
                    [this] { find(); }));
    connect(&document, &Document::edited, this, [this](FrameRange frames) { m_example = frames; });
    connect(&timeline, &Timeline::selectionChanged, this, [this] {
        if (correctionIn(m_document.track(), m_trackEditor.selectedFrames())) {
            m_example = m_trackEditor.selectedFrames();
        }
    });
    connect(&document, &Document::audioChanged, this, [this] { m_example = {}; });
    // What was found is of the track as it was.
    connect(&document, &Document::trackChanged, this, &SimilarSpans::withdraw);
    spectrogram.addLayer(Plot::Depth::Marks, std::bind_front(&SimilarSpans::paint, this));
}

void SimilarSpans::find()
{
    withdraw();
    const std::optional<Voicing> voicing = correctionIn(m_document.track(), m_example);
    if (!voicing) {
        m_messages.tell(tr("First silence an instrument (S) or voice a missed phrase (V), or "
                           "select a span where you did."));
        return;
    }
    m_job.start(
        [graph = m_document.graph(), example = m_example](const Progress& progress) {
            // An instrument's line stays in, since it may be the example.
            PitchTracks others;
            for (const Voice& voice : graph.side().voices) {
                if (&voice != &graph.side().voice() && !voice.isInstrument) {
                    others.push_back(voice.track.get());
                }
            }
            const Recording rest = withoutLines(*graph.value(output::recording, progress.quiet()),
                                                others, progress.quiet());
            return similarCorrections(rest, graph.track(), example, graph.settings(), progress,
                                      [&](const PitchTrack& line, const Progress& part) {
                                          return withoutLines(rest, {&line}, part);
                                      });
        },
        [this, voicing = *voicing](std::vector<TrackPatch> found) {
            show(voicing, std::move(found));
        });
}

void SimilarSpans::show(Voicing voicing, std::vector<TrackPatch> found)
{
    const QString example = timeText(frameTime(m_example.begin));
    if (found.empty()) {
        m_messages.tell((voicing == Voicing::Silent
                             ? tr("No voiced span sounds like the one that you silenced at %1.")
                             : tr("No silent span sounds like the one that you voiced at %1."))
                            .arg(example));
        return;
    }
    m_timeline.showAround(
        timesOf(m_example.joined(found.front().range()).joined(found.back().range())), 2);
    m_dialog = new SimilarDialog(m_spectrogram, voicing, example, std::move(found));
    connect(m_dialog, &SimilarDialog::visited, this, &SimilarSpans::visit);
    connect(m_dialog, &SimilarDialog::ticksChanged, this, [this] { m_spectrogram.redraw(); });
    connect(m_dialog, &QDialog::accepted, this, &SimilarSpans::apply);
    connect(m_dialog, &QDialog::rejected, this, &SimilarSpans::withdraw);
    m_dialog->show();
    m_spectrogram.redraw();
}

void SimilarSpans::visit(FrameRange frames)
{
    const Interval span = timesOf(frames);
    m_timeline.moveCursor(span.from);
    m_timeline.showAround(span, 8);
    // The restoration is silent where no voice is marked, which tells nothing.
    if (m_dialog->voicing() == Voicing::Voiced && m_soundChoice.heard() == sound_id::restored) {
        m_soundChoice.hear(sound_id::original);
    }
    m_playback.playSpan(span);
}

void SimilarSpans::apply()
{
    const std::vector<TrackPatch> ticked = m_dialog->ticked();
    const FrameRange example = m_example;
    const QString name = m_dialog->voicing() == Voicing::Silent ? tr("Silence similar spans")
                                                                : tr("Voice similar spans");
    withdraw();
    m_trackEditor.apply(name, joinPatches(m_document.track(), ticked));
    m_example = example;
}

void SimilarSpans::withdraw()
{
    m_job.cancel();
    if (m_dialog) {
        m_dialog->hide();
        m_dialog->deleteLater();
        m_dialog.clear();
        m_spectrogram.redraw();
    }
}

void SimilarSpans::paint(QPainter& painter, const PlotMap& map) const
{
    if (!m_dialog) {
        return;
    }
    for (const TrackPatch& patch : m_dialog->ticked()) {
        const Interval times = timesOf(patch.range());
        if (times.to > map.x.from && times.from < map.x.to) {
            const double left = map.pixelX(times.from);
            const QRectF box(left, map.area.top() + 1, std::max(map.pixelX(times.to) - left, 2.0),
                             map.area.height() - 2);
            painter.fillRect(box, QColor(90, 230, 255, 55));
            painter.fillRect(QRectF(box.topLeft(), QSizeF(box.width(), 6)), QColor(90, 230, 255));
            drawPitchLine(painter, map, patch.frames, patch.first);
        }
    }
}

} // namespace recitar
