#pragma once

#include "analysis/transform/envelope_edit.h"
#include "widgets/plot/plot_map.h"

#include <QObject>

#include <optional>

class QKeyEvent;
class QMouseEvent;
class QPainter;

namespace recitar {

class Plot;

/// An envelope on a plot of level against frequency, and the gestures that change it. What is not
/// such a gesture goes to the plot.
class EnvelopeEditor : public QObject {
    Q_OBJECT

public:
    enum class Mode { Off, Formants, Draw };

    explicit EnvelopeEditor(Plot& plot);

    void setMode(Mode mode);
    Mode mode() const { return m_mode; }
    /// With and without the edits, and a line on what to do. With empty ones, nothing can be
    /// edited.
    void show(Spectrum envelope, Spectrum unedited, const QString& advice);
    const std::vector<EnvelopePeak>& formants() const { return m_crests; }
    /// For when the envelope changes otherwise than by edited().
    void endGesture() { m_gesture.reset(); }

signals:
    /// With `continued`, these take the place of the last points.
    void edited(const recitar::EnvelopePoints& points, bool continued);
    /// The mouse has let go after an edit.
    void released();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    /// One drag, or a run of steps of the wheel and the keys.
    struct Gesture {
        Spectrum envelope; ///< This and the next are as they were at its start.
        std::vector<EnvelopePeak> crests;
        std::size_t which = 0;
        FormantChange change;
        std::vector<EnvelopePeak> stroke;
        std::optional<QPointF> pressedAt; ///< None unless it is a drag.
        bool hasEdited = false;
    };

    std::optional<std::size_t> crestAt(QPointF pixel) const;
    std::size_t chosenCrest() const;
    bool press(const QMouseEvent& event);
    bool move(const QMouseEvent& event);
    bool takeKey(const QKeyEvent& event, bool acts);
    void step(FormantChange more);
    void send(Gesture& gesture);
    void paint(QPainter& painter, const PlotMap& map) const;

    Plot& m_plot;
    Mode m_mode = Mode::Off;
    Spectrum m_envelope;
    Spectrum m_unedited;
    QString m_advice;
    std::vector<EnvelopePeak> m_crests;
    double m_chosenHz = 0; ///< The keys work on the crest that is nearest to this.
    std::optional<Gesture> m_gesture;
};

} // namespace recitar
