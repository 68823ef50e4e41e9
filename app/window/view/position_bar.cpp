#include "app/window/view/position_bar.h"

#include "analysis/base/error.h"
#include "analysis/track/scale.h"
#include "app/document/document.h"
#include "app/window/shell/actions.h"
#include "app/window/shell/messages.h"
#include "app/window/view/views.h"
#include "widgets/controls/panels.h"
#include "widgets/controls/time_field.h"
#include "widgets/plot/timeline.h"
#include "widgets/style/units.h"

#include <QLabel>
#include <QToolBar>

namespace recitar {
namespace {

void beginTyping(TimeField* field)
{
    field->setFocus();
    field->selectAll();
}

} // namespace

PositionBar::PositionBar(Document& document, Timeline& timeline, Actions& actions,
                         Messages& messages, Views& views)
    : m_document(document), m_timeline(timeline), m_actions(actions), m_messages(messages),
      m_views(views), m_pitch(new QLabel), m_length(new QLabel)
{
    QToolBar& bar = actions.bottomBar();
    const auto addFigure = [&bar](QLabel* label, const QString& id, const QString& widest) {
        label->setObjectName(id);
        label->setIndent(6);
        label->setFixedWidth(label->fontMetrics().horizontalAdvance(widest) + 12);
        bar.addWidget(label);
    };
    bar.addWidget(new QLabel(tr(" Cursor ")));
    m_cursor = addField("cursor-time", tr("Cursor"), tr("Type a time to go there (Ctrl+J)"),
                        &PositionBar::placeCursor);
    addFigure(m_pitch, "cursor-pitch", "0000.0 Hz  G♯8 +00");
    describe(m_pitch, tr("Pitch at the cursor"),
             tr("The track's pitch at the cursor, with the nearest note and the cents from it"));
    bar.addSeparator();
    bar.addWidget(new QLabel(tr(" Selection ")));
    m_from = addField("selection-from", tr("Start of the selection"),
                      tr("Type where the selection begins (Ctrl+G)"), &PositionBar::selectFrom);
    bar.addWidget(new QLabel(tr(" to ")));
    m_to = addField("selection-to", tr("End of the selection"), tr("Type where the selection ends"),
                    &PositionBar::selectTo);
    addFigure(m_length, "selection-length", "0000.00 s");

    actions.add({Place::EditSelect, "type-selection", tr("Select by &times"),
                 tr("Type the start of the selection, Return, its end, and Return"), "Ctrl+G"},
                [this] { beginTyping(m_from); });
    actions.add({Place::EditCursor, "type-cursor", tr("&Go to a time"),
                 tr("Type a time for the cursor"), "Ctrl+J"},
                [this] { beginTyping(m_cursor); });
    connect(&timeline, &Timeline::cursorMoved, this, &PositionBar::showCursor);
    connect(&document, &Document::changed, this, &PositionBar::showCursor);
    connect(&timeline, &Timeline::selectionChanged, this, &PositionBar::showSelection);
}

TimeField* PositionBar::addField(const QString& id, const QString& name, const QString& tip,
                                 void (PositionBar::*take)(double))
{
    auto* field = new TimeField;
    field->setObjectName(id);
    describe(field, name, tip);
    m_actions.bottomBar().addWidget(field);
    connect(field, &TimeField::entered, this,
            [this, take](double seconds) { m_messages.attempt([&] { (this->*take)(seconds); }); });
    connect(field, &TimeField::refused, this, [this](const QString& typed) {
        m_messages.attempt([&] {
            throw Error(tr("“%1” is not a time. Type seconds, as in 92.5, or minutes and seconds, "
                           "as in 1:32.5.")
                            .arg(typed)
                            .toStdString());
        });
    });
    connect(field, &TimeField::left, this, [this, field](bool confirmed) {
        confirmed&& field == m_from ? beginTyping(m_to) : m_views.editor().setFocus();
    });
    return field;
}

void PositionBar::placeCursor(double seconds)
{
    // The end as it is shown is rounded.
    if (seconds > m_timeline.whole().to + 0.001) {
        throw Error(tr("%1 is after the end of the recording, at %2.")
                        .arg(timeText(seconds), timeText(m_timeline.whole().to))
                        .toStdString());
    }
    m_timeline.placeCursor(seconds);
    if (!m_timeline.visible().contains(seconds)) {
        m_timeline.showAround({seconds, seconds}, m_timeline.visible().length());
    }
}

/// Until an end is typed, a selection that had none after this start goes on to the last sample.
void PositionBar::selectFrom(double seconds)
{
    placeCursor(seconds);
    const double end = m_timeline.selection().to;
    m_timeline.select({seconds, end > seconds ? end : m_timeline.whole().to});
}

void PositionBar::selectTo(double seconds)
{
    const double start =
        m_timeline.selection().empty() ? m_timeline.cursor() : m_timeline.selection().from;
    if (seconds <= start) {
        throw Error(tr("The selection cannot end at %1, because it begins at %2.")
                        .arg(timeText(seconds), timeText(start))
                        .toStdString());
    }
    m_timeline.select({start, seconds});
    if (seconds > m_timeline.whole().to + 0.001) {
        m_messages.tell(tr("The selection stops at the end of the recording."));
    }
    const Interval view = m_timeline.visible();
    if (const Interval span = m_timeline.selection();
        !view.contains(span.from) || !view.contains(span.to)) {
        m_timeline.showAround(span, view.length());
    }
}

void PositionBar::showCursor()
{
    const double seconds = m_timeline.cursor();
    const PitchFrame frame = frameOrSilence(m_document.track(), frameAt(seconds));
    m_cursor->showTime(seconds);
    m_pitch->setText(
        frame.voiced()
            ? tr("%1 Hz  %2")
                  .arg(frame.pitchHz, 0, 'f', 1)
                  .arg(noteText(frame.pitchHz, m_document.settings().number(referenceASetting)))
        : !frame.manual && m_document.side().pending() ? QString()
        : frame.voicing == Voicing::Unvoiced           ? tr("Unvoiced")
                                                       : tr("Silent"));
}

void PositionBar::showSelection()
{
    const Interval span = m_timeline.selection();
    m_from->showTime(span.empty() ? std::nullopt : std::optional(span.from));
    m_to->showTime(span.empty() ? std::nullopt : std::optional(span.to));
    m_length->setText(span.empty() ? QString() : tr("%1 s").arg(span.length(), 0, 'f', 2));
}

} // namespace recitar
