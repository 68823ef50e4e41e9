#include "widgets/views/envelope_editor.h"

#include "analysis/envelope/ridges.h"
#include "widgets/plot/drawing.h"
#include "widgets/plot/plot.h"

#include <QKeyEvent>
#include <QPainter>

#include <algorithm>
#include <cmath>

namespace recitar {
namespace {

constexpr double crestGrabPixels = 12;
/// A drag that strays less than this from level or upright changes only the one thing.
constexpr double slackPixels = 6;
constexpr double highestFormantHz = 8000;
constexpr double keyStepHz = 20;
constexpr double widthStep = 1.15;

} // namespace

EnvelopeEditor::EnvelopeEditor(Plot& plot) : m_plot(plot)
{
    plot.installEventFilter(this);
    plot.addLayer(Plot::Depth::Live, std::bind_front(&EnvelopeEditor::paint, this));
}

void EnvelopeEditor::setMode(Mode mode)
{
    m_mode = mode;
    m_gesture.reset();
    m_plot.setFocusPolicy(mode == Mode::Off ? Qt::NoFocus : Qt::StrongFocus);
    m_plot.redraw(Plot::Depth::Live);
}

void EnvelopeEditor::show(Spectrum envelope, Spectrum unedited, const QString& advice)
{
    m_envelope = std::move(envelope);
    m_unedited = std::move(unedited);
    m_advice = advice;
    m_crests = crestsOf({.curve = m_envelope, .bandHz = highestFormantHz});
    m_plot.redraw(Plot::Depth::Live);
}

std::optional<std::size_t> EnvelopeEditor::crestAt(QPointF pixel) const
{
    const auto distance = [&](const EnvelopePeak& crest) {
        return QLineF(m_plot.map().pixel(crest.hz, crest.levelDb), pixel).length();
    };
    const auto nearest = std::ranges::min_element(m_crests, {}, distance);
    return m_mode == Mode::Formants && nearest != m_crests.end() &&
                   distance(*nearest) <= crestGrabPixels
               ? std::optional<std::size_t>(nearest - m_crests.begin())
               : std::nullopt;
}

std::size_t EnvelopeEditor::chosenCrest() const
{
    const auto distance = [&](const EnvelopePeak& crest) {
        return std::abs(crest.hz - m_chosenHz);
    };
    return std::ranges::min_element(m_crests, {}, distance) - m_crests.begin();
}

bool EnvelopeEditor::eventFilter(QObject* /*watched*/, QEvent* event)
{
    if (m_mode == Mode::Off || m_envelope.levelDb.empty()) {
        return false;
    }
    switch (event->type()) {
    case QEvent::MouseButtonPress:
        return press(*static_cast<QMouseEvent*>(event));
    case QEvent::MouseMove:
        return move(*static_cast<QMouseEvent*>(event));
    case QEvent::MouseButtonRelease:
        if (m_gesture && m_gesture->pressedAt) {
            const bool hasEdited = m_gesture->hasEdited;
            m_gesture.reset();
            if (hasEdited) {
                emit released();
            }
        }
        return false;
    case QEvent::Wheel: {
        const auto* wheel = static_cast<QWheelEvent*>(event);
        const auto crest = crestAt(wheel->position());
        if (crest) {
            m_gesture = *crest == chosenCrest() ? m_gesture : std::nullopt;
            m_chosenHz = m_crests[*crest].hz;
            step({.widthRatio = std::pow(widthStep, wheel->angleDelta().y() / 120.0)});
        }
        return crest.has_value();
    }
    case QEvent::ShortcutOverride:
    case QEvent::KeyPress:
        // Its keys come before the window's.
        if (takeKey(*static_cast<QKeyEvent*>(event), event->type() == QEvent::KeyPress)) {
            event->accept();
            return true;
        }
        return false;
    default:
        return false;
    }
}

bool EnvelopeEditor::press(const QMouseEvent& event)
{
    const PlotMap map = m_plot.map();
    const QPointF at = event.position();
    const auto crest = crestAt(at);
    if (event.button() != Qt::LeftButton || !map.area.contains(at) ||
        (m_mode == Mode::Formants && !crest)) {
        return false;
    }
    m_gesture = {.envelope = m_envelope,
                 .crests = m_crests,
                 .which = crest.value_or(0),
                 .stroke = {{map.xAt(at.x()), map.yAt(at.y())}},
                 .pressedAt = at};
    m_chosenHz = map.xAt(at.x());
    m_plot.redraw(Plot::Depth::Live);
    return true;
}

bool EnvelopeEditor::move(const QMouseEvent& event)
{
    const PlotMap map = m_plot.map();
    if (!m_gesture || !m_gesture->pressedAt) {
        // The plot's read-out would lie over the rings.
        m_plot.setCursor(crestAt(event.position()) ? Qt::SizeAllCursor : Qt::CrossCursor);
        return event.buttons() == Qt::NoButton && map.area.contains(event.position());
    }
    const QPointF moved = event.position() - *m_gesture->pressedAt;
    const EnvelopePeak start = m_gesture->stroke.front();
    const EnvelopePeak now{map.x.clamped(map.xAt(event.position().x())),
                           map.y.clamped(map.yAt(event.position().y()))};
    m_gesture->stroke.push_back(now);
    m_gesture->change = {.moveHz = std::abs(moved.x()) > slackPixels ? now.hz - start.hz : 0,
                         .gainDb =
                             std::abs(moved.y()) > slackPixels ? now.levelDb - start.levelDb : 0};
    if (m_gesture->hasEdited || m_gesture->change.moveHz != 0 || m_gesture->change.gainDb != 0) {
        send(*m_gesture);
    }
    return true;
}

bool EnvelopeEditor::takeKey(const QKeyEvent& event, bool acts)
{
    const int key = event.key();
    const bool sideways = key == Qt::Key_Left || key == Qt::Key_Right;
    const bool paging = key == Qt::Key_PageUp || key == Qt::Key_PageDown;
    const bool mine = m_mode == Mode::Formants && !m_crests.empty() &&
                      (sideways || paging || key == Qt::Key_Up || key == Qt::Key_Down);
    if (!mine || !acts) {
        return mine;
    }
    const int sign = key == Qt::Key_Right || key == Qt::Key_Up || key == Qt::Key_PageUp ? 1 : -1;
    if (paging) {
        const Index next = static_cast<Index>(chosenCrest()) + sign;
        m_chosenHz = m_crests[std::clamp<Index>(next, 0, std::ssize(m_crests) - 1)].hz;
        m_gesture.reset();
        m_plot.redraw(Plot::Depth::Live);
    } else if (!sideways) {
        step({.gainDb = static_cast<double>(sign)});
    } else if (event.modifiers().testFlag(Qt::ShiftModifier)) {
        step({.widthRatio = std::pow(widthStep, sign)});
    } else {
        step({.moveHz = sign * keyStepHz});
    }
    return true;
}

void EnvelopeEditor::step(FormantChange more)
{
    if (!m_gesture) {
        m_gesture = {.envelope = m_envelope, .crests = m_crests, .which = chosenCrest()};
    }
    FormantChange& change = m_gesture->change;
    change = {change.moveHz + more.moveHz, change.gainDb + more.gainDb,
              change.widthRatio * more.widthRatio};
    send(*m_gesture);
}

void EnvelopeEditor::send(Gesture& gesture)
{
    const EnvelopePoints points =
        m_mode == Mode::Draw
            ? drawnPoints(gesture.envelope, gesture.stroke)
            : formantPoints(gesture.envelope, gesture.crests, gesture.which, gesture.change);
    if (!points.empty()) {
        m_chosenHz = points[points.size() / 2].toHz;
        emit edited(points, std::exchange(gesture.hasEdited, true));
    }
}

void EnvelopeEditor::paint(QPainter& painter, const PlotMap& map) const
{
    if (m_mode == Mode::Off) {
        return;
    }
    const QPalette& palette = m_plot.palette();
    const QColor ink = palette.color(QPalette::Text);
    // The curves at the cursor step back.
    QColor veil = palette.color(QPalette::Base);
    veil.setAlpha(150);
    painter.fillRect(map.area, veil);
    const std::array legend{LegendEntry{tr("Mean envelope of the voice"), QPen(ink, 2.4)},
                            LegendEntry{tr("Before your edits"), QPen(ink, 1, Qt::DashLine)}};
    drawLine(painter, spectrumLine(m_unedited, map), legend[1].pen);
    drawLine(painter, spectrumLine(m_envelope, map), legend[0].pen);
    painter.setPen(QPen(ink, 1.6));
    for (std::size_t i = 0; m_mode == Mode::Formants && i < m_crests.size(); ++i) {
        const QPointF at = map.pixel(m_crests[i].hz, m_crests[i].levelDb);
        painter.setBrush(i == chosenCrest() ? palette.highlight() : palette.base());
        painter.drawEllipse(at, 5.5, 5.5);
        if (i == chosenCrest()) {
            painter.drawText(
                QRectF(at - QPointF(80, 28), QSizeF(160, 20)), Qt::AlignCenter,
                tr("%1 Hz, %2 dB").arg(qRound(m_crests[i].hz)).arg(qRound(m_crests[i].levelDb)));
        }
    }
    if (!m_plot.inFigure()) {
        painter.drawText(map.area.adjusted(6, 0, -6, -2), Qt::AlignBottom | Qt::TextWordWrap,
                         m_advice);
    }
    // On the left, where the envelope is low.
    const PlotMap left{{map.area.topLeft(),
                        QSizeF(painter.fontMetrics().horizontalAdvance(legend[0].label) + 40, 0)},
                       map.x,
                       map.y};
    drawLegend(painter, left, std::span(legend).first(m_envelope.levelDb.empty() ? 0 : 2), ink,
               palette.color(QPalette::Base));
}

} // namespace recitar
