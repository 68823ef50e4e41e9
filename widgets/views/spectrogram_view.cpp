#include "widgets/views/spectrogram_view.h"

#include "widgets/plot/timeline.h"
#include "widgets/style/units.h"

#include <QMouseEvent>
#include <QPainter>
#include <QToolTip>

namespace recitar {
namespace {

constexpr double narrowestHz = 40;
constexpr double scrollPerNotch = 0.1;

double notches(const QWheelEvent& event)
{
    const QPoint turn = event.angleDelta();
    return (std::abs(turn.x()) > std::abs(turn.y()) ? turn.x() : turn.y()) / 120.0;
}

} // namespace

void turnWheel(Timeline& timeline, const QWheelEvent& event, double seconds)
{
    if (event.modifiers().testFlag(Qt::ControlModifier)) {
        timeline.zoom(std::pow(zoomPerNotch, notches(event)), seconds);
    } else {
        timeline.show(timeline.visible().shifted(-scrollPerNotch * notches(event)));
    }
}

SpectrogramView::SpectrogramView(Timeline& timeline, QWidget* parent)
    : Plot({.xUnit = Unit::Time,
            .yUnit = Unit::Hertz,
            .yName = tr("Hz"),
            .margins = margins,
            .xOnTop = true,
            .grid = false},
           parent),
      m_timeline(timeline), m_selectTool(timeline)
{
    setMouseTracking(true);
    setFocusPolicy(Qt::StrongFocus);
    setAxes(timeline.visible(), {0, m_highestHz});
    addLayer(Depth::Frame, std::bind_front(&SpectrogramView::paintColourBar, this));
    addLayer(Depth::Live, std::bind_front(&SpectrogramView::paintLive, this));
    connect(&timeline, &Timeline::visibleChanged, this,
            [this] { setAxes(m_timeline.visible(), frequencies()); });
    for (const auto signal : {&Timeline::cursorMoved, &Timeline::selectionChanged}) {
        connect(&timeline, signal, this, [this] { redraw(Depth::Live); });
    }
}

void SpectrogramView::setRate(int rate)
{
    m_highestHz = rate / 2.0;
    showFrequencies(frequencies());
}

void SpectrogramView::showFrequencies(Interval hz)
{
    if (hz.logarithmic && hz.from <= 0) {
        hz.from = lowestLogHz;
    }
    hz.to = std::max(hz.to, hz.from + narrowestHz);
    setAxes(m_timeline.visible(), hz.keptWithin({hz.logarithmic ? lowestLogHz : 0, m_highestHz}));
    emit scalesChanged();
}

void SpectrogramView::zoomFrequencies(double factor, double anchorHz)
{
    if (const Interval hz = frequencies().scaled(factor, anchorHz); hz.length() >= narrowestHz) {
        showFrequencies(hz);
    }
}

void SpectrogramView::setColourScale(const QList<QRgb>& colours, Interval db)
{
    m_colours = colours;
    m_levels = db;
    redraw();
    emit scalesChanged();
}

void SpectrogramView::setTool(Tool* tool)
{
    cancelGesture();
    m_tool = tool;
    m_activeTool = nullptr;
    setCursor(tool != nullptr ? Qt::CrossCursor : Qt::IBeamCursor);
}

bool SpectrogramView::cancelGesture()
{
    redraw(Depth::Live);
    return std::exchange(m_drag, Drag::None) == Drag::Tool && m_activeTool != &m_selectTool;
}

Pointer SpectrogramView::pointerAt(QPointF pixel) const
{
    const PlotMap now = map();
    return {m_timeline.whole().clamped(now.xAt(pixel.x())), now.y.clamped(now.yAt(pixel.y()))};
}

std::optional<SpectrogramView::Link> SpectrogramView::linkAt(QPointF pixel) const
{
    for (const LinkFinder& find : m_linkFinders) {
        if (auto link = find(pixel, map())) {
            return link;
        }
    }
    return std::nullopt;
}

bool SpectrogramView::event(QEvent* event)
{
    if (event->type() != QEvent::ToolTip) {
        return Plot::event(event);
    }
    const auto* help = static_cast<QHelpEvent*>(event);
    const auto link = linkAt(help->pos());
    QToolTip::showText(help->globalPos(), link ? plainTip(link->tip) : QString(), this);
    return true;
}

Tool& SpectrogramView::toolFor(Qt::KeyboardModifiers modifiers)
{
    return m_tool == nullptr || modifiers.testFlag(Qt::ShiftModifier) ? m_selectTool : *m_tool;
}

void SpectrogramView::mousePressEvent(QMouseEvent* event)
{
    if (m_drag != Drag::None) {
        return;
    }
    m_openedLink = false;
    m_pressedAt = event->position();
    m_pressedMap = map();
    const QRectF area = m_pressedMap.area;
    if (event->button() == Qt::MiddleButton) {
        m_drag = Drag::View;
    } else if (event->button() != Qt::LeftButton) {
        return;
    } else if (m_pressedAt.y() < area.top()) {
        m_drag = Drag::Cursor;
        m_timeline.placeCursor(pointerAt(m_pressedAt).seconds);
    } else if (m_pressedAt.x() < area.left() - 4) {
        m_drag = Drag::Frequencies;
    } else {
        m_drag = Drag::Tool;
        m_activeTool = &toolFor(event->modifiers());
        m_gesture = {{pointerAt(m_pressedAt)}};
        m_activeTool->drag(m_gesture, m_pressedMap);
    }
}

void SpectrogramView::mouseMoveEvent(QMouseEvent* event)
{
    const Pointer pointer = pointerAt(event->position());
    const QPointF moved = event->position() - m_pressedAt;
    const QRectF area = map().area;
    switch (m_drag) {
    case Drag::None:
        if (!area.contains(event->position())) {
            setCursor(event->position().y() < area.top()    ? Qt::PointingHandCursor
                      : event->position().x() < area.left() ? Qt::SizeVerCursor
                                                            : Qt::ArrowCursor);
            leaveEvent(event);
            return;
        }
        m_activeTool = &toolFor(event->modifiers());
        setCursor(m_activeTool->hover(pointer, map()));
        if (linkAt(event->position())) {
            setCursor(Qt::PointingHandCursor);
        }
        break;
    case Drag::Tool:
        m_gesture.path.push_back(pointer);
        m_gesture.dragged = m_gesture.dragged || moved.manhattanLength() > 3;
        m_activeTool->drag(m_gesture, map());
        m_pointerAt = event->position();
        if (m_activeTool == &m_selectTool && !m_edgeScroll.isActive()) {
            m_edgeScroll.start(30, this);
        }
        break;
    case Drag::Cursor:
        m_timeline.placeCursor(pointer.seconds);
        break;
    case Drag::View:
        m_timeline.show(m_pressedMap.x.shifted(-moved.x() / area.width()));
        [[fallthrough]];
    case Drag::Frequencies:
        showFrequencies(m_pressedMap.y.shifted(moved.y() / area.height()));
        break;
    }
    if (m_activeTool != &m_selectTool) {
        redraw(Depth::Live);
    }
    emit pointerMoved(pointer);
}

void SpectrogramView::mouseReleaseEvent(QMouseEvent* event)
{
    if (event->button() != Qt::RightButton && std::exchange(m_drag, Drag::None) == Drag::Tool) {
        if (const auto link = m_gesture.dragged ? std::nullopt : linkAt(m_pressedAt)) {
            m_openedLink = true;
            link->open();
        } else {
            m_activeTool->finish(m_gesture, map());
        }
        redraw(Depth::Live);
    }
}

void SpectrogramView::mouseDoubleClickEvent(QMouseEvent* event)
{
    // The first click has opened the mark, and may have moved the view.
    if (event->button() == Qt::LeftButton && m_openedLink) {
        return;
    }
    if (event->button() == Qt::LeftButton && &toolFor(event->modifiers()) == &m_selectTool) {
        emit doubleClicked(pointerAt(event->position()).seconds);
    } else {
        mousePressEvent(event);
    }
}

void SpectrogramView::wheelEvent(QWheelEvent* event)
{
    const Pointer pointer = pointerAt(event->position());
    const bool onAxis = event->position().x() < map().area.left();
    const bool shift = event->modifiers().testFlag(Qt::ShiftModifier);
    if (!onAxis && !shift) {
        turnWheel(m_timeline, *event, pointer.seconds);
    } else if (!shift || event->modifiers().testFlag(Qt::ControlModifier)) {
        zoomFrequencies(std::pow(zoomPerNotch, notches(*event)), pointer.hz);
    } else {
        showFrequencies(frequencies().shifted(scrollPerNotch * notches(*event)));
    }
}

void SpectrogramView::leaveEvent(QEvent* /*event*/)
{
    if (m_drag == Drag::None) {
        m_activeTool = nullptr;
        redraw(Depth::Live);
        emit pointerLeft();
    }
}

void SpectrogramView::timerEvent(QTimerEvent* /*event*/)
{
    const QRectF area = map().area;
    const double beyond = m_pointerAt.x() - std::clamp(m_pointerAt.x(), area.left(), area.right());
    if (m_drag != Drag::Tool || beyond == 0) {
        m_edgeScroll.stop();
        return;
    }
    m_timeline.show(m_timeline.visible().shifted(beyond / area.width()));
    m_gesture.path.push_back(pointerAt(m_pointerAt));
    m_activeTool->drag(m_gesture, map());
}

void SpectrogramView::paintLive(QPainter& painter, const PlotMap& map)
{
    if (inFigure()) {
        return;
    }
    // Light on dark, so that they show on any colour map.
    const auto upright = [&](double seconds, const QColor& colour) {
        if (map.x.contains(seconds)) {
            const double x = std::round(map.pixelX(seconds));
            painter.fillRect(QRectF(x - 1, map.area.top(), 3, map.area.height()),
                             QColor(0, 0, 0, 90));
            painter.fillRect(QRectF(x, map.area.top(), 1, map.area.height()), colour);
        }
    };
    if (const Interval selection = m_timeline.selection(); !selection.empty()) {
        const double left = map.pixelX(map.x.clamped(selection.from));
        const double width = map.pixelX(map.x.clamped(selection.to)) - left;
        painter.fillRect(QRectF(left, map.area.top(), width, map.area.height()),
                         QColor(120, 180, 255, 24));
        painter.fillRect(QRectF(left, map.area.top(), width, 4), QColor(120, 180, 255));
        upright(selection.from, QColor(120, 180, 255));
        upright(selection.to, QColor(120, 180, 255));
    }
    upright(m_timeline.cursor(), Qt::white);
    if (m_activeTool != nullptr) {
        m_activeTool->paint(painter, map, m_drag == Drag::Tool ? &m_gesture : nullptr);
    }
}

void SpectrogramView::paintColourBar(QPainter& painter, const PlotMap& map) const
{
    QImage shades(1, static_cast<int>(m_colours.size()), QImage::Format_RGB32);
    for (int row = 0; row < shades.height(); ++row) {
        shades.setPixel(0, row, m_colours[shades.height() - 1 - row]);
    }
    const PlotMap bar{
        QRectF(map.area.right() + 8, map.area.top(), 10, map.area.height()), {0, 1}, m_levels};
    painter.drawImage(bar.area, shades);
    QFont small = font();
    small.setPointSizeF(small.pointSizeF() * 0.9);
    painter.setFont(small);
    painter.setPen(palette().color(QPalette::PlaceholderText));
    painter.drawText(QPointF(bar.area.left(), bar.area.top() - 6), tr("dB"));
    painter.setPen(palette().color(QPalette::WindowText));
    const int step = m_levels.length() * 3 > bar.area.height() ? 20 : 10;
    for (auto db = static_cast<int>(std::ceil(m_levels.from / step)) * step; db <= m_levels.to;
         db += step) {
        const double y = bar.pixelY(db);
        painter.drawLine(QLineF(bar.area.right(), y, bar.area.right() + 3, y));
        painter.drawText(QPointF(bar.area.right() + 6, std::min(y + 4, bar.area.bottom())),
                         QString::number(db));
    }
}

} // namespace recitar
