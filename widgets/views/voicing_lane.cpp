#include "widgets/views/voicing_lane.h"

#include "widgets/plot/timeline.h"
#include "widgets/views/spectrogram_view.h"

#include <QMouseEvent>
#include <QPainter>

namespace recitar {
namespace {

constexpr int rowHeight = 17;
constexpr double grabPixels = 4;
/// Far out, four pixels hold a whole syllable, which is no sliver.
constexpr Index longestSliver = 12;
constexpr std::array rows{Voicing::Voiced, Voicing::Unvoiced, Voicing::Silent};
constexpr std::array colours{QColor(40, 150, 220), QColor(235, 150, 30), QColor(140, 144, 150)};

int rowOf(Voicing voicing)
{
    return static_cast<int>(std::ranges::find(rows, voicing) - rows.begin());
}

/// A stroke that stops within `reach` of the end of a bar was meant to go all the way.
FrameRange withoutSlivers(const PitchTrack& track, FrameRange stroke, Voicing painted, Index reach)
{
    const auto leftOver = [&](Index last, Index direction) -> Index {
        const Voicing bar = frameOrSilence(track, last).voicing;
        for (Index count = 0; bar != painted && count <= std::min(reach, stroke.size()); ++count) {
            if (frameOrSilence(track, last + direction * (count + 1)).voicing != bar) {
                return count;
            }
        }
        return 0;
    };
    return {stroke.begin - leftOver(stroke.begin, -1), stroke.end + leftOver(stroke.end - 1, 1)};
}

} // namespace

VoicingLane::VoicingLane(Timeline& timeline, QWidget* parent)
    : QWidget(parent), m_timeline(timeline)
{
    setFixedHeight(3 * rowHeight);
    setMouseTracking(true);
    setFocusPolicy(Qt::ClickFocus);
    for (const auto signal :
         {&Timeline::visibleChanged, &Timeline::cursorMoved, &Timeline::selectionChanged}) {
        connect(&timeline, signal, this, qOverload<>(&QWidget::update));
    }
}

void VoicingLane::setTrack(std::shared_ptr<const PitchTrack> track)
{
    m_track = std::move(track);
    update();
}

QPointF VoicingLane::pixelOf(double seconds, Voicing voicing) const
{
    return {map().pixelX(seconds), (rowOf(voicing) + 0.5) * rowHeight};
}

bool VoicingLane::cancelGesture()
{
    update();
    return std::exchange(m_drag, std::nullopt).has_value();
}

PlotMap VoicingLane::map() const
{
    constexpr QMargins sides = SpectrogramView::margins;
    return {
        QRectF(rect().adjusted(sides.left(), 0, -sides.right(), 0)), m_timeline.visible(), {0, 1}};
}

Voicing VoicingLane::rowAt(double y) const
{
    return rows.at(std::clamp(static_cast<int>(y) / rowHeight, 0, 2));
}

std::optional<Index> VoicingLane::boundaryAt(QPointF pixel) const
{
    const PlotMap now = map();
    const Voicing row = rowAt(pixel.y());
    const double seconds = now.xAt(pixel.x());
    const double reach = now.xAt(pixel.x() + grabPixels) - seconds;
    const FrameRange near =
        FrameRange{frameAt(seconds - reach) + 1, frameAt(seconds + reach) + 1}.within(
            {1, std::ssize(*m_track)});
    std::optional<Index> found;
    for (Index i = near.begin; i < near.end; ++i) {
        if (((*m_track)[i - 1].voicing == row) != ((*m_track)[i].voicing == row)) {
            if (found) {
                return std::nullopt; // Too crowded to tell which is meant.
            }
            found = i;
        }
    }
    return found;
}

void VoicingLane::drawBar(QPainter& painter, FrameRange frames, Voicing voicing, bool manual) const
{
    const PlotMap now = map();
    const Interval times = timesOf(frames);
    const auto left = static_cast<int>(std::lround(now.pixelX(now.x.clamped(times.from))));
    const auto right = static_cast<int>(std::lround(now.pixelX(now.x.clamped(times.to))));
    const int inset = manual ? 1 : 4;
    const QRect bar(left, rowOf(voicing) * rowHeight + inset, std::max(right - left, 1),
                    rowHeight - 2 * inset);
    painter.fillRect(bar, manual && voicing == Voicing::Voiced ? QColor(50, 175, 70)
                                                               : colours.at(rowOf(voicing)));
    if (manual) {
        painter.fillRect(bar, QBrush(QColor(255, 255, 255, 170), Qt::BDiagPattern));
    }
}

void VoicingLane::paintEvent(QPaintEvent* /*event*/)
{
    QPainter painter(this);
    const PlotMap now = map();
    const std::array names{tr("Voiced"), tr("Unvoiced"), tr("Silent")};
    QFont small = font();
    small.setPointSizeF(small.pointSizeF() * 0.9);
    painter.setFont(small);
    for (int row = 0; row < 3; ++row) {
        painter.drawText(QRectF(0, row * rowHeight, now.area.left() - 6, rowHeight),
                         Qt::AlignRight | Qt::AlignVCenter, names.at(row));
        painter.fillRect(QRectF(now.area.left(), row * rowHeight, now.area.width(), rowHeight),
                         row == 1 ? palette().alternateBase() : palette().base());
    }
    painter.setClipRect(now.area);

    const PitchTrack& track = *m_track;
    const FrameRange span = framesIn(now.x).widened(1).within({0, std::ssize(track)});
    const FrameRange dragged = m_drag ? m_drag->frames : FrameRange();
    const auto look = [&](Index i) {
        return dragged.contains(i) ? std::pair(m_drag->voicing, true)
                                   : std::pair(track[i].voicing, track[i].manual);
    };
    // Far out, one frame stands for each half pixel.
    const Index stride = std::max<Index>(span.size() / std::max(2 * width(), 1), 1);
    for (Index begin = span.begin; begin < span.end;) {
        Index end = (begin / stride + 1) * stride;
        while (end < span.end && look(end) == look(begin)) {
            end += stride;
        }
        drawBar(painter, {begin, std::min(end, span.end)}, look(begin).first, look(begin).second);
        begin = end;
    }

    if (m_inFigure) {
        return;
    }
    if (const Interval selection = m_timeline.selection(); !selection.empty()) {
        painter.fillRect(QRectF(QPointF(now.pixelX(now.x.clamped(selection.from)), 0),
                                QPointF(now.pixelX(now.x.clamped(selection.to)), height())),
                         QColor(90, 150, 255, 60));
    }
    if (now.x.contains(m_timeline.cursor())) {
        painter.fillRect(QRectF(std::round(now.pixelX(m_timeline.cursor())), 0, 1, height()),
                         palette().text());
    }
}

void VoicingLane::mousePressEvent(QMouseEvent* event)
{
    if (event->button() == Qt::LeftButton) {
        const QPointF pixel = event->position();
        const bool grabbing = event->modifiers().testFlag(Qt::ControlModifier);
        m_drag = Drag{pixel, map().xAt(pixel.x()), grabbing ? boundaryAt(pixel) : std::nullopt,
                      {},    rowAt(pixel.y()),     event->modifiers().testFlag(Qt::ShiftModifier)};
    }
}

void VoicingLane::mouseMoveEvent(QMouseEvent* event)
{
    if (!m_drag) {
        const bool grabbing = event->modifiers().testFlag(Qt::ControlModifier);
        setCursor(grabbing && boundaryAt(event->position()) ? Qt::SplitHCursor : Qt::CrossCursor);
        return;
    }
    if (m_drag->frames.empty() && std::abs(event->position().x() - m_drag->start.x()) < 3) {
        return;
    }
    const double seconds = map().xAt(event->position().x());
    if (m_drag->selecting) {
        m_timeline.select(Interval::between(m_drag->startSeconds, seconds));
    } else if (const auto boundary = m_drag->boundary) {
        const Index to = frameAt(seconds + frameSeconds / 2);
        m_drag->frames = {std::min(to, *boundary), std::max(to, *boundary)};
        m_drag->voicing = frameOrSilence(*m_track, *boundary - (to > *boundary ? 1 : 0)).voicing;
    } else {
        const Interval times = Interval::between(m_drag->startSeconds, seconds);
        const Index reach = std::min(frameAt(map().xAt(grabPixels) - map().xAt(0)), longestSliver);
        m_drag->frames = withoutSlivers(*m_track, {frameAt(times.from), frameAt(times.to) + 1},
                                        m_drag->voicing, reach);
    }
    update();
}

void VoicingLane::mouseReleaseEvent(QMouseEvent* event)
{
    if (event->button() != Qt::LeftButton || !m_drag) {
        return;
    }
    const Drag drag = *m_drag;
    cancelGesture();
    if (drag.frames.empty()) {
        const Interval selection = m_timeline.selection();
        m_timeline.placeCursor(drag.selecting && !selection.empty() ? selection.from
                                                                    : drag.startSeconds);
    } else if (drag.boundary) {
        emit boundaryMoved(drag.frames, drag.voicing);
    } else {
        emit painted(drag.frames, drag.voicing);
    }
}

void VoicingLane::mouseDoubleClickEvent(QMouseEvent* event)
{
    if (event->button() == Qt::LeftButton) {
        emit doubleClicked(map().xAt(event->position().x()));
    }
}

void VoicingLane::wheelEvent(QWheelEvent* event)
{
    turnWheel(m_timeline, *event, m_timeline.visible().clamped(map().xAt(event->position().x())));
}

} // namespace recitar
