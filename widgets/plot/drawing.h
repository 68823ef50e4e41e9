#pragma once

#include "analysis/signal/spectrum.h"
#include "analysis/track/track.h"
#include "widgets/plot/plot_map.h"

#include <QPen>

#include <functional>
#include <optional>

// What layers draw.
namespace recitar {

inline constexpr Index curveHues = 7;
inline constexpr Index curveDashes = 5;
/// A line through the points, which is many times quicker than QPainter::drawPolyline with a wide
/// pen. With `outlined`, it has a dark edge that sets it off from a spectrogram.
void drawLine(QPainter& painter, std::span<const QPointF> points, const QPen& pen,
              bool outlined = false);

/// The pixel of each of a run of values, or none where there is a gap.
using PointAt = std::function<std::optional<QPointF>(Index)>;

/// The pieces of a line through the points `at` some evenly spaced `places`. Where several share a
/// pixel, it keeps the lowest and the highest, so that no swing is lost. The pixels are those of a
/// fixed grid, so that the line does not shimmer as it scrolls. It breaks where it would leap by
/// more than `longestJoin` pixels from one to the next.
std::vector<QLineF> rangesOf(Range places, double placesInPixel, const PointAt& at,
                             double longestJoin = HUGE_VAL);

/// Draws those pieces, as drawLine() would.
void drawRanges(QPainter& painter, Range places, double placesInPixel, const PointAt& at,
                const QPen& pen, bool outlined = false);

/// The same colour and dashes in another width.
QPen withWidth(QPen pen, double width);

/// The pen of curve number `index` in a comparison. They differ in dash as well as in colour.
QPen curvePen(Index index, bool onDark);

/// Level against frequency, with the highest bin where several share a pixel.
std::vector<QPointF> spectrumLine(const Spectrum& spectrum, const PlotMap& map);

/// A spectrum along the frequency axis of a spectrogram, on a map from uprightMap().
std::vector<QPointF> uprightSpectrumLine(const Spectrum& spectrum, const PlotMap& upright);

struct LegendEntry {
    QString label;
    QPen pen;
    bool onDark = false; ///< The pen is made for a spectrogram, and needs its ground.
};

/// In the top right corner.
void drawLegend(QPainter& painter, const PlotMap& map, std::span<const LegendEntry> entries,
                const QColor& text, QColor background);

/// The pitch line: thin and blue where the tracker found it, thick and green where a person set
/// it. `frames` begin at frame `first`. One of several voices has its own `colour` for both.
void drawPitchLine(QPainter& painter, const PlotMap& map, std::span<const PitchFrame> frames,
                   Index first = 0, std::optional<QColor> colour = {});
/// On a spectrogram, for voices from 0 to 3.
QColor voiceColour(std::size_t voice);

/// What those two lines mean.
std::vector<LegendEntry> pitchLegend(bool anyByHand);

/// Thin lines on every multiple of the pitch, as far up as they can be told apart.
void drawHarmonics(QPainter& painter, const PlotMap& map, std::span<const PitchFrame> frames,
                   Index first = 0, std::size_t voice = 0);

/// Dots, brighter for the stronger. None are drawn if a frame is much narrower than a pixel.
void drawCandidates(QPainter& painter, const PlotMap& map, std::span<const Candidates> candidates);

} // namespace recitar
