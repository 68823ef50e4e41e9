#pragma once

#include "widgets/plot/drawing.h"
#include "widgets/plot/plot.h"

#include <optional>

namespace recitar {

/// A few curves of anything against anything, under a title: a signal, a spectrum, a cepstrum. The
/// wheel zooms about 0, down to single values.
class TracePlot : public Plot {
    Q_OBJECT

public:
    /// Values at evenly spaced places.
    struct Trace {
        QString label;             ///< If empty, it is not in the legend.
        std::optional<Index> look; ///< For curvePen(). None for a grey line.
        double first = 0;
        double step = 1;
        std::vector<float> values;

        /// Interpolated, and 0 beyond the ends.
        double at(double x) const;
    };

    /// Upright lines.
    struct Marks {
        QString label;
        Index look = 0;
        std::vector<double> places;
    };

    struct Axis {
        QString title;  ///< "Time"
        QString unit;   ///< "ms"
        Interval range; ///< For the vertical axis it may be empty, which fits the visible values.
    };

    struct Content {
        QString title;
        Axis x;
        Axis y;
        std::vector<Trace> traces; ///< The first sets how far the view can be zoomed out.
        std::vector<Marks> marks;
        std::vector<Interval> shaded;
        std::optional<double> handle; ///< An upright line that can be dragged sideways.
    };

    explicit TracePlot(QWidget* parent = nullptr);

    void setContent(Content content);
    const Content& content() const { return m_content; }
    /// Against the range of the content.
    void setZoom(double factor);
    std::vector<LegendEntry> legend() const;
    /// A row for each value of the first trace.
    std::string csv() const;

signals:
    /// By the user.
    void zoomed(double factor);
    /// With `continued`, the drag that gave the last one goes on.
    void handleMoved(double x, bool continued);

protected:
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    /// A low plot has no room for a heading above it, and has that in a corner.
    bool isRow() const;
    bool isOnHandle(QPointF pixel) const;
    QPen penOf(const Trace& trace) const;
    void fitAxes();
    void paintContent(QPainter& painter, const PlotMap& map) const;
    void paintHeading(QPainter& painter, const PlotMap& map) const;

    Content m_content;
    double m_zoom = 1;
    bool m_dragging = false;
    bool m_moved = false; ///< In this drag.
};

} // namespace recitar
