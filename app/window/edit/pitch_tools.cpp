#include "app/window/edit/pitch_tools.h"

#include "analysis/pitch/guided.h"
#include "analysis/restore/ensemble/voice_search.h"
#include "analysis/track/notes.h"
#include "app/document/document.h"
#include "app/window/edit/track_editor.h"
#include "app/window/shell/messages.h"
#include "widgets/plot/drawing.h"
#include "widgets/plot/timeline.h"

#include <QPainter>

namespace recitar {
namespace {

constexpr double semitone = 1.06;

TrackPatch strokeOf(const PitchTrack& track, const Gesture& gesture, int harmonic)
{
    std::vector<DrawnPoint> points;
    points.reserve(gesture.path.size());
    for (const Pointer pointer : gesture.path) {
        points.push_back({pointer.seconds, pointer.hz});
    }
    return drawPitch(track, points, harmonic);
}

/// A tool for which a click only places the cursor.
class DragTool : public Tool {
public:
    DragTool(Timeline& timeline, TrackEditor& trackEditor)
        : m_timeline(timeline), m_trackEditor(trackEditor)
    {
    }

    void finish(const Gesture& gesture, const PlotMap& /*map*/) final
    {
        if (gesture.dragged) {
            apply(gesture);
        } else {
            m_timeline.placeCursor(gesture.first().seconds);
        }
    }

    void paint(QPainter& painter, const PlotMap& map, const Gesture* gesture) const final
    {
        if (gesture != nullptr && gesture->dragged) {
            preview(painter, map, *gesture);
        }
    }

protected:
    virtual void apply(const Gesture& gesture) = 0;
    virtual void preview(QPainter& painter, const PlotMap& map, const Gesture& gesture) const = 0;
    const PitchTrack& track() const { return m_trackEditor.track(); }

    Timeline& m_timeline;
    TrackEditor& m_trackEditor;
};

/// The recording without the voices other than `voice` around some frames. A line that lies on the
/// frequencies that are `pointedAt` stays, since that is the one that is meant.
Recording withoutOthers(const Recording& recording, const Side& side, std::size_t voice,
                        FrameRange frames, const std::function<Interval(Index)>& pointedAt,
                        const Progress& progress)
{
    constexpr Index marginFrames = 40;
    std::vector<PitchTrack> others;
    for (std::size_t other = 0; other < side.voices.size(); ++other) {
        if (other == voice) {
            continue;
        }
        TrackPatch near = copyFrames(*side.voices[other].track, frames.widened(marginFrames));
        Index onIt = 0;
        for (Index i = frames.begin; i < frames.end; ++i) {
            onIt += pointedAt(i).contains(frameOrSilence(*side.voices[other].track, i).pitchHz);
        }
        if (2 * onIt < frames.size()) {
            applyPatch(others.emplace_back(side.track().size()), near);
        }
    }
    PitchTracks lines;
    for (const PitchTrack& track : others) {
        lines.push_back(&track);
    }
    return withoutLines(recording, lines, progress);
}

/// Whether the line of a voice runs into either end of a gesture. It is then on the fundamental,
/// even if another singer, who is not tracked there, makes a lower pitch explain more.
bool continuesLine(const PitchTrack& track, FrameRange frames,
                   const std::function<Interval(Index)>& pointedAt)
{
    return !frames.empty() &&
           (pointedAt(frames.begin).contains(frameOrSilence(track, frames.begin - 1).pitchHz) ||
            pointedAt(frames.end - 1).contains(frameOrSilence(track, frames.end).pitchHz));
}

/// A tool whose result takes analysis. Gestures wait their turn, so none is lost.
class GuidedTool : public DragTool {
public:
    GuidedTool(Document& document, Timeline& timeline, JobBoard& jobs, Messages& messages,
               TrackEditor& trackEditor, Harmonic harmonic, std::function<void()> added = {})
        : DragTool(timeline, trackEditor), m_document(document), m_messages(messages),
          m_harmonic(std::move(harmonic)), m_added(std::move(added)),
          m_job(jobs, QObject::tr("Analysing"))
    {
        QObject::connect(&document, &Document::audioChanged, &m_job, &Job::cancel);
        QObject::connect(&m_job, &Job::abandoned, &m_job, [this] { m_waiting.clear(); });
    }

protected:
    using Analysis =
        std::function<TrackPatch(const Recording&, const Progress&, std::optional<int> harmonic)>;

