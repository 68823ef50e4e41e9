#include "app/window/repair/repairs.h"

#include "app/document/document.h"
#include "app/window/edit/tools.h"
#include "app/window/shell/actions.h"
#include "app/window/shell/messages.h"
#include "widgets/plot/timeline.h"
#include "widgets/style/units.h"
#include "widgets/views/spectrogram_view.h"

#include <QAction>
#include <QMenu>
#include <QPainter>

namespace recitar {
namespace {

using Kind = HandRepair::Kind;

/// Enough to hear, and little enough to do twice.
constexpr double turnDownDb = -12;
/// A box that ends this near an edge of the view goes on to the end of the spectrum.
constexpr double edgePixels = 2;
constexpr QColor boxColour(120, 240, 160);

void drawBox(QPainter& painter, const PlotMap& map, Interval seconds, Interval hz)
{
    // Cut to just outside the view, where a dashed line could otherwise be miles long.
    const QRectF box = QRectF(map.pixel(seconds.from, hz.to), map.pixel(seconds.to, hz.from))
                           .adjusted(-1, -1, 1, 1)
                           .intersected(map.area.adjusted(-3, -3, 3, 3));
    for (const QPen& pen : {QPen(QColor(0, 0, 0, 130), 1), QPen(boxColour, 1, Qt::DashLine)}) {
        painter.setPen(pen);
        painter.drawRect(box);
    }
}

class BoxRepairTool : public Tool {
public:
    using Take = std::function<void(Interval seconds, Interval hz)>;

    explicit BoxRepairTool(Take take) : m_take(std::move(take)) {}

    void finish(const Gesture& gesture, const PlotMap& map) override
    {
        Interval hz = gesture.dragged ? gesture.hz() : Interval();
        if (!hz.empty() && map.pixelY(hz.from) > map.area.bottom() - edgePixels &&
            map.y.from <= 20) {
            hz.from = 0;
        }
        m_take(gesture.seconds(), hz);
    }

