#include "widgets/views/finish/equaliser_view.h"

#include "widgets/plot/drawing.h"
#include "widgets/style/units.h"

#include <QMouseEvent>
#include <QPainter>
#include <QToolTip>

namespace recitar {
namespace {

constexpr Interval gains{-38, 21};
constexpr double spectrumPeakDb = 14;
constexpr double lowestHz = 40;
constexpr double knobRadius = 8;

std::vector<QPointF> lineOf(const EqualiserView::Curve& curve, const PlotMap& map)
{
    std::vector<QPointF> points;
    for (int step = 0; step <= qRound(map.area.width()); ++step) {
        const double x = map.area.left() + step;
        points.emplace_back(
            x, map.pixelY(std::clamp(curve(map.xAt(x)), 2 * gains.from, 2 * gains.to)));
    }
    return points;
}

} // namespace

EqualiserView::EqualiserView(QWidget* parent)
    : Plot({.xUnit = Unit::Hertz, .xName = tr("Hz"), .yName = tr("dB"), .margins = {30, 20, 4, 20}},
           parent)
{
    setMouseTracking(true);
    setMinimumHeight(fontMetrics().height() * 11);
    setHighest(16000);
    addLayer(Depth::Marks, [this](QPainter& painter, const PlotMap& map) {
        painter.setRenderHint(QPainter::Antialiasing);
        paintCurves(painter, map);
        paintHandles(painter);
    });
}

void EqualiserView::setHighest(double hz)
{
    setAxes({lowestHz, std::min(hz, 16000.0), true}, gains);
    redraw();
}

void EqualiserView::setBands(std::vector<Handle> handles, Curve curve)
{
    m_handles = std::move(handles);
    m_curve = std::move(curve);
    redraw();
}

void EqualiserView::setSpectrum(Spectrum before)
{
    m_before = std::move(before);
    redraw();
}

QPointF EqualiserView::placeOf(std::size_t handle) const
{
    const PlotMap now = map();
    const QPointF place = now.pixel(m_handles.at(handle).hz, m_handles.at(handle).db);
    return {
        Interval{now.area.left() + knobRadius, now.area.right() - knobRadius}.clamped(place.x()),
        place.y()};
}

void EqualiserView::paintCurves(QPainter& painter, const PlotMap& map) const
{
    if (!m_curve) {
        return;
    }
    QColor fill = palette().color(QPalette::Highlight);
    std::vector<LegendEntry> legend;
    if (!m_before.levelDb.empty()) {
        const double shift = spectrumPeakDb - std::ranges::max(m_before.levelDb);
        const auto before = [&](double hz) { return m_before.at(hz) + shift; };
        const auto after = lineOf([&](double hz) { return before(hz) + m_curve(hz); }, map);
        QPolygonF area(QList<QPointF>(after.begin(), after.end()));
        area << map.area.bottomRight() + QPointF(0, map.area.height())
             << map.area.bottomLeft() + QPointF(0, map.area.height());
        fill.setAlpha(90);
        painter.setPen(Qt::NoPen);
        painter.setBrush(fill);
        painter.drawPolygon(area);
        legend.push_back({tr("Before"), QPen(palette().color(QPalette::PlaceholderText), 1)});
        drawLine(painter, lineOf(before, map), legend.back().pen);
        legend.push_back({tr("After"), QPen(fill, 8, Qt::SolidLine, Qt::FlatCap)});
    }
    const std::vector<QPointF> curve = lineOf(m_curve, map);
    painter.setPen(QPen(palette().color(QPalette::Text), 2));
    painter.drawPolyline(curve.data(), static_cast<int>(curve.size()));

    // In a row above the plot, where it hides no handle.
    painter.save();
    painter.setClipping(false);
    painter.setFont(font());
    double left = map.area.left();
    for (const LegendEntry& entry : legend) {
        const double middle = map.area.top() / 2;
        const double width = fontMetrics().horizontalAdvance(entry.label);
        painter.setPen(entry.pen);
        painter.drawLine(QLineF(left, middle, left + 18, middle));
        painter.setPen(palette().color(QPalette::WindowText));
        painter.drawText(QRectF(left + 22, 0, width + 2, 2 * middle), Qt::AlignVCenter,
                         entry.label);
        left += width + 36;
    }
    painter.restore();
}

void EqualiserView::paintHandles(QPainter& painter) const
{
    QFont small = font();
    small.setPixelSize(10);
    small.setBold(true);
    painter.setFont(small);
    const QColor ink = palette().color(QPalette::Text);
    const QColor paper = palette().color(QPalette::Base);
    for (std::size_t i = 0; i < m_handles.size(); ++i) {
        const QRectF box(placeOf(i) - QPointF(knobRadius, knobRadius),
                         QSizeF(2 * knobRadius, 2 * knobRadius));
        if (m_handles[i].isEdge) {
            painter.setPen(QPen(ink, 1, Qt::DashLine));
            painter.drawLine(QLineF(box.center().x(), 0, box.center().x(), height()));
        }
        painter.setPen(QPen(ink, 1));
        painter.setBrush(m_handles[i].on ? ink : paper);
        painter.drawEllipse(box);
        painter.setPen(m_handles[i].on ? paper : ink);
        painter.drawText(box, Qt::AlignCenter, m_handles[i].mark);
    }
}

std::optional<std::size_t> EqualiserView::handleAt(QPointF pixel) const
{
    std::optional<std::size_t> nearest;
    double least = knobRadius + 3;
    for (std::size_t i = 0; i < m_handles.size(); ++i) {
        if (const double distance = QLineF(pixel, placeOf(i)).length(); distance <= least) {
            nearest = i;
            least = distance;
        }
    }
    return nearest;
}

bool EqualiserView::event(QEvent* event)
{
    if (event->type() == QEvent::ToolTip) {
        const auto* help = static_cast<QHelpEvent*>(event);
        if (const auto handle = handleAt(help->pos())) {
            QToolTip::showText(help->globalPos(), plainTip(m_handles[*handle].tip), this);
            return true;
        }
    }
    return Plot::event(event);
}

void EqualiserView::mousePressEvent(QMouseEvent* event)
{
    m_dragged = event->button() == Qt::LeftButton ? handleAt(event->position()) : std::nullopt;
    m_moved = false;
    m_pressedAt = event->position();
    m_grabOffset = m_dragged ? placeOf(*m_dragged) - m_pressedAt : QPointF();
}

void EqualiserView::mouseMoveEvent(QMouseEvent* event)
{
    if (!m_dragged) {
        setCursor(handleAt(event->position()) ? Qt::SizeAllCursor : Qt::ArrowCursor);
    } else if (m_moved || (event->position() - m_pressedAt).manhattanLength() > 2) {
        const QPointF place = event->position() + m_grabOffset;
        onDragged(*m_dragged, map().xAt(place.x()), map().yAt(place.y()),
                  std::exchange(m_moved, true));
    }
}

void EqualiserView::mouseReleaseEvent(QMouseEvent* /*event*/)
{
    m_dragged.reset();
}

void EqualiserView::mouseDoubleClickEvent(QMouseEvent* event)
{
    if (const auto handle = handleAt(event->position())) {
        onReset(*handle);
    }
}

void EqualiserView::wheelEvent(QWheelEvent* event)
{
    const auto handle = onTurned ? handleAt(event->position()) : std::nullopt;
    event->setAccepted(handle.has_value());
    if (handle) {
        onTurned(*handle, event->angleDelta().y() / 120.0);
    }
}

} // namespace recitar