    void analyse(const QString& name, FrameRange frames,
                 const std::function<Interval(Index)>& pointedAt, const Analysis& analysis)
    {
        const auto recording = m_document.recording();
        if (!recording) {
            m_messages.tell(QObject::tr("This tool needs the analysis, which has not finished."));
            return;
        }
        const std::size_t voice = m_added ? mostVoices : m_document.side().chosen;
        const bool goesOn = !m_added && m_document.side().voices.size() > 1 &&
                            continuesLine(track(), frames, pointedAt);
        const auto harmonic = m_harmonic() > 0 ? std::optional(m_harmonic())
                              : goesOn         ? std::optional(1)
                                               : std::nullopt;
        const auto work = [=, side = m_document.side()](const Progress& progress) {
            return analysis(
                withoutOthers(*recording, side, voice, frames, pointedAt, progress.quiet()),
                progress, harmonic);
        };
        m_waiting.emplace_back([=, this] {
            m_job.start(work, [=, this](const TrackPatch& patch) {
                m_messages.attempt([&] { take(name, voice, patch); });
                startNext();
            });
        });
        startNext();
    }

private:
    void take(const QString& name, std::size_t voice, const TrackPatch& patch)
    {
        if (!m_added) {
            m_document.chooseVoice(voice);
            m_trackEditor.apply(name, patch, QObject::tr("Nothing with a pitch was found there."));
            return;
        }
        Side side = m_document.side();
        side.addVoice();
        side.chosen = side.voices.size() - 1;
        PitchTrack track = side.track();
        applyPatch(track, patch);
        side.setTrack(std::move(track));
        m_document.changeVoices(QObject::tr("Add voice %1").arg(side.voices.size()), side);
        m_added();
    }

    void startNext()
    {
        if (!m_job.running() && !m_waiting.empty()) {
            m_waiting.front()();
            m_waiting.erase(m_waiting.begin());
        }
    }

    Document& m_document;
    Messages& m_messages;
    Harmonic m_harmonic;
    std::function<void()> m_added;
    Job m_job;
    std::vector<std::function<void()>> m_waiting;
};

class DrawTool : public DragTool {
public:
    DrawTool(Timeline& timeline, TrackEditor& trackEditor, Harmonic harmonic)
        : DragTool(timeline, trackEditor), m_harmonic(std::move(harmonic))
    {
    }

private:
    void apply(const Gesture& gesture) override
    {
        m_trackEditor.apply(QObject::tr("Draw the pitch"),
                            strokeOf(track(), gesture, m_harmonic()));
    }

    void preview(QPainter& painter, const PlotMap& map, const Gesture& gesture) const override
    {
        const TrackPatch patch = strokeOf(track(), gesture, m_harmonic());
        drawHarmonics(painter, map, patch.frames, patch.first);
        drawPitchLine(painter, map, patch.frames, patch.first);
    }