    void paint(QPainter& painter, const PlotMap& map, const Gesture* gesture) const override
    {
        if (gesture != nullptr && gesture->dragged) {
            drawBox(painter, map, gesture->seconds(), gesture->hz());
        }
    }

private:
    Take m_take;
};

} // namespace

QString labelOf(Kind kind)
{
    const std::array labels{QObject::tr("Mend"),       QObject::tr("Turn down"),
                            QObject::tr("Fill in"),    QObject::tr("Take back"),
                            QObject::tr("Accept"),     QObject::tr("Left wall"),
                            QObject::tr("Right wall"), QObject::tr("Cut out")};
    return labels.at(static_cast<std::size_t>(kind));
}

Repairs::Repairs(Document& document, Timeline& timeline, Actions& actions, Messages& messages,
                 SpectrogramView& spectrogram, Tools& tools)
    : m_document(document), m_timeline(timeline), m_messages(messages)
{
    const auto tool = [this](Kind kind) {
        return std::make_unique<BoxRepairTool>([this, kind](Interval seconds, Interval hz) {
            addBox({kind, seconds.from, seconds.to, hz.from, hz.to,
                    kind == Kind::TurnDown ? turnDownDb : 0});
        });
    };
    m_actions = {
        actions.add({Place::RestoreRepair, "mend", tr("Men&d the selection"),
                     tr("Bridge up to 100 ms from the sound on both sides"), "K", "mend",
                     Needs::Selection},
                    [this] { mend(); }),
        actions.add({Place::RestoreRepair, "take-back", tr("Take &back automatic repairs"),
                     tr("Undo the repairs of clicks and thumps that the selection touches"),
                     "Shift+K", "", Needs::Selection},
                    [this] { takeBack(); }),
        tools.addToMenu(
            "fill-in", tr("&Fill in"),
            tr("Drag a box around a noise to make it like its surroundings. Shift+drag selects."),
            tool(Kind::Fill)),
        tools.addToMenu(
            "turn-down", tr("T&urn down"),
            tr("Drag a box around a noise to turn it down by 12 dB. Shift+drag selects."),
            tool(Kind::TurnDown)),
        actions.add({Place::RestoreRepair, "cut-out", tr("Cut &out the selection"),
                     tr("Leave the selection out of what is heard and exported, and join its ends"),
                     "Ctrl+K", "", Needs::Selection},
                    [this] { addSelection(Kind::CutOut); })};
    QMenu* walls = actions.addSubmenu(Place::RestoreRepair, tr("Ta&ke the selection from"));
    for (const auto& [kind, id, text] :
         {std::tuple{Kind::LeftWall, "left-wall", tr("The &left wall")},
          {Kind::RightWall, "right-wall", tr("The &right wall")}}) {
        walls->addAction(text, this, [this, kind = kind] { addSelection(kind); })
            ->setObjectName(id);
    }
    walls->setEnabled(false);
    connect(&document, &Document::opened, walls,
            [walls, &document] { walls->setEnabled(document.info().channels > 1); });
    for (int place = 0;
         const Kind kind : {Kind::Mend, Kind::TakeBack, Kind::Fill, Kind::TurnDown, Kind::CutOut}) {
        QAction* action = m_actions[place++];
        action->setIconText(QString("%1 (%2)").arg(labelOf(kind), action->shortcut().toString()));
        if (kind != Kind::TakeBack && kind != Kind::CutOut) {
            tools.addRepairButton(action);
        }
    }
    spectrogram.addLayer(Plot::Depth::Marks, [&document](QPainter& painter, const PlotMap& map) {
        for (const HandRepair& repair : document.repairs()) {
            if (repair.isBox() && repair.toSeconds > map.x.from && repair.fromSeconds < map.x.to) {
                drawBox(painter, map, {repair.fromSeconds, repair.toSeconds},
                        {repair.lowHz, repair.highHz});
            }
        }
    });
    connect(&document, &Document::repairsChanged, &spectrogram,
            [&spectrogram] { spectrogram.redraw(); });
}

void Repairs::add(const HandRepair& repair)
{
    HandRepairs repairs = m_document.repairs();
    repairs.push_back(repair);
    const QString name = labelOf(repair.kind);
    // One line for the History panel, and one for the menu.
    m_document.changeRepairs(tr("%1 at %2").arg(name, timeText(repair.fromSeconds)) + '\n' + name,
                             std::move(repairs));
}

void Repairs::cutOut(std::span<const LockedGroove> grooves)
{
    HandRepairs repairs = m_document.repairs();
    for (const LockedGroove& groove : grooves) {
        repairs.push_back({Kind::CutOut, groove.fromSeconds, groove.toSeconds});
    }
    m_document.changeRepairs(tr("Cut out the repeats"), std::move(repairs));
}

void Repairs::addSelection(Kind kind)
{
    const Interval span = m_timeline.selection();
    if (span.empty()) {
        m_messages.tell(tr("Select a span first."));
    } else if (kind == Kind::CutOut && span.length() > m_document.audio().seconds() - 0.001) {
        m_messages.tell(tr("The whole recording is selected, so nothing would be left."));
    } else {
        add({kind, span.from, span.to});
    }
}

void Repairs::mend()
{
    const Interval span = m_timeline.selection();
    if (span.length() > longestMendSeconds + 1e-6) {
        m_messages.tell(tr("Mend bridges up to %1 ms, and the selection is %2 ms. Select less, or "
                           "drag a box with Fill in (7).")
                            .arg(1000 * longestMendSeconds)
                            .arg(std::ceil(1000 * span.length()), 0, 'f', 0));
        return;
    }
    add({Kind::Mend, span.from, span.to});
}

void Repairs::takeBack()
{
    const Interval span = m_timeline.selection();
    const Audio& audio = m_document.audio();
    const Index first = audio.sampleAt(span.from);
    const auto& recording = m_document.recording();
    if (!recording) {
        m_messages.tell(tr("The automatic repairs are still being made."));
    } else if (recording->marksIn({first, std::max(audio.sampleAt(span.to), first + 1)}).empty()) {
        m_messages.tell(tr("No click or thump was repaired in the selection. The waveform marks "
                           "those that were."));
    } else {
        add({Kind::TakeBack, span.from, span.to});
    }
}

void Repairs::addBox(const HandRepair& repair)
{
    if (repair.highHz <= repair.lowHz || repair.toSeconds <= repair.fromSeconds) {
        m_messages.hint(tr("Drag from one corner of a box to the other."));
    } else if (repair.toSeconds - repair.fromSeconds > longestBoxSeconds) {
        m_messages.tell(tr("A box can be up to %1 s long.").arg(longestBoxSeconds));
    } else {
        add(repair);
    }
}

} // namespace recitar
