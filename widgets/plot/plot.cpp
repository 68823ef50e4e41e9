#include "widgets/plot/plot.h"

#include "analysis/track/scale.h"
#include "widgets/style/units.h"

#include <algorithm>
#include <qcustomplot.h>

namespace recitar {
namespace {

/// Round values, as far apart as their labels need.
class Ticker : public QCPAxisTicker {
public:
    Ticker(const Plot& plot, Plot::Unit unit, const QCPAxis* axis)
        : m_plot(plot), m_unit(unit), m_axis(axis)
    {
    }

protected:
    double getTickStep(const QCPRange& range) override
    {
        const double least = range.size() * spacing() / std::max(pixels(), 1.0);
        const double decade = std::pow(10.0, std::floor(std::log10(least)));
        m_step = decade * (least <= decade       ? 1
                           : least <= 2 * decade ? 2
                           : least <= 5 * decade ? 5
                                                 : 10);
        if (m_unit == Plot::Unit::Time && least > 10) {
            for (const double seconds : {36000, 3600, 1800, 600, 300, 120, 60, 30, 15}) {
                m_step = seconds >= least ? seconds : m_step;
            }
        }
        return m_step;
    }

    int getSubTickCount(double tickStep) override
    {
        return logarithmic() || referenceHz() > 0 ? 0 : QCPAxisTicker::getSubTickCount(tickStep);
    }

    QVector<double> createTickVector(double tickStep, const QCPRange& range) override
    {
        if (referenceHz() > 0) {
            return notesIn(range);
        }
        if (!logarithmic() || range.upper < 4 * range.lower) {
            return QCPAxisTicker::createTickVector(tickStep, range);
        }
        const double perDecade = pixels() / std::log10(range.upper / range.lower);
        const QVector<double> steps = perDecade > 8 * spacing()
                                          ? QVector{1., 1.5, 2., 3., 4., 5., 7.}
                                      : perDecade > 2.2 * spacing() ? QVector{1., 2., 5.}
                                                                    : QVector{1.};
        QVector<double> ticks;
        for (int power = 0; power <= 5; ++power) {
            for (const double step : steps) {
                ticks.append(step * std::pow(10.0, power));
            }
        }
        return ticks;
    }

    QString getTickLabel(double tick, const QLocale&, QChar, int) override
    {
        // On the screen, the axis's name stands at its end.
        const double pixel = m_axis->coordToPixel(tick);
        const QRect area = m_axis->axisRect()->rect();
        if (m_axis->orientation() == Qt::Vertical
                ? !m_plot.inFigure() && pixel < area.top() + 16
                : pixel > area.right() - (m_plot.inFigure() ? 4 : 30)) {
            return {};
        }
        if (m_unit == Plot::Unit::Time) {
            return timeText(tick,
                            std::max(0, static_cast<int>(std::ceil(-std::log10(m_step) - 1e-6))));
        }
        if (referenceHz() > 0) {
            return toQString(nearestNote(tick, referenceHz()).name);
        }
        return m_unit == Plot::Unit::Hertz ? hertzText(tick) : QString::number(tick, 'g', 4);
    }

private:
    double referenceHz() const
    {
        return m_axis->orientation() == Qt::Vertical ? m_plot.notesReferenceHz() : 0;
    }

    /// Wherever there is room: first the Cs, then the Gs and Es, the other naturals, and the rest.
    QVector<double> notesIn(const QCPRange& range) const
    {
        QVector<double> ticks;
        for (const int step : {0, 7, 4, 9, 2, 5, 11, 1, 3, 6, 8, 10}) {
            for (int octave = 10; octave >= 0; --octave) {
                const double hz = referenceHz() * std::exp2(octave - 4 + (step - 9) / 12.0);
                const auto crowds = [&](double other) {
                    return std::abs(m_axis->coordToPixel(other) - m_axis->coordToPixel(hz)) <
                           spacing() / 2;
                };
                if (range.contains(hz) && std::ranges::none_of(ticks, crowds)) {
                    ticks.append(hz);
                }
            }
        }
        std::ranges::sort(ticks);
        return ticks;
    }

    bool logarithmic() const { return m_axis->scaleType() == QCPAxis::stLogarithmic; }
    double pixels() const
    {
        const QCPAxisRect* area = m_axis->axisRect();
        return m_axis->orientation() == Qt::Horizontal ? area->width() : area->height();
    }
    double spacing() const
    {
        return m_axis->orientation() == Qt::Vertical ? 28 : m_unit == Plot::Unit::Time ? 75 : 40;
    }