    Harmonic m_harmonic;
};

class TraceTool : public GuidedTool {
public:
    using GuidedTool::GuidedTool;

private:
    void apply(const Gesture& gesture) override
    {
        const TrackPatch stroke = strokeOf(track(), gesture, 1);
        const auto pointedAt = [stroke](Index frame) {
            const double hz = stroke.frames[frame - stroke.first].pitchHz;
            return Interval{hz / semitone, hz * semitone};
        };
        analyse(QObject::tr("Trace a harmonic"), stroke.range(), pointedAt,
                [stroke](const Recording& recording, const Progress& progress,
                         std::optional<int> harmonic) {
                    TrackPatch patch = stroke;
                    std::vector<float> hz(patch.frames.size());
                    std::ranges::transform(patch.frames, hz.begin(), &PitchFrame::pitchHz);
                    hz = pitchAlongStroke(recording, patch.first, hz, progress, harmonic);
                    for (std::size_t i = 0; i < hz.size(); ++i) {
                        patch.frames[i].pitchHz = std::max<float>(hz[i], lowestPitchHz);
                    }
                    return patch;
                });
    }

    void preview(QPainter& painter, const PlotMap& map, const Gesture& gesture) const override
    {
        const TrackPatch patch = strokeOf(track(), gesture, 1);
        drawPitchLine(painter, map, patch.frames, patch.first);
    }
};

class BoxTool : public GuidedTool {
public:
    using GuidedTool::GuidedTool;

private:
    void apply(const Gesture& gesture) override
    {
        const FrameRange frames = framesIn(gesture.seconds()).within({0, std::ssize(track())});
        if (frames.empty() || gesture.hz().empty()) {
            return;
        }
        analyse(
            QObject::tr("Analyse in a box"), frames, [hz = gesture.hz()](Index) { return hz; },
            [frames, hz = gesture.hz()](const Recording& recording, const Progress& progress,
                                        std::optional<int> harmonic) {
                const PitchTrack found =
                    pitchWithinBox(recording, frames, hz.from, hz.to, progress, harmonic);
                if (std::ranges::none_of(found, &PitchFrame::voiced)) {
                    return TrackPatch();
                }
                return TrackPatch{frames.begin, acceptFrames(found, {0, frames.size()}).frames};
            });
    }

    void preview(QPainter& painter, const PlotMap& map, const Gesture& gesture) const override
    {
        const QRectF box(map.pixel(gesture.seconds().from, gesture.hz().to),
                         map.pixel(gesture.seconds().to, gesture.hz().from));
        painter.setPen(QPen(QColor(110, 255, 110), 1, Qt::DashLine));
        painter.setBrush(QColor(110, 255, 110, 40));
        painter.drawRect(box);
    }
};

class MoveTool : public DragTool {
public:
    using DragTool::DragTool;

    Qt::CursorShape hover(Pointer, const PlotMap&) override { return Qt::SizeVerCursor; }

private:
    /// The selection, or else the frames around the pointer up to a rest or a leap.
    FrameRange grabbed(double seconds) const
    {
        if (m_timeline.selection().contains(seconds)) {
            return m_trackEditor.selectedFrames();
        }
        return notes::noteAt(track(), frameAt(seconds));
    }

    /// A tracker errs by simple ratios, so the drag snaps to them.
    TrackPatch moved(const Gesture& gesture) const
    {
        double ratio = std::max(gesture.last().hz, lowestPitchHz) /
                       std::max(gesture.first().hz, lowestPitchHz);
        for (const double simple : {1 / 4.0, 1 / 3.0, 1 / 2.0, 2 / 3.0, 1.5, 2.0, 3.0, 4.0}) {
            ratio = std::abs(centsBetween(simple, ratio)) < 45 ? simple : ratio;
        }
        return transposePitch(track(), grabbed(gesture.first().seconds), ratio);
    }

    void apply(const Gesture& gesture) override
    {
        m_trackEditor.apply(QObject::tr("Move the pitch"), moved(gesture),
                            QObject::tr("There is no pitch to move there."));
    }

    void preview(QPainter& painter, const PlotMap& map, const Gesture& gesture) const override
    {
        const TrackPatch patch = moved(gesture);
        drawHarmonics(painter, map, patch.frames, patch.first);
        drawPitchLine(painter, map, patch.frames, patch.first);
    }
};

class PickTool : public Tool {
public:
    PickTool(Document& document, TrackEditor& trackEditor)
        : m_document(document), m_trackEditor(trackEditor)
    {
    }

