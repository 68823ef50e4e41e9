#include "app/window/voices/voice_actions.h"

#include "analysis/base/error.h"
#include "analysis/track/notes.h"
#include "app/document/document.h"
#include "app/window/edit/corrections.h"
#include "app/window/shell/actions.h"
#include "app/window/shell/messages.h"
#include "app/window/voices/voice_lines.h"
#include "widgets/plot/timeline.h"
#include "widgets/style/units.h"

#include <QMenu>

namespace recitar {

VoiceActions::VoiceActions(Document& document, Timeline& timeline, Actions& actions,
                           Messages& messages, Corrections& corrections)
    : m_document(document), m_timeline(timeline), m_actions(actions), m_messages(messages),
      m_menu(actions.addSubmenu(Place::TrackReview, tr("V&oices")))
{
    const auto several = [this] { return m_document.side().voices.size() > 1; };
    add({Place::TrackReview, "next-voice", tr("Work on the &next voice"),
         tr("The tools, the lane and Review work on the chosen voice"), "J"},
        several, [this] {
            const Side& side = m_document.side();
            m_document.chooseVoice((side.chosen + 1) % side.voices.size());
            m_messages.hint(
                tr("Working on %1.").arg(nameOfVoice(m_document.side(), m_document.side().chosen)));
        });
    for (std::size_t other = 0; other < mostVoices; ++other) {
        addExchanges(other);
    }
    const auto isInstrument = [this] { return m_document.side().voice().isInstrument; };
    corrections.addToContextMenu(
        add({Place::TrackReview, "mark-instrument", tr("This line is an &instrument"),
             tr("Give the line in the selection to the accompaniment; without a selection, all of "
                "this voice"),
             "Y", "", Needs::Analysis},
            std::not_fn(isInstrument), [this] { markInstrument(); }));
    add({Place::TrackReview, "mark-singer", tr("This line is a sin&ger"),
         tr("Take this line back from the accompaniment"), "Shift+Y"},
        isInstrument, [this] {
            Side side = m_document.side();
            side.voice().isInstrument = false;
            m_document.changeVoices(tr("Make voice %1 a singer").arg(side.chosen + 1), side);
        });
    add({Place::TrackReview, "remove-voice", tr("&Remove this voice"),
         tr("Stop following this line")},
        several, [this] { remove(); });
}

QAction* VoiceActions::add(const ActionSpec& spec, const std::function<bool()>& applies,
                           const std::function<void()>& run)
{
    QAction* action = m_actions.add(spec, run);
    m_actions.moveTo(m_menu, action);
    action->setVisible(applies());
    connect(&m_document, &Document::voicesChanged, action,
            [action, applies] { action->setVisible(applies()); });
    return action;
}

void VoiceActions::addExchanges(std::size_t other)
{
    const auto exists = [this, other] {
        return other < m_document.side().voices.size() && other != m_document.side().chosen;
    };
    const QString number = QString::number(other + 1);
    add({Place::TrackReview, "give-to-voice-" + number,
         tr("Give the note to voice &%1").arg(number),
         tr("The two voices exchange the selection, or else the note at the cursor"),
         "Alt+" + number, "", Needs::Analysis},
        exists, [this, other] { give(other); });
    add({Place::TrackReview, "swap-with-voice-" + number,
         tr("Swap with voice %1 from here on").arg(number),
         tr("The two voices change places, from the selection or the cursor to the end"),
         "Ctrl+Alt+" + number, "", Needs::Analysis},
        exists, [this, other] { swapFromHere(other); });
}

FrameRange VoiceActions::note() const
{
    if (!m_timeline.selection().empty()) {
        return framesIn(m_timeline.selection());
    }
    const Index frame = frameAt(m_timeline.cursor());
    if (!frameOrSilence(m_document.track(), frame).voiced()) {
        throw Error(tr("This voice has no note at the cursor. Select a span, or press J for the "
                       "next voice.")
                        .toStdString());
    }
    return notes::noteAt(m_document.track(), frame);
}

void VoiceActions::give(std::size_t other)
{
    const FrameRange frames = note();
    Side side = m_document.side();
    side.exchangeFrames(other, frames, frames);
    m_document.changeVoices(
        tr("Give the note at %1 to voice %2").arg(timeText(frameTime(frames.begin))).arg(other + 1),
        side);
}

void VoiceActions::swapFromHere(std::size_t other)
{
    const double from =
        m_timeline.selection().empty() ? m_timeline.cursor() : m_timeline.selection().from;
    Side side = m_document.side();
    side.exchangeFrames(other, {frameAt(from), std::ssize(side.track())}, {});
    m_document.changeVoices(
        tr("Swap voices %1 and %2 from %3").arg(side.chosen + 1).arg(other + 1).arg(timeText(from)),
        side);
}

void VoiceActions::markInstrument()
{
    Side side = m_document.side();
    if (m_timeline.selection().empty() && side.voices.size() > 1) {
        side.voice().isInstrument = true;
        m_document.changeVoices(tr("Make voice %1 an instrument").arg(side.chosen + 1), side);
        return;
    }
    const FrameRange frames = note();
    if (std::ranges::none_of(copyFrames(side.track(), frames).frames, &PitchFrame::voiced)) {
        throw Error(tr("Nothing in the selection is voiced.").toStdString());
    }
    if (std::ranges::none_of(side.voices, &Voice::isInstrument)) {
        side.addVoice();
        side.voices.back().isInstrument = true;
    }
    side.exchangeFrames(std::ranges::find_if(side.voices, &Voice::isInstrument) -
                            side.voices.begin(),
                        frames, frames);
    m_document.changeVoices(
        tr("Give the line at %1 to an instrument").arg(timeText(frameTime(frames.begin))), side);
    m_messages.hint(tr("Ctrl+F finds the other spans of this instrument."));
}

void VoiceActions::remove()
{
    Side side = m_document.side();
    const QString name = tr("Remove voice %1").arg(side.chosen + 1);
    side.voices.erase(side.voices.begin() + static_cast<Index>(std::exchange(side.chosen, 0)));
    if (side.voices.size() == 1) {
        // The bar goes, so nothing that is set in it may stay.
        side.voice().gainDb = 0;
        side.voice().solo = side.voice().isInstrument = false;
    }
    m_document.changeVoices(name, side);
}

} // namespace recitar
