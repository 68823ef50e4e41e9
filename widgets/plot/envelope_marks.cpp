#include "widgets/plot/envelope_marks.h"

#include "widgets/plot/drawing.h"
#include "widgets/plot/timeline.h"

#include <QObject>
#include <QPainter>

namespace recitar {
namespace {

/// The pixels from a peak to the one before it.
double roomOf(const PlotMap& map, std::span<const EnvelopePeak> peaks, std::size_t m)
{
    return m > 0 ? map.pixelX(peaks[m].hz) - map.pixelX(peaks[m - 1].hz) : map.area.width();
}

void drawAll(QPainter& painter, const std::vector<QLineF>& lines, const QPen& pen)
{
    painter.setPen(pen);
    painter.drawLines(lines.data(), static_cast<int>(lines.size()));
}

} // namespace

void drawPeaks(QPainter& painter, const PlotMap& map, std::span<const EnvelopePeak> peaks,
               const QColor& colour)
{
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(colour, 1));
    painter.setBrush(Qt::NoBrush);
    for (std::size_t m = 0; m < peaks.size() && peaks[m].hz <= map.x.to; ++m) {
        const QPointF at = map.pixel(peaks[m].hz, peaks[m].levelDb);
        if (roomOf(map, peaks, m) >= 6) {
            painter.drawEllipse(at, 2.8, 2.8);
        } else {
            painter.fillRect(QRectF(at - QPointF(1, 1), QSizeF(2, 2)), colour);
        }
    }
}

void drawBounds(QPainter& painter, const PlotMap& map, const Envelope& envelope,
                const QColor& colour)
{
    std::vector<QLineF> lines;
    for (std::size_t m = 0; m < envelope.bounds.size() && envelope.peaks[m].hz <= map.x.to; ++m) {
        const auto [hz, levelDb] = envelope.peaks[m];
        const auto [lowDb, highDb] = envelope.bounds[m];
        const QPointF half(std::clamp(0.4 * roomOf(map, envelope.peaks, m), 1.0, 6.0), 0);
        const QPointF top = map.pixel(hz, highDb);
        const QPointF bottom = map.pixel(hz, std::isfinite(lowDb) ? lowDb : levelDb);
        lines.emplace_back(top - half, top + half);
        lines.emplace_back(top, bottom);
        if (std::isfinite(lowDb)) {
            lines.emplace_back(bottom - half, bottom + half);
        }
    }
    painter.setRenderHint(QPainter::Antialiasing);
    drawAll(painter, lines, QPen(colour, 1));
}

void drawMasking(QPainter& painter, const PlotMap& map, const Spectrum& threshold, QColor colour)
{
    const std::vector<QPointF> edge = spectrumLine(threshold, map);
    if (threshold.levelDb.empty()) {
        return;
    }
    painter.setPen(colour);
    painter.drawText(map.area.adjusted(4, 0, 0, -2), Qt::AlignBottom,
                     QObject::tr("hatched: masked"));
    colour.setAlpha(110);
    drawLine(painter, edge, QPen(colour, 1));
    std::vector<QLineF> hatching;
    for (std::size_t i = 0; i < edge.size(); i += 3) {
        hatching.emplace_back(edge[i], QPointF(edge[i].x(), map.area.bottom()));
    }
    colour.setAlpha(45);
    painter.setRenderHint(QPainter::Antialiasing, false);
    drawAll(painter, hatching, QPen(colour, 1));
}

void drawRidges(QPainter& painter, const PlotMap& map, std::span<const Ridge> ridges,
                const QPen& pen)
{
    for (const Ridge& ridge : ridges) {
        const double pixels = map.pixelX(ridge.back().seconds) - map.pixelX(ridge.front().seconds);
        // A shorter one would be a speck.
        constexpr double fewestPixels = 10;
        if (ridge.back().seconds >= map.x.from && ridge.front().seconds <= map.x.to &&
            ridge.front().hz <= 1.5 * map.y.to && pixels >= fewestPixels) {
            drawRanges(
                painter, {0, std::ssize(ridge)}, static_cast<double>(ridge.size()) / pixels,
                [&](Index i) { return map.pixel(ridge[i].seconds, ridge[i].hz); }, pen, true);
        }
    }
}

void drawPartials(QPainter& painter, const PlotMap& map, const PartialLayer& layer, Interval levels,
                  QColor colour)
{
    constexpr int grades = 4;
    const double pixelsPerFrame = map.area.width() * layer.grid.stepSeconds / map.x.length();
    const auto stride = static_cast<Index>(std::ceil(2 / pixelsPerFrame));
    const Range frames =
        layer.range().within({std::llround(layer.grid.positionOf(map.x.from)) - 2 * stride,
                              std::llround(layer.grid.positionOf(map.x.to)) + 2 * stride});
    std::array<std::vector<QLineF>, grades> lines;
    for (Index frame = ceilDivide(frames.begin, stride) * stride; frame + stride < frames.end;
         frame += stride) {
        const std::span<const Partial> from = layer.at(frame);
        const std::span<const Partial> to = layer.at(frame + stride);
        for (std::size_t k = 1; k < std::min(from.size(), to.size()) && from[k].hz < map.y.to;
             ++k) {
            const double loudness =
                levels.fractionOf(powerToDb(from[k].amplitude * to[k].amplitude));
            // The quietest fifth of the colours is the background.
            const auto grade =
                std::min(static_cast<int>(std::floor(loudness * (grades + 1))) - 1, grades - 1);
            const auto at = [&](Index i) -> std::optional<QPointF> {
                return k < layer.at(i).size()
                           ? std::optional(map.pixel(layer.grid.timeOf(i), layer.at(i)[k].hz))
                           : std::nullopt;
            };
            if (grade >= 0) {
                std::ranges::copy(rangesOf({frame, frame + stride + 1}, 1 / pixelsPerFrame, at),
                                  std::back_inserter(lines.at(grade)));
            }
        }
    }
    painter.setRenderHint(QPainter::Antialiasing);
    for (int grade = 0; grade < grades; ++grade) {
        if (grade >= grades / 2) {
            drawAll(painter, lines.at(grade),
                    QPen(QColor(0, 0, 0, 150), 2.6, Qt::SolidLine, Qt::FlatCap));
        }
        colour.setAlpha(255 * (grade + 1) / grades);
        drawAll(painter, lines.at(grade), QPen(colour, 1));
    }
}