    Qt::CursorShape hover(Pointer pointer, const PlotMap& map) override
    {
        m_offer = contourAt(pointer, map);
        return m_offer.frames.empty() ? Qt::ArrowCursor : Qt::PointingHandCursor;
    }

    void finish(const Gesture& gesture, const PlotMap& map) override
    {
        m_offer = {};
        m_trackEditor.apply(
            QObject::tr("Pick a candidate"), contourAt(gesture.last(), map),
            QObject::tr("There is no candidate there. Click one of the white dots, or "
                        "use the Trace tool."));
    }

    void paint(QPainter& painter, const PlotMap& map, const Gesture* /*gesture*/) const override
    {
        painter.setOpacity(0.8);
        drawHarmonics(painter, map, m_offer.frames, m_offer.first);
        drawPitchLine(painter, map, m_offer.frames, m_offer.first);
    }

private:
    TrackPatch contourAt(Pointer pointer, const PlotMap& map) const
    {
        constexpr double reachPixels = 12;
        const auto candidates = m_document.candidates();
        const FrameRange all{0, std::ssize(candidates)};
        const QPointF at = map.pixel(pointer.seconds, pointer.hz);
        const FrameRange near =
            framesIn({map.xAt(at.x() - reachPixels), map.xAt(at.x() + reachPixels)})
                .widened(1)
                .within(all);
        // A strong candidate counts as nearer than a faint one.
        double least = reachPixels;
        std::optional<std::pair<Index, float>> best;
        const PitchFrame pointed = frameOrSilence(m_document.track(), frameAt(pointer.seconds));
        for (Index i = near.begin; i < near.end; ++i) {
            // A click beside a person's frames is not a click on them.
            if (const PitchFrame frame = m_document.track()[i];
                frame.manual && (!pointed.manual || pointed.voicing != frame.voicing)) {
                continue;
            }
            for (const Candidate candidate : candidates[i]) {
                const double distance =
                    QLineF(at, map.pixel(frameTime(i), candidate.pitchHz)).length() -
                    4 * candidate.strength;
                if (candidate.pitchHz > 0 && distance < least) {
                    least = distance;
                    best = {i, candidate.pitchHz};
                }
            }
        }
        if (!best) {
            return {};
        }
        const FrameRange selected = m_trackEditor.selectedFrames();
        return followCandidate(m_document.track(), candidates, best->first, best->second,
                               selected.contains(best->first) ? selected : all);
    }

    Document& m_document;
    TrackEditor& m_trackEditor;
    TrackPatch m_offer;
};

} // namespace

std::unique_ptr<Tool> makeDrawTool(Timeline& timeline, TrackEditor& trackEditor, Harmonic harmonic)
{
    return std::make_unique<DrawTool>(timeline, trackEditor, std::move(harmonic));
}

std::unique_ptr<Tool> makeTraceTool(Document& document, Timeline& timeline, JobBoard& jobs,
                                    Messages& messages, TrackEditor& trackEditor, Harmonic harmonic,
                                    std::function<void()> added)
{
    return std::make_unique<TraceTool>(document, timeline, jobs, messages, trackEditor,
                                       std::move(harmonic), std::move(added));
}

std::unique_ptr<Tool> makePickTool(Document& document, TrackEditor& trackEditor)
{
    return std::make_unique<PickTool>(document, trackEditor);
}

std::unique_ptr<Tool> makeBoxTool(Document& document, Timeline& timeline, JobBoard& jobs,
                                  Messages& messages, TrackEditor& trackEditor, Harmonic harmonic)
{
    return std::make_unique<BoxTool>(document, timeline, jobs, messages, trackEditor,
                                     std::move(harmonic));
}

std::unique_ptr<Tool> makeMoveTool(Timeline& timeline, TrackEditor& trackEditor)
{
    return std::make_unique<MoveTool>(timeline, trackEditor);
}

} // namespace recitar
