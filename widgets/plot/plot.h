#pragma once

#include "widgets/plot/plot_map.h"

#include <QWidget>

#include <functional>

namespace recitar {

/// Two axes, and layers drawn between them. It is the only class that knows QCustomPlot.
class Plot : public QWidget {
    Q_OBJECT

public:
    enum class Unit { Plain, Time, Hertz };

    /// Layers are drawn by depth, and within a depth in the order they were added.
    enum class Depth {
        Picture, ///< Images that fill the plot.
        Marks,   ///< Lines and points that change with the document.
        Frame,   ///< Not clipped, for what stands in the margins.
        Live,    ///< What follows the cursor or the mouse. It is redrawn without the others.
    };

    /// The painter's state is saved around it.
    using Layer = std::function<void(QPainter&, const PlotMap&)>;

    struct Shape {
        Unit xUnit = Unit::Plain;
        Unit yUnit = Unit::Plain;
        QString xName; ///< Written at the ends of the axes: "Hz".
        QString yName;
        QMargins margins{40, 8, 10, 22};
        bool xOnTop = false;
        bool grid = true;
    };

    explicit Plot(const Shape& shape, QWidget* parent = nullptr);

    void addLayer(Depth depth, Layer layer);
    void setAxes(Interval x, Interval y);
    /// Marks the vertical axis with the notes of the scale that has this A, or with 0 in hertz.
    void showNotes(double referenceHz);
    double notesReferenceHz() const { return m_notesReferenceHz; }
    /// In place of those of the Shape.
    void setAxisNames(const QString& x, const QString& y);
    PlotMap map() const;

    /// Asks for this depth to be drawn again. Many calls cost one drawing.
    void redraw(Depth depth = Depth::Picture);
    /// Draws at once whatever was asked for, unless updates are disabled.
    void flush();

    /// Draws the plot for a figure: in `place` on a device with `scale` pixels to each of its own,
    /// with these colours. The rest of the device is white, and `around` then draws on it.
    void paintFigure(QPaintDevice& device, QRect place, double scale, const QPalette& colours,
                     const std::function<void(QPainter&)>& around);
    /// Whether the layers are drawing a figure, which has no pointer and brings its own legend.
    bool inFigure() const { return m_figureScale > 0; }

protected:
    void setMargins(QMargins margins);
    /// Layers ask for the pixel ratio, to make their pictures as fine as a figure needs.
    int metric(PaintDeviceMetric which) const override;
    void resizeEvent(QResizeEvent* event) override;
    void showEvent(QShowEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    class Canvas;

    void takePalette();
    QRect frame() const;

    Shape m_shape;
    Canvas* m_canvas;
    Interval m_x{0, 1};
    Interval m_y{0, 1};
    bool m_allStale = false;
    bool m_liveStale = false;
    QSize m_figureSize;
    double m_figureScale = 0;
    double m_notesReferenceHz = 0;
};

} // namespace recitar
