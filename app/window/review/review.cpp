#include "app/window/review/review.h"

#include "app/document/document.h"
#include "app/document/sounds.h"
#include "app/window/edit/corrections.h"
#include "app/window/edit/track_editor.h"
#include "app/window/listen/playback.h"
#include "app/window/repair/repairs.h"
#include "app/window/restore/aim.h"
#include "app/window/review/review_list.h"
#include "app/window/shell/actions.h"
#include "app/window/shell/docks.h"
#include "app/window/shell/messages.h"
#include "app/window/view/sound_choice.h"
#include "widgets/controls/panels.h"
#include "widgets/plot/timeline.h"
#include "widgets/style/units.h"

#include <QAction>
#include <QBoxLayout>
#include <QDockWidget>
#include <QLabel>
#include <QToolButton>

namespace recitar {
namespace {

constexpr double contextSeconds = 0.35;

} // namespace

Review::Review(Document& document, Timeline& timeline, Actions& actions, Docks& docks,
               Messages& messages, SoundChoice& soundChoice, TrackEditor& trackEditor,
               Corrections& corrections, Playback& playback, Aim& aim, Repairs& repairs)
    : m_document(document), m_timeline(timeline), m_messages(messages), m_soundChoice(soundChoice),
      m_trackEditor(trackEditor), m_playback(playback), m_list(new ReviewList),
      m_advice(noteLabel({})), m_summary(noteLabel({}))
{
    QList<QAction*> keys = addSteps(actions);
    for (const auto& [voicing, text] : {std::pair{Voicing::Voiced, tr("Voiced (V)")},
                                        {Voicing::Unvoiced, tr("Unvoiced (U)")},
                                        {Voicing::Silent, tr("Silent (S)")}}) {
        keys.append(corrections.markAction(voicing));
        keys.last()->setIconText(text);
    }
    addFilters(actions);
    auto* buttons = new QGridLayout;
    buttons->setSpacing(4);
    for (int place = 0; QAction * action : keys) {
        buttons->addWidget(buttonFor(action), place / 3, place % 3);
        buttons->setColumnStretch(place++ % 3, 1);
    }
    connect(&aim, &Aim::changed, this, [&aim, buttons, keys, mending = repairs.actions()] {
        // Mend, Fill in and Turn down.
        const QList<QAction*> wanted =
            aim.showsTrack() ? keys.last(3) : mending.first(1) + mending.mid(2, 2);
        for (int column = 0; QAction * action : wanted) {
            delete buttons->itemAtPosition(1, column)->widget();
            buttons->addWidget(buttonFor(action), 1, column++);
        }
    });
    auto* filters = new QHBoxLayout;
    filters->setSpacing(4);
    filters->addWidget(buttonFor(m_inTimeOrder));
    filters->addWidget(buttonFor(m_scoped));
    // Room for any advice, so that the list stays still.
    m_advice->setObjectName("review-advice");
    m_advice->setFixedHeight(3 * m_advice->fontMetrics().lineSpacing());
    m_advice->setAlignment(Qt::AlignTop);
    m_advice->setForegroundRole(QPalette::WindowText);
    m_summary->setObjectName("review-summary");
    m_summary->setForegroundRole(QPalette::WindowText);
    auto* page = new QWidget;
    auto* column = new QVBoxLayout(page);
    column->setSpacing(4);
    column->addLayout(buttons);
    column->addWidget(m_advice);
    column->addWidget(m_list, 1);
    column->addWidget(m_summary);
    column->addLayout(filters);
    m_dock = docks.add(DockGroup::Controls, "review", tr("Review"), page, Arrangement::Restore);

    for (const auto signal : {&QTreeWidget::itemClicked, &QTreeWidget::itemActivated}) {
        connect(m_list, signal, this,
                [this](QTreeWidgetItem* item) { visit(m_list->indexOfTopLevelItem(item)); });
    }
    connect(&document, &Document::audioChanged, this, [this] {
        m_list->forget();
        m_offered.clear();
        m_pendingStep = 0;
        m_scope = {};
        m_scoped->setChecked(false);
        list();
    });
    connect(&document, &Document::edited, this, &Review::hearRestoredAgain);
    connect(&timeline, &Timeline::selectionChanged, this, [this] {
        hearRestoredAgain();
        advise();
    });
    connect(&soundChoice, &SoundChoice::heardChanged, this, [this] { m_lentOriginal = false; });
}

QList<QAction*> Review::addSteps(Actions& actions)
{
    QAction* previous =
        actions.add({Place::TrackReview, "review-previous", tr("Previous doubt"),
                     tr("Go back to the span before this one in the list"), "Shift+N"},
                    [this] { step(-1); });
    QAction* next = actions.add({Place::TrackReview, "review-next", tr("&Next doubt"),
                                 tr("Go to the next doubtful span, zoom to it and play it"), "N"},
                                [this] { step(1); });
    QAction* accept = actions.add(
        {Place::TrackReview, "review-accept", tr("&Accept"),
         tr("The selection is right as it is: take it off the list, and go to the next"), "A", "",
         Needs::Selection},
        [this] { acceptSelection(); });
    previous->setIconText(tr("Previous"));
    next->setIconText(tr("Next (N)"));
    accept->setIconText(tr("Accept (A)"));
    return {previous, next, accept};
}

void Review::addFilters(Actions& actions)
{
    m_inTimeOrder = actions.addToggle(
        {Place::TrackReview, "review-in-time-order", tr("Doubts in tim&e order"),
         tr("Go through the doubts from the cursor on, or else worst first")},
        false, [this] {
            m_list->setOrder(m_inTimeOrder->isChecked() ? ReviewList::At : ReviewList::Rank);
        });
    m_inTimeOrder->setIconText(tr("In time order"));
    m_list->setOrder(m_inTimeOrder->isChecked() ? ReviewList::At : ReviewList::Rank);
    connect(m_list, &ReviewList::orderChanged, this, [this] {
        m_inTimeOrder->setChecked(m_list->inTimeOrder());
        summarise();
    });
    m_scoped =
        actions.add({Place::TrackReview, "review-in-selection", tr("Doubts wit&hin the selection"),
                     tr("List only the doubts in what is selected now, until you switch this off")},
                    [this] { takeScope(); });
    m_scoped->setCheckable(true);
    m_scoped->setIconText(tr("Within the selection"));
}

void Review::takeScope()
{
    m_scope = m_scoped->isChecked() ? m_timeline.selection() : Interval();
    if (m_scoped->isChecked() && m_scope.empty()) {
        m_scoped->setChecked(false);
        m_messages.tell(tr("First select the passage whose doubts you want to go through."));
        return;
    }
    m_list->forget();
    list();
}

void Review::offer(const QString& source, std::vector<ReviewItem> items)
{
    m_offered[source] = std::move(items);
    m_expected.erase(source);
    list();
    if (m_expected.empty() && m_pendingStep != 0) {
        step(std::exchange(m_pendingStep, 0));
    }
}

void Review::expect(const QString& source)
{
    m_expected.insert(source);
}

const std::vector<ReviewItem>& Review::items() const
{
    return m_list->listed();
}

void Review::list()
{
    std::vector<ReviewItem> wanted;
    for (const auto& [source, offered] : m_offered) {
        std::ranges::copy_if(offered, std::back_inserter(wanted), [this](const ReviewItem& item) {
            return m_scope.empty() || !item.frames.within(framesIn(m_scope)).empty();
        });
    }
    m_list->setItems(std::move(wanted));
    summarise();
    advise();
    emit itemsChanged();
}

void Review::summarise()
{
    const QString where =
        m_scope.empty() ? QString()
                        : tr(" in %1–%2").arg(timeText(m_scope.from, 1), timeText(m_scope.to, 1));
    m_summary->setText(
        m_document.side().pending() ? tr("Waiting for the tracker.")
        : items().empty()
            ? tr("Nothing is left in doubt%1.").arg(where)
            : tr("%1 left%2, %3.").arg(items().size()).arg(where, m_list->orderText()));
}

bool Review::atVisited() const
{
    return m_list->visited() &&
           !m_list->visited()->frames.within(m_trackEditor.selectedFrames()).empty();
}

void Review::advise()
{
    m_advice->setText(
        atVisited() && m_list->visitedRow() >= 0 ? m_list->visited()->advice
        : items().empty()                        ? QString()
        : atVisited() ? tr("Space plays the result, Ctrl+Z takes it back, and N goes on.")
                      : tr("N goes to the next span and plays it. A span leaves the list when you "
                           "correct or accept it."));
}

void Review::hearRestoredAgain()
{
    if (m_lentOriginal) {
        m_soundChoice.hear(sound_id::restored);
    }
}

void Review::step(int direction)
{
    if (!m_expected.empty()) {
        m_pendingStep = direction;
        return;
    }
    if (items().empty()) {
        m_messages.tell(m_summary->text());
        return;
    }
    const auto count = static_cast<int>(items().size());
    const int row = m_list->inTimeOrder() && !atVisited() ? rowFromCursor(direction)
                                                          : m_list->rowBeside(direction);
    if (row >= count) {
        m_messages.tell(
            tr("That was the last. The list begins again, with the %1 that you have left.")
                .arg(count));
    }
    visit((row + count) % count);
}

int Review::rowFromCursor(int direction) const
{
    const Interval selection = m_timeline.selection();
    const double seconds = selection.empty() ? m_timeline.cursor() : selection.from;
    const auto earlier = std::ranges::count_if(
        items(), [&](const ReviewItem& item) { return timesOf(item.frames).to <= seconds; });
    return static_cast<int>(earlier) - (direction < 0 ? 1 : 0);
}

void Review::visit(int row)
{
    m_list->visit(row);
    const ReviewItem item = items().at(row);
    const Interval span = timesOf(item.frames);
    m_timeline.select(span);
    m_timeline.moveCursor(span.from);
    m_timeline.showAround({span.from - contextSeconds, span.to + contextSeconds}, 2);
    advise();
    m_dock->show();
    m_dock->raise();
    if (item.needsOriginal && m_soundChoice.heard() == sound_id::restored) {
        m_soundChoice.hear(sound_id::original);
        m_lentOriginal = true;
    }
    m_playback.playSpan({std::max(span.from - contextSeconds, 0.0), span.to + contextSeconds});
}

void Review::acceptSelection()
{
    const FrameRange frames = m_trackEditor.selectedFrames();
    const bool goesOn = atVisited();
    if (const int row = m_list->visitedRow(); row >= 0 && items()[row].frames == frames) {
        // A copy, because accepting may change the list.
        const ReviewItem item = items()[row];
        item.accept();
    } else {
        m_trackEditor.apply(tr("Accept"), acceptFrames(m_document.track(), frames));
    }
    if (goesOn) {
        step(1);
    }
}

} // namespace recitar
