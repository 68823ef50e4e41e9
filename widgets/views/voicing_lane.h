#pragma once

#include "analysis/track/track.h"
#include "widgets/plot/plot_map.h"

#include <QWidget>

#include <memory>

namespace recitar {

class Timeline;

/// A row for each class, with a bar wherever the track has it. Dragging along a row paints its
/// class and no other, wherever it begins. With Ctrl it moves the end of a bar, and with Shift it
/// selects.
class VoicingLane : public QWidget {
    Q_OBJECT

public:
    explicit VoicingLane(Timeline& timeline, QWidget* parent = nullptr);

    void setTrack(std::shared_ptr<const PitchTrack> track);
    /// In a figure, the lane has no cursor and no selection.
    void setInFigure() { m_inFigure = true; }
    /// The middle of a class's row at a time.
    QPointF pixelOf(double seconds, Voicing voicing) const;
    /// Returns whether there was a gesture to end.
    bool cancelGesture();

signals:
    void painted(recitar::FrameRange frames, recitar::Voicing voicing);
    /// These frames took the class on the other side of the boundary.
    void boundaryMoved(recitar::FrameRange frames, recitar::Voicing voicing);
    void doubleClicked(double seconds);

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

private:
    struct Drag {
        QPointF start;
        double startSeconds = 0;
        std::optional<Index> boundary; ///< The first frame after it.
        FrameRange frames;             ///< Empty until the pointer has moved.
        Voicing voicing = Voicing::Silent;
        bool selecting = false;
    };

    PlotMap map() const;
    Voicing rowAt(double y) const;
    std::optional<Index> boundaryAt(QPointF pixel) const;
    void drawBar(QPainter& painter, FrameRange frames, Voicing voicing, bool manual) const;

    Timeline& m_timeline;
    bool m_inFigure = false;
    std::shared_ptr<const PitchTrack> m_track = std::make_shared<const PitchTrack>();
    std::optional<Drag> m_drag;
};

} // namespace recitar
