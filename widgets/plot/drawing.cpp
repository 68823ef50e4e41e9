#include "widgets/plot/drawing.h"

#include "widgets/plot/timeline.h"

#include <QObject>
#include <QPainter>

namespace recitar {
namespace {

constexpr QColor automaticColour(80, 215, 255);
constexpr QColor manualColour(110, 255, 110);
constexpr QColor outlineColour(0, 0, 0, 170);

void drawSegments(QPainter& painter, const std::vector<QLineF>& segments, QPen pen, bool outlined)
{
    painter.setRenderHint(QPainter::Antialiasing);
    if (outlined) {
        painter.setPen(QPen(outlineColour, pen.widthF() + 2, Qt::SolidLine, Qt::FlatCap));
        painter.drawLines(segments.data(), static_cast<int>(segments.size()));
    }
    pen.setStyle(Qt::SolidLine);
    pen.setCapStyle(Qt::SquareCap);
    painter.setPen(pen);
    painter.drawLines(segments.data(), static_cast<int>(segments.size()));
}

/// As few segments as keep within a third of a pixel of the points, for each is slow to draw.
std::vector<QLineF> segmentsThrough(std::span<const QPointF> points)
{
    const auto straight = [&](std::size_t from, std::size_t to) {
        const QPointF along = points[to] - points[from];
        const double square = QPointF::dotProduct(along, along);
        return std::ranges::all_of(points.subspan(from + 1, to - from - 1), [&](QPointF point) {
            const QPointF offset = point - points[from];
            const double part =
                std::clamp(QPointF::dotProduct(offset, along) / (square + 1e-9), 0.0, 1.0);
            const QPointF away = offset - part * along;
            return QPointF::dotProduct(away, away) < 0.11;
        });
    };
    std::vector<QLineF> segments;
    for (std::size_t from = 0, to = 1; to < points.size(); from = to++) {
        while (to + 1 < points.size() && to - from < 24 && straight(from, to + 1)) {
            ++to;
        }
        segments.emplace_back(points[from], points[to]);
    }
    return segments;
}

/// The parts of the segments that a dashed pen would draw.
std::vector<QLineF> dashesOf(const std::vector<QLineF>& segments, const QPen& pen)
{
    const QList<double> pattern = pen.dashPattern();
    if (pattern.isEmpty()) {
        return segments;
    }
    std::vector<QLineF> dashes;
    Index place = 0;
    double left = pattern[0] * pen.widthF();
    for (const QLineF& segment : segments) {
        const double length = segment.length();
        for (double done = 0; done < length;) {
            const double step = std::min(left, length - done);
            if (place % 2 == 0) {
                dashes.emplace_back(segment.pointAt(done / length),
                                    segment.pointAt((done + step) / length));
            }
            done = step < left ? length : done + step;
            left -= step;
            if (left <= 0) {
                place = (place + 1) % pattern.size();
                left = pattern[place] * pen.widthF();
            }
        }
    }
    return dashes;
}

/// Calls `take(pixel, db)` for every `stride` pixels along an axis of frequencies.
template <class Take>
void sampleSpectrum(const Spectrum& spectrum, Interval hz, double pixels, double stride, Take take)
{
    const Index last = std::ssize(spectrum.levelDb) - 1;
    for (Index step = 0; static_cast<double>(step - 1) * stride < pixels; ++step) {
        const double pixel = static_cast<double>(step) * stride;
        const double low = hz.at((pixel - stride / 2) / pixels) / spectrum.stepHz;
        const double high = hz.at((pixel + stride / 2) / pixels) / spectrum.stepHz;
        if (low > static_cast<double>(last)) {
            break;
        }
        float db = spectrum.at(hz.at(pixel / pixels));
        const Index top = std::min(static_cast<Index>(high), last);
        for (Index bin = std::max<Index>(static_cast<Index>(low) + 1, 0); bin <= top; ++bin) {
            db = std::max(db, spectrum.levelDb[bin]);
        }
        take(pixel, db);
    }
}

double pixelsPerFrame(const PlotMap& map)
{
    return map.area.width() * frameSeconds / map.x.length();
}

/// Calls `take(from, to, manual)` for the piece of the pitch line at each frame, in seconds and
/// hertz.
template <class Take>
void walkPitch(const PlotMap& map, std::span<const PitchFrame> frames, Index first, Take take)
{
    const FrameRange span = framesIn(map.x).widened(1).within({first, first + std::ssize(frames)});
    const auto point = [&](Index i) { return QPointF(frameTime(i), frames[i - first].pitchHz); };
    const auto voiced = [&](Index i) { return span.contains(i) && frames[i - first].voiced(); };
    const QPointF half(frameSeconds / 2, 0);
    for (Index i = span.begin; i < span.end; ++i) {
        if (voiced(i)) {
            take(voiced(i - 1) ? point(i) : point(i) - half,
                 voiced(i + 1) ? point(i + 1) : point(i) + half, frames[i - first].manual);
        }
    }
}

/// Far out, the leaps of a pitch are too many to mean anything, and slow to draw.
double longestPitchJoin(const PlotMap& map)
{
    return pixelsPerFrame(map) < 0.125 ? 30 : HUGE_VAL;
}

} // namespace

void drawLine(QPainter& painter, std::span<const QPointF> points, const QPen& pen, bool outlined)
{
    drawSegments(painter, dashesOf(segmentsThrough(points), pen), pen, outlined);
}

std::vector<QLineF> rangesOf(Range places, double placesInPixel, const PointAt& at,
                             double longestJoin)
{
    const auto pixelOf = [&](Index i) {
        return static_cast<Index>(static_cast<double>(i) / placesInPixel);
    };
    std::vector<QLineF> lines;
    std::vector<QPointF> points;
    const auto finish = [&] {
        if (points.size() == 1) {
            points.push_back(points.front() + QPointF(0.5, 0));
        }
        std::ranges::copy(segmentsThrough(points), std::back_inserter(lines));
        points.clear();
    };
    for (Index i = places.begin; i < places.end;) {
        std::optional<QPointF> low;
        std::optional<QPointF> high;
        for (const Index pixel = pixelOf(i); i < places.end && pixelOf(i) == pixel; ++i) {
            if (const std::optional<QPointF> point = at(i)) {
                low = low && low->y() >= point->y() ? low : point;
                high = high && high->y() <= point->y() ? high : point;
            }
        }
        if (!low || !high) {
            finish();
            continue;
        }
        const auto [earlier, later] = std::minmax(
            *low, *high, [](QPointF one, QPointF other) { return one.x() < other.x(); });
        if (!points.empty() && std::abs(earlier.y() - points.back().y()) > longestJoin) {
            finish();
        }
        points.push_back(earlier);
        if (later != earlier) {
            points.push_back(later);
        }
    }
    finish();
    return lines;
}

void drawRanges(QPainter& painter, Range places, double placesInPixel, const PointAt& at,
                const QPen& pen, bool outlined)
{
    drawSegments(painter, dashesOf(rangesOf(places, placesInPixel, at), pen), pen, outlined);
}

QPen withWidth(QPen pen, double width)
{
    if (QList<double> dashes = pen.dashPattern(); !dashes.isEmpty()) {
        for (double& length : dashes) {
            length *= pen.widthF() / width;
        }
        pen.setDashPattern(dashes);
    }
    pen.setWidthF(width);
    return pen;
}

QPen curvePen(Index index, bool onDark)
{
    constexpr std::array<int, curveHues> hues{50, 200, 130, 15, 320, 265, 170};
    static const std::array<QList<double>, curveDashes> dashes{
        {{}, {6, 3}, {0.5, 2.5}, {7, 3, 0.5, 3}, {3, 3}}};
    const int hue = hues.at(index % hues.size());
    QPen pen(onDark ? QColor::fromHsv(hue, 135, 255) : QColor::fromHsv(hue, 255, 165), 1.7);
    if (const QList<double>& dash = dashes.at(index % dashes.size()); !dash.isEmpty()) {
        pen.setDashPattern(dash);
    }
    return pen;
}

std::vector<QPointF> spectrumLine(const Spectrum& spectrum, const PlotMap& map)
{
    std::vector<QPointF> points;
    sampleSpectrum(spectrum, map.x, map.area.width(), 1, [&](double pixel, double db) {
        points.emplace_back(map.area.left() + pixel,
                            std::clamp(map.pixelY(db), map.area.top() - 4, map.area.bottom() + 4));
    });
    return points;
}

std::vector<QPointF> uprightSpectrumLine(const Spectrum& spectrum, const PlotMap& upright)
{
    std::vector<QPointF> points;
    sampleSpectrum(spectrum, upright.y, upright.area.height(), 2, [&](double pixel, double db) {
        points.emplace_back(upright.pixelX(std::max(db, upright.x.to)),
                            upright.area.bottom() - pixel);
    });
    return points;
}

void drawLegend(QPainter& painter, const PlotMap& map, std::span<const LegendEntry> entries,
                const QColor& text, QColor background)
{
    constexpr double sample = 26;
    QFont small = painter.font();
    small.setPointSizeF(small.pointSizeF() * 0.9);
    painter.setFont(small);
    const double line = painter.fontMetrics().height();
    double widest = 0;
    for (const LegendEntry& entry : entries) {
        widest = std::max<double>(widest, painter.fontMetrics().horizontalAdvance(entry.label));
    }
    QRectF row(map.area.right() - widest - sample - 18, map.area.top() + 6, widest + sample + 14,
               line);
    background.setAlpha(200);
    for (const LegendEntry& entry : entries) {
        painter.fillRect(row, background);
        const QPointF start(row.left() + 4, row.center().y());
        drawLine(painter, std::array{start, start + QPointF(sample, 0)}, entry.pen);
        painter.setPen(text);
        painter.drawText(row.adjusted(sample + 10, 0, 0, 0), Qt::AlignVCenter, entry.label);
        row.translate(0, line);
    }
}

void drawPitchLine(QPainter& painter, const PlotMap& map, std::span<const PitchFrame> frames,
                   Index first, std::optional<QColor> colour)
{
    const auto pixel = [&](QPointF value) {
        return QPointF(map.pixelX(value.x()), std::clamp(map.pixelY(value.y()), map.area.top() - 9,
                                                         map.area.bottom() + 9));
    };
    std::vector<QLineF> automatic;
    std::vector<QLineF> manual;
    if (pixelsPerFrame(map) >= 2) {
        walkPitch(map, frames, first, [&](QPointF from, QPointF to, bool byHand) {
            (byHand ? manual : automatic).emplace_back(pixel(from), pixel(to));
        });
    } else {
        const FrameRange span =
            framesIn(map.x).widened(1).within({first, first + std::ssize(frames)});
        for (const bool byHand : {false, true}) {
            const auto at = [&](Index i) -> std::optional<QPointF> {
                const PitchFrame& frame = frames[i - first];
                return frame.voiced() && frame.manual == byHand
                           ? std::optional(pixel({frameTime(i), frame.pitchHz}))
                           : std::nullopt;
            };
            (byHand ? manual : automatic) =
                rangesOf(span, 1 / pixelsPerFrame(map), at, longestPitchJoin(map));
        }
    }
    drawSegments(painter, automatic, QPen(colour.value_or(automaticColour), 1.6), true);
    drawSegments(painter, manual, QPen(colour.value_or(manualColour), 3), true);
}

QColor voiceColour(std::size_t voice)
{
    return std::array{automaticColour, QColor(150, 255, 90), QColor(255, 255, 255),
                      QColor(130, 150, 255)}
        .at(voice);
}

std::vector<LegendEntry> pitchLegend(bool anyByHand)
{
    std::vector<LegendEntry> legend{{QObject::tr("Pitch"), QPen(automaticColour, 1.6), true}};
    if (anyByHand) {
        legend.push_back({QObject::tr("Pitch, set by hand"), QPen(manualColour, 3), true});
    }
    return legend;
}

void drawHarmonics(QPainter& painter, const PlotMap& map, std::span<const PitchFrame> frames,
                   Index first, std::size_t voice)
{
    constexpr double closestPixels = 7;
    // Where a frame is under a pixel wide, gaps would hide cycles of the vibrato.
    const double dashPixels = std::max(3.0, 2 * pixelsPerFrame(map));
    if (pixelsPerFrame(map) < 0.12) {
        return;
    }
    // Further out, vibrato turns the upper harmonics into hatching.
    const int highest = pixelsPerFrame(map) < 1 ? 6 : 40;
    const FrameRange span = framesIn(map.x).widened(1).within({first, first + std::ssize(frames)});
    std::vector<QLineF> dashes;
    for (int k = 2; k <= highest; ++k) {
        const auto at = [&](Index i) -> std::optional<QPointF> {
            const double hz = frames[i - first].pitchHz;
            const bool inDash =
                static_cast<Index>(static_cast<double>(i) * pixelsPerFrame(map) / dashPixels) % 2 ==
                0;
            const bool shown = (inDash || pixelsPerFrame(map) < 1) && hz > 0 && k * hz < map.y.to &&
                               map.pixelY((k - 1) * hz) - map.pixelY(k * hz) >= closestPixels;
            return shown ? std::optional(map.pixel(frameTime(i), k * hz)) : std::nullopt;
        };
        std::ranges::copy(rangesOf(span, 1 / pixelsPerFrame(map), at, 30),
                          std::back_inserter(dashes));
    }
    painter.setRenderHint(QPainter::Antialiasing);
    // A shadow, for the bright ridges, is quicker than an outline.
    for (const auto& [colour, drop] :
         {std::pair{QColor(Qt::black), 1}, std::pair{voiceColour(voice), -1}}) {
        painter.translate(0, drop);
        painter.setPen(QPen(colour, 1));
        painter.drawLines(dashes.data(), static_cast<int>(dashes.size()));
    }
}

void drawCandidates(QPainter& painter, const PlotMap& map, std::span<const Candidates> candidates)
{
    if (pixelsPerFrame(map) < 0.5) {
        return;
    }
    const FrameRange span = framesIn(map.x).within({0, std::ssize(candidates)});
    const auto stride = static_cast<Index>(std::ceil(3 / pixelsPerFrame(map)));
    for (Index i = ceilDivide(span.begin, stride) * stride; i < span.end; i += stride) {
        for (const Candidate candidate : candidates[i]) {
            if (candidate.pitchHz > 0 && candidate.strength > 0.08F) {
                const QPoint at = map.pixel(frameTime(i), candidate.pitchHz).toPoint();
                const int alpha = qRound(50 + 170 * std::min(candidate.strength, 1.0F));
                painter.fillRect(at.x(), at.y(), 2, 2, QColor(0, 0, 0, alpha / 2));
                painter.fillRect(at.x() - 1, at.y() - 1, 2, 2, QColor(235, 245, 255, alpha));
            }
        }
    }
}

} // namespace recitar
