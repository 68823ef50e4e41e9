#pragma once

#include "analysis/signal/spectrum.h"
#include "widgets/plot/plot.h"

#include <optional>

namespace recitar {

/// An equaliser's curve with a handle for each band, over a spectrum before and after it.
class EqualiserView : public Plot {
public:
    struct Handle {
        QString mark; ///< A letter or two.
        QString tip;
        double hz = 0;
        double db = 0;
        bool on = false;
        bool isEdge = false; ///< An upright line goes through it.
    };
    /// A gain in dB for each frequency.
    using Curve = std::function<double(double)>;

    explicit EqualiserView(QWidget* parent = nullptr);

    void setHighest(double hz);
    void setBands(std::vector<Handle> handles, Curve curve);
    /// It is drawn on the scale of the gains, with its peak near the top. It may be empty.
    void setSpectrum(Spectrum before);
    const Spectrum& spectrum() const { return m_before; }
    QPointF placeOf(std::size_t handle) const;

    /// `continued` after the first call of a drag.
    std::function<void(std::size_t handle, double hz, double db, bool continued)> onDragged;
    std::function<void(std::size_t handle, double notches)> onTurned;
    std::function<void(std::size_t handle)> onReset;

protected:
    bool event(QEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

private:
    std::optional<std::size_t> handleAt(QPointF pixel) const;
    void paintCurves(QPainter& painter, const PlotMap& map) const;
    void paintHandles(QPainter& painter) const;

    std::vector<Handle> m_handles;
    Curve m_curve;
    Spectrum m_before;
    std::optional<std::size_t> m_dragged;
    QPointF m_pressedAt;
    QPointF m_grabOffset;
    bool m_moved = false;
};

} // namespace recitar
