#include "app/window/markers/marker_flags.h"

#include "app/document/document.h"
#include "app/window/markers/markers.h"
#include "widgets/style/units.h"
#include "widgets/views/spectrogram_view.h"

#include <QPainter>

namespace recitar {
namespace {

constexpr QColor flagColour(255, 232, 150);
constexpr double narrowestFlag = 8;
constexpr double widestFlag = 220;
/// Where flags stand closer than this in the mean, their lines would hide the picture.
constexpr double leastLineSpacing = 25;

struct Flag {
    int row = 0;
    QRectF box;
    QString text; ///< As much of the note as fits before the next flag.
};

std::vector<Flag> flagsOf(const std::vector<Marker>& markers, const PlotMap& map,
                          const QFontMetrics& font)
{
    std::vector<Flag> flags;
    double limit = map.area.right();
    for (int row = static_cast<int>(markers.size()) - 1; row >= 0; --row) {
        const Marker& marker = markers[row];
        if (marker.toSeconds < map.x.from || marker.fromSeconds > map.x.to) {
            continue;
        }
        const double left = std::round(map.pixelX(map.x.clamped(marker.fromSeconds)));
        if (left > limit + 1 && !flags.empty()) {
            continue; // It lies on the same pixels as the last.
        }
        const double room = std::min(limit - left, widestFlag) - narrowestFlag;
        const QString text =
            room > 2 * narrowestFlag
                ? font.elidedText(QString::fromStdString(marker.note), Qt::ElideRight, qRound(room))
                : QString();
        flags.push_back({row,
                         {left, map.area.top() + 7, font.horizontalAdvance(text) + narrowestFlag,
                          font.height() + 1.0},
                         text});
        limit = left - 2;
    }
    return flags;
}

void paintFlag(QPainter& painter, const PlotMap& map, const Marker& marker, const Flag& flag,
               bool withLines)
{
    for (const double seconds : {marker.fromSeconds, marker.toSeconds}) {
        if (const double x = std::round(map.pixelX(seconds));
            withLines && map.x.contains(seconds)) {
            // Dark under the dashes, so that they show on any colour map.
            for (const QPen& pen :
                 {QPen(QColor(0, 0, 0, 110), 1), QPen(flagColour, 1, Qt::DashLine)}) {
                painter.setPen(pen);
                painter.drawLine(QLineF(x, flag.box.top(), x, map.area.bottom()));
            }
        }
    }
    const double right = map.pixelX(map.x.clamped(marker.toSeconds));
    painter.fillRect(QRectF(flag.box.left(), flag.box.top(), right - flag.box.left(), 3),
                     flagColour);
    painter.fillRect(flag.box, flagColour);
    painter.setPen(Qt::black);
    painter.drawText(flag.box, Qt::AlignCenter, flag.text);
}

} // namespace

MarkerFlags::MarkerFlags(Document& document, SpectrogramView& spectrogram, Markers& markers)
{
    spectrogram.addLayer(Plot::Depth::Marks, [&document, &spectrogram](QPainter& painter,
                                                                       const PlotMap& map) {
        painter.setFont(spectrogram.font());
        const std::vector<Flag> flags = flagsOf(document.markers(), map, spectrogram.fontMetrics());
        const bool withLines =
            static_cast<double>(flags.size()) * leastLineSpacing < map.area.width();
        for (const Flag& flag : flags) {
            paintFlag(painter, map, document.markers()[flag.row], flag, withLines);
        }
    });
    spectrogram.addLinks([&](QPointF pixel,
                             const PlotMap& map) -> std::optional<SpectrogramView::Link> {
        for (const Flag& flag : flagsOf(document.markers(), map, spectrogram.fontMetrics())) {
            if (flag.box.adjusted(-2, 0, 2, 0).contains(pixel)) {
                const Marker& marker = document.markers()[flag.row];
                return {{timeText(marker.fromSeconds) + "  " + QString::fromStdString(marker.note),
                         [&markers, row = flag.row] { markers.visit(row); }}};
            }
        }
        return std::nullopt;
    });
    QObject::connect(&document, &Document::markersChanged, &spectrogram,
                     [&spectrogram] { spectrogram.redraw(); });
}

} // namespace recitar
