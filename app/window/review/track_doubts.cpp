#include "app/window/review/track_doubts.h"

#include "analysis/track/review.h"
#include "app/document/document.h"
#include "app/window/edit/track_editor.h"
#include "app/window/restore/aim.h"
#include "app/window/review/review.h"
#include "widgets/style/units.h"

namespace recitar {
namespace {

const QString source = QStringLiteral("track");

/// What to look for, and the keys that put it right.
QString adviceOn(Doubt doubt)
{
    switch (doubt) {
    case Doubt::OctaveJump:
        return QObject::tr("The line leaps an octave. If the singer does not, press Ctrl+Up or "
                           "Ctrl+Down; H shows the harmonics.");
    case Doubt::Steady:
        return QObject::tr("Steadier than a voice. If it is an instrument, press S, or Trace (3) "
                           "the singer beside it.");
    case Doubt::VeryShort:
        return QObject::tr("Too short for a note. Press S if nobody sings, or I to join it to the "
                           "notes around it.");
    case Doubt::MaybeSung:
        return QObject::tr("No pitch is marked here. If the original has singing, press V or "
                           "Trace (3) it. If it has none, press A.");
    case Doubt::Leap:
        return QObject::tr("No voice leaps so fast; it may be an instrument. Press S if nobody "
                           "sings, I if the note is held, or Trace (3) the singer.");
    case Doubt::Break:
        return QObject::tr("The line breaks off while the sound goes on. If the note is held, "
                           "press I to join it.");
    case Doubt::Scattered:
        return QObject::tr("Scraps of notes, as an instrument leaves. Press S if nobody sings, or "
                           "Trace (3) the singer through them.");
    case Doubt::Swap:
        return QObject::tr("Two voices may have changed places. If so, Alt with the other's number "
                           "gives it this span, and Ctrl+Alt with it swaps them from here on.");
    default:
        return QObject::tr("The tracker is unsure. If the line is off the voice, Trace (3) a "
                           "harmonic; if nobody sings, press S.");
    }
}

/// Those of the chosen voice.
std::vector<DoubtfulSpan> doubtsOf(const Side& side, std::span<const float> powers)
{
    if (side.voice().isInstrument) {
        return {};
    }
    std::vector<DoubtfulSpan> spans = audibleDoubts(side.track(), powers);
    for (const Voice& other : side.voices) {
        if (&other != &side.voice() && !other.isInstrument) {
            std::ranges::copy(doubtfulSwaps(side.track(), *other.track), std::back_inserter(spans));
        }
    }
    return spans;
}

} // namespace

TrackDoubts::TrackDoubts(Document& document, JobBoard& jobs, TrackEditor& trackEditor,
                         Review& review, Aim& aim)
    : m_document(document), m_trackEditor(trackEditor), m_review(review), m_aim(aim), m_job(jobs)
{
    connect(&document, &Document::audioChanged, this, [this] {
        m_powers = nullptr;
        update();
    });
    connect(&document, &Document::trackChanged, this, &TrackDoubts::update);
    connect(&document, &Document::analysisChanged, this, &TrackDoubts::update);
    connect(&document, &Document::voicesChanged, this, &TrackDoubts::update);
    connect(&aim, &Aim::changed, this, &TrackDoubts::update);
    connect(&m_job, &Job::abandoned, this, [this] { m_review.offer(source, {}); });
}

void TrackDoubts::update()
{
    if (m_document.side().pending() || !m_document.isRead() || !m_aim.showsTrack()) {
        m_job.cancel();
        m_review.offer(source, {});
        return;
    }
    m_review.expect(source);
    m_job.start(
        [side = m_document.side(), audio = m_document.graph().transfer()->audio.inMemory(),
         known = m_powers](const Progress&) {
            const auto powers =
                known ? known : std::make_shared<const std::vector<float>>(framePowers(*audio));
            return std::pair(doubtsOf(side, *powers), powers);
        },
        [this](const auto& found) {
            m_powers = found.second;
            std::vector<ReviewItem> items;
            items.reserve(found.first.size());
            for (const DoubtfulSpan& span : found.first) {
                items.push_back({.frames = span.frames,
                                 .reason = toQString(doubtName(span.reason)),
                                 .advice = adviceOn(span.reason),
                                 .harm = span.wrongSeconds,
                                 .needsOriginal = span.reason == Doubt::MaybeSung,
                                 .accept = [this, frames = span.frames] {
                                     m_trackEditor.apply(tr("Accept"),
                                                         acceptFrames(m_document.track(), frames));
                                 }});
            }
            m_review.offer(source, std::move(items));
        });
}

} // namespace recitar
