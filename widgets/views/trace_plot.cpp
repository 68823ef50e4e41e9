#include "widgets/views/trace_plot.h"

#include "analysis/base/text.h"
#include "widgets/plot/legend_strip.h"
#include "widgets/style/theme.h"

#include <QMouseEvent>
#include <QPainter>

#include <algorithm>
#include <cmath>

namespace recitar {
namespace {

constexpr double handleGrabPixels = 8;
constexpr double fewestValuesShown = 12;
/// Values that are this far apart get a dot each.
constexpr double dottedPixels = 7;

Range placesIn(const TracePlot::Trace& trace, Interval x)
{
    return Range{std::llround((x.from - trace.first) / trace.step) - 1,
                 std::llround((x.to - trace.first) / trace.step) + 2}
        .within({0, std::ssize(trace.values)});
}

double placeOf(const TracePlot::Trace& trace, Index i)
{
    return trace.first + static_cast<double>(i) * trace.step;
}

} // namespace

double TracePlot::Trace::at(double x) const
{
    const double position = (x - first) / step;
    const auto below = static_cast<Index>(std::floor(position));
    const auto value = [&](Index i) {
        return i >= 0 && i < std::ssize(values) ? double{values[i]} : 0;
    };
    return std::lerp(value(below), value(below + 1), position - static_cast<double>(below));
}

TracePlot::TracePlot(QWidget* parent) : Plot({}, parent)
{
    setMouseTracking(true);
    setMinimumHeight(70);
    addLayer(Depth::Marks, std::bind_front(&TracePlot::paintContent, this));
    addLayer(Depth::Frame, std::bind_front(&TracePlot::paintHeading, this));
}

void TracePlot::setContent(Content content)
{
    m_content = std::move(content);
    setAccessibleName(m_content.title.isEmpty() ? tr("Plot") : m_content.title);
    setAxisNames(m_content.x.unit, m_content.y.unit);
    fitAxes();
}

void TracePlot::setZoom(double factor)
{
    m_zoom = factor;
    fitAxes();
}

bool TracePlot::isRow() const
{
    return height() < width() / 4;
}

void TracePlot::fitAxes()
{
    setMargins({46, isRow() ? 4 : 2 * fontMetrics().height() + 6, 10, 20});
    if (m_content.traces.empty()) {
        return;
    }
    const Trace& first = m_content.traces.front();
    const Interval x = m_content.x.range.scaled(m_zoom, m_content.x.range.clamped(0))
                           .keptWithin({first.first, placeOf(first, std::ssize(first.values) - 1)});
    Interval values{0, 1e-6};
    for (const Trace& trace : m_content.traces) {
        const Range shown = placesIn(trace, x);
        for (const double value :
             std::span(trace.values)
                 .subspan(std::min(shown.begin, std::ssize(trace.values)), shown.size())) {
            values = {std::min(values.from, value), std::max(values.to, value)};
        }
    }
    setAxes(x, m_content.y.range.empty() ? values.scaled(1.1, values.at(0.5)) : m_content.y.range);
}

QPen TracePlot::penOf(const Trace& trace) const
{
    return trace.look ? withWidth(curvePen(*trace.look, isDark(palette())), 1.3)
                      : QPen(palette().color(QPalette::PlaceholderText), 1);
}

std::vector<LegendEntry> TracePlot::legend() const
{
    std::vector<LegendEntry> entries;
    entries.reserve(m_content.traces.size());
    for (const Trace& trace : m_content.traces) {
        entries.push_back({trace.label, penOf(trace)});
    }
    for (const Marks& marks : m_content.marks) {
        entries.push_back({marks.label, curvePen(marks.look, isDark(palette()))});
    }
    std::erase_if(entries, [](const LegendEntry& entry) { return entry.label.isEmpty(); });
    return entries;
}

std::string TracePlot::csv() const
{
    QString heading = (m_content.x.title + '_' + m_content.x.unit).toLower();
    for (int number = 1; const Trace& trace : m_content.traces) {
        heading += ",\"" +
                   (trace.label.isEmpty() ? m_content.y.title + ' ' + QString::number(number)
                                          : trace.label) +
                   '"';
        ++number;
    }
    std::string text = heading.toStdString() + '\n';
    for (Index i = 0; !m_content.traces.empty() && i < std::ssize(m_content.traces[0].values);
         ++i) {
        const double x = placeOf(m_content.traces[0], i);
        text += formatNumber(x, 4);
        for (const Trace& trace : m_content.traces) {
            text += ',' + QString::number(trace.at(x), 'g', 7).toStdString();
        }
        text += '\n';
    }
    return text;
}

bool TracePlot::isOnHandle(QPointF pixel) const
{
    return m_content.handle && std::abs(map().pixelX(map().x.clamped(*m_content.handle)) -
                                        pixel.x()) <= handleGrabPixels;
}

void TracePlot::mousePressEvent(QMouseEvent* event)
{
    m_dragging = event->button() == Qt::LeftButton && isOnHandle(event->position());
    m_moved = false;
}

void TracePlot::mouseMoveEvent(QMouseEvent* event)
{
    setCursor(m_dragging || isOnHandle(event->position()) ? Qt::SizeHorCursor : Qt::ArrowCursor);
    if (m_dragging) {
        emit handleMoved(map().x.clamped(map().xAt(event->position().x())),
                         std::exchange(m_moved, true));
    }
}

void TracePlot::mouseReleaseEvent(QMouseEvent* /*event*/)
{
    m_dragging = false;
}

void TracePlot::mouseDoubleClickEvent(QMouseEvent* /*event*/)
{
    setZoom(1);
    emit zoomed(m_zoom);
}

void TracePlot::wheelEvent(QWheelEvent* event)
{
    const double length =
        map().x.length() * std::pow(zoomPerNotch, event->angleDelta().y() / 120.0);
    if (!m_content.traces.empty() && length >= fewestValuesShown * m_content.traces.front().step) {
        setZoom(length / m_content.x.range.length());
        emit zoomed(m_zoom);
    }
}

void TracePlot::resizeEvent(QResizeEvent* event)
{
    Plot::resizeEvent(event);
    fitAxes();
}

void TracePlot::paintContent(QPainter& painter, const PlotMap& map) const
{
    const auto upright = [&](double x) {
        return std::array{map.pixel(x, map.y.from), map.pixel(x, map.y.to)};
    };
    for (const Interval shaded : m_content.shaded) {
        painter.fillRect(
            QRectF(upright(map.x.clamped(shaded.from))[1], upright(map.x.clamped(shaded.to))[0]),
            QColor(128, 128, 128, 45));
    }
    for (const Marks& marks : m_content.marks) {
        for (const double x : marks.places) {
            if (map.x.contains(x)) {
                drawLine(painter, upright(x),
                         withWidth(curvePen(marks.look, isDark(palette())), 1.2));
            }
        }
    }
    for (const Trace& trace : m_content.traces) {
        const double apart = trace.step / map.x.length() * map.area.width();
        const Range shown = placesIn(trace, map.x);
        const auto pointOf = [&](Index i) {
            const double y = map.y.scaled(3, map.y.at(0.5)).clamped(trace.values[i]);
            return map.pixel(placeOf(trace, i), y);
        };
        drawRanges(painter, shown, 1 / apart, pointOf, penOf(trace));
        painter.setBrush(penOf(trace).color());
        for (Index i = shown.begin; apart >= dottedPixels && i < shown.end; ++i) {
            painter.drawEllipse(pointOf(i), 1.6, 1.6);
        }
    }
    if (m_content.handle) {
        const auto line = upright(map.x.clamped(*m_content.handle));
        const QColor colour = palette().color(QPalette::Text);
        drawLine(painter, line, QPen(colour, 2));
        painter.setBrush(palette().base());
        painter.drawRoundedRect(QRectF(line[1] + QPointF(-5, 4), QSizeF(10, 20)), 3, 3);
    }
}

void TracePlot::paintHeading(QPainter& painter, const PlotMap& map) const
{
    if (inFigure()) {
        return;
    }
    QFont bold = font();
    bold.setBold(true);
    bold.setPointSizeF(0.9 * bold.pointSizeF());
    painter.setFont(bold);
    painter.setPen(palette().color(QPalette::WindowText));
    const double line = fontMetrics().height();
    const QRectF row =
        isRow() ? QRectF(map.area.topLeft() + QPointF(4, 0), QSizeF(map.area.width() - 8, line))
                : QRectF(4, 1, width() - 8, line);
    const double end = painter.fontMetrics().horizontalAdvance(m_content.title) + 10;
    const LegendStrip strip(legend(), font(),
                            isRow() ? row.adjusted(end, 0, 0, 0) : row.translated(0, line));
    if (isRow()) {
        const double right =
            strip.places().empty() ? row.left() + end : strip.places().back().right();
        painter.fillRect(QRectF(map.area.topLeft(), QPointF(right, row.bottom())),
                         palette().window());
    }
    painter.drawText(
        row, Qt::AlignVCenter,
        painter.fontMetrics().elidedText(m_content.title, Qt::ElideRight, width() - 8));
    painter.setClipRect(QRectF(0, 0, width(), isRow() ? row.bottom() : map.area.top()));
    strip.draw(painter, palette().color(QPalette::WindowText));
}

} // namespace recitar