    const Plot& m_plot;
    Plot::Unit m_unit;
    const QCPAxis* m_axis;
    double m_step = 1;
};

class LayerItem : public QCPLayerable {
public:
    LayerItem(QCustomPlot* canvas, const QString& layerName, const Plot& plot, Plot::Layer layer)
        : QCPLayerable(canvas, layerName), m_plot(plot), m_layer(std::move(layer))
    {
    }

protected:
    void applyDefaultAntialiasingHint(QCPPainter* painter) const override
    {
        painter->setAntialiasing(false);
    }
    QRect clipRect() const override
    {
        return layer()->name() == "legend" ? parentPlot()->viewport() : m_plot.map().area.toRect();
    }
    void draw(QCPPainter* painter) override
    {
        if (const PlotMap map = m_plot.map(); map.area.isValid()) {
            m_layer(*painter, map);
        }
    }

private:
    const Plot& m_plot;
    Plot::Layer m_layer;
};

void setUpAxis(QCPAxis* axis, Interval interval)
{
    // A range that includes zero would be mended if it met a logarithmic scale.
    axis->setScaleType(QCPAxis::stLinear);
    axis->setRange(interval.from, interval.to);
    axis->setScaleType(interval.logarithmic ? QCPAxis::stLogarithmic : QCPAxis::stLinear);
}

} // namespace

class Plot::Canvas : public QCustomPlot {
public:
    using QCustomPlot::QCustomPlot;
    QCPAxis* horizontal() const { return xAxis2->visible() ? xAxis2 : xAxis; }
};

Plot::Plot(const Shape& shape, QWidget* parent)
    : QWidget(parent), m_shape(shape), m_canvas(new Canvas(this))
{
    m_canvas->setAttribute(Qt::WA_TransparentForMouseEvents);
    m_canvas->setAttribute(Qt::WA_OpaquePaintEvent);
    m_canvas->setFocusPolicy(Qt::NoFocus);
    m_canvas->addLayer("picture", m_canvas->layer("grid"), QCustomPlot::limBelow);
    m_canvas->axisRect()->setAutoMargins(QCP::msNone);
    m_canvas->axisRect()->setMargins(shape.margins);
    m_canvas->xAxis->setVisible(!shape.xOnTop);
    m_canvas->xAxis2->setVisible(shape.xOnTop);
    for (const auto& [axis, unit] : {std::pair{m_canvas->horizontal(), shape.xUnit},
                                     std::pair{m_canvas->yAxis, shape.yUnit}}) {
        axis->setTicker(QSharedPointer<Ticker>::create(*this, unit, axis));
        axis->setTickLength(0, 4);
        axis->setSubTickLength(0, 2);
        axis->setTickLabelPadding(2);
        axis->grid()->setVisible(shape.grid);
    }
    addLayer(Depth::Frame, [this](QPainter& painter, const PlotMap& map) {
        if (inFigure()) {
            return;
        }
        painter.setFont(m_canvas->yAxis->tickLabelFont());
        painter.setPen(palette().color(QPalette::PlaceholderText));
        painter.drawText(
            QRectF(0, map.area.top() - 4, map.area.left() - 6, 16), Qt::AlignRight | Qt::AlignTop,
            m_notesReferenceHz > 0 ? tr("A %1").arg(m_notesReferenceHz) : m_shape.yName);
        painter.drawText(QRectF(0, map.area.bottom() + 5, width() - 2, 16),
                         Qt::AlignRight | Qt::AlignTop, m_shape.xName);
    });
    setMinimumSize(160, 110);
    takePalette();
}

void Plot::addLayer(Depth depth, Layer layer)
{
    constexpr std::array names{"picture", "main", "legend", "overlay"};
    new LayerItem(m_canvas, names.at(static_cast<std::size_t>(depth)), *this, std::move(layer));
    redraw();
}

void Plot::setAxes(Interval x, Interval y)
{
    if (!x.empty() && !y.empty() && (x != m_x || y != m_y)) {
        m_x = x;
        m_y = y;
        setUpAxis(m_canvas->horizontal(), x);
        setUpAxis(m_canvas->yAxis, y);
        redraw();
    }
}

void Plot::showNotes(double referenceHz)
{
    if (std::exchange(m_notesReferenceHz, referenceHz) != referenceHz) {
        redraw();
    }
}

void Plot::setAxisNames(const QString& x, const QString& y)
{
    m_shape.xName = x;
    m_shape.yName = y;
    redraw();
}

PlotMap Plot::map() const
{
    return {QRectF(frame().marginsRemoved(m_shape.margins)), m_x, m_y};
}

void Plot::redraw(Depth depth)
{
    if (!m_allStale && !m_liveStale) {
        QMetaObject::invokeMethod(this, &Plot::flush, Qt::QueuedConnection);
    }
    (depth == Depth::Live ? m_liveStale : m_allStale) = true;
}

void Plot::flush()
{
    const bool all = std::exchange(m_allStale, false);
    const bool live = std::exchange(m_liveStale, false);
    if (!updatesEnabled()) {
        return;
    }
    if (all && isVisible()) {
        m_canvas->setBufferDevicePixelRatio(devicePixelRatioF());
        m_canvas->replot(QCustomPlot::rpQueuedRefresh);
    } else if (live && isVisible()) {
        m_canvas->layer("overlay")->replot();
    }
}

void Plot::paintFigure(QPaintDevice& device, QRect place, double scale, const QPalette& colours,
                       const std::function<void(QPainter&)>& around)
{
    m_figureSize = place.size();
    // A picture within a PDF or an SVG should be as fine as one in a PNG.
    m_figureScale = std::max(scale, 3.0);
    setPalette(colours);
    const QMargins margins = m_shape.margins;
    m_shape.margins.setTop(m_shape.xOnTop ? margins.top() : 8);
    m_canvas->axisRect()->setMargins(m_shape.margins);
    m_canvas->setBackground(QBrush(Qt::NoBrush));

    QCPPainter painter(&device);
    painter.setMode(QCPPainter::pmVectorized);
    painter.setFont(font());
    const QRectF page(0, 0, device.width() / scale + 1, device.height() / scale + 1);
    painter.scale(scale, scale);
    painter.fillRect(page, Qt::white);
    const auto paintCanvas = [&] {
        painter.save();
        painter.translate(place.topLeft());
        m_canvas->toPainter(&painter, place.width(), place.height());
        painter.restore();
    };
    const auto showInside = [&](bool shown) {
        m_canvas->layer("grid")->setVisible(shown);
        for (const char* name : {"picture", "main", "overlay"}) {
            for (QCPLayerable* item : m_canvas->layer(name)->children()) {
                if (dynamic_cast<LayerItem*>(item) != nullptr) {
                    item->setVisible(shown);
                }
            }
        }
    };
    paintCanvas();
    // Qt 6.4 writes no clipping to SVG, so what reaches beyond the area is covered, and the axes
    // are drawn again.
    QPainterPath outside;
    outside.addRect(page);
    outside.addRect(map().area.translated(place.topLeft()));
    painter.fillPath(outside, Qt::white);
    showInside(false);
    m_canvas->axisRect()->setBackground(QBrush(Qt::NoBrush));
    paintCanvas();
    around(painter);
    painter.end();

    showInside(true);
    m_figureScale = 0;
    setMargins(margins);
    setPalette({});
    takePalette();
}

void Plot::setMargins(QMargins margins)
{
    if (std::exchange(m_shape.margins, margins) != margins) {
        m_canvas->axisRect()->setMargins(margins);
        redraw();
    }
}

int Plot::metric(PaintDeviceMetric which) const
{
    return inFigure() && which == PdmDevicePixelRatioScaled
               ? qRound(m_figureScale * devicePixelRatioFScale())
               : QWidget::metric(which);
}

QRect Plot::frame() const
{
    return inFigure() ? QRect({}, m_figureSize) : rect();
}

void Plot::resizeEvent(QResizeEvent* /*event*/)
{
    m_canvas->setGeometry(rect());
    redraw();
}

void Plot::showEvent(QShowEvent* /*event*/)
{
    redraw();
}

void Plot::changeEvent(QEvent* event)
{
    if (event->type() == QEvent::PaletteChange || event->type() == QEvent::FontChange) {
        takePalette();
    }
}

void Plot::takePalette()
{
    QColor faint = palette().color(QPalette::Text);
    faint.setAlpha(28);
    QFont small = font();
    small.setPointSizeF(small.pointSizeF() * 0.9);
    m_canvas->setBackground(palette().window());
    m_canvas->axisRect()->setBackground(m_shape.grid ? palette().base() : QBrush());
    for (QCPAxis* axis : {m_canvas->horizontal(), m_canvas->yAxis}) {
        const QPen line(palette().color(QPalette::PlaceholderText), 0);
        axis->setBasePen(line);
        axis->setTickPen(line);
        axis->setSubTickPen(line);
        axis->setTickLabelColor(palette().color(QPalette::WindowText));
        axis->setTickLabelFont(small);
        axis->grid()->setPen(QPen(faint, 0));
        axis->grid()->setZeroLinePen(Qt::NoPen);
    }
    redraw();
}

} // namespace recitar