void drawFormants(QPainter& painter, const PlotMap& map, std::span<const Formants> formants,
                  Index first)
{
    const double pixelsPerFrame = map.area.width() * frameSeconds / map.x.length();
    const auto stride = static_cast<Index>(std::ceil(4 / pixelsPerFrame));
    const double width = static_cast<double>(stride) * pixelsPerFrame;
    const FrameRange frames = framesIn(map.x).within({first, first + std::ssize(formants)});
    for (Index i = ceilDivide(frames.begin, stride) * stride; i < frames.end; i += stride) {
        for (std::size_t number = 0; number < formants[i - first].size(); ++number) {
            const auto [hz, bandwidthHz] = formants[i - first][number];
            if (hz <= 0 || !map.y.contains(hz)) {
                continue;
            }
            // A stroke covers what the formant does in the frames that the dot stands for.
            Interval range{hz, hz};
            for (Index next = i + 1; next < std::min(i + stride, frames.end); ++next) {
                if (const double other = formants[next - first][number].hz; other > 0) {
                    range = {std::min(range.from, other), std::max(range.to, other)};
                }
            }
            const QPointF at = map.pixel(frameTime(i), hz);
            painter.fillRect(QRectF(QPointF(at.x() - width / 2, map.pixelY(hz + bandwidthHz / 2)),
                                    QPointF(at.x() + width / 2, map.pixelY(hz - bandwidthHz / 2))),
                             QColor(255, 255, 255, 45));
            painter.fillRect(QRectF(QPointF(std::round(at.x()), map.pixelY(range.to)),
                                    QPointF(std::round(at.x()) + 1, map.pixelY(range.from))),
                             QColor(255, 255, 255, 130));
            const QRectF dot(at.toPoint() - QPoint(1, 1), QSizeF(3, 3));
            painter.fillRect(dot.adjusted(-1, -1, 1, 1), QColor(0, 0, 0, 170));
            painter.fillRect(dot, Qt::white);
        }
    }
}

PlotMap uprightMap(const PlotMap& spectrogram, double seconds, Interval levels)
{
    const QRectF& area = spectrogram.area;
    const double width = std::min(190.0, area.width() / 3);
    const double left = std::max(spectrogram.pixelX(seconds) - width, area.left());
    // A harmonic is often louder than the top colour.
    return {{left, area.top(), width, area.height()}, {levels.to + 10, levels.from}, spectrogram.y};
}

void drawUprightScale(QPainter& painter, const PlotMap& upright, double below)
{
    QFont small = painter.font();
    small.setPointSizeF(small.pointSizeF() * 0.85);
    painter.setFont(small);
    const QRectF& area = upright.area;
    const QRectF strip(area.left(), area.top() + below, area.width(),
                       painter.fontMetrics().height());
    painter.fillRect(strip, QColor(0, 0, 0, 170));
    painter.setPen(Qt::white);
    painter.drawText(strip.adjusted(2, 0, 0, 0), Qt::AlignVCenter, QObject::tr("dB"));
    const double label = painter.fontMetrics().horizontalAdvance("-100");
    const int step =
        10 * static_cast<int>(std::ceil(-upright.x.length() * 1.3 * label / area.width() / 10));
    for (int db = static_cast<int>(std::ceil(upright.x.to / step)) * step; db < upright.x.from;
         db += step) {
        const double x = std::round(upright.pixelX(db));
        if (x > area.left() + 1.2 * label && x < area.right() - 0.4 * label) {
            painter.fillRect(QRectF(x, strip.bottom(), 1, area.bottom() - strip.bottom()),
                             QColor(255, 255, 255, 50));
            painter.drawText(QRectF(x - label, strip.top(), 2 * label, strip.height()),
                             Qt::AlignCenter, QString::number(db));
        }
    }
}

void drawFootnote(QPainter& painter, const PlotMap& map, const QString& text, int row)
{
    const double up = 8 + row * (painter.fontMetrics().height() + 6);
    const QRectF box =
        painter.boundingRect(map.area.adjusted(10, 0, 0, -up), Qt::AlignBottom, text);
    painter.fillRect(box.adjusted(-4, -2, 4, 2), QColor(0, 0, 0, 170));
    painter.setPen(Qt::white);
    painter.drawText(box, 0, text);
}

} // namespace recitar
