#include "app/window/review/review_marks.h"

#include "analysis/track/track.h"
#include "app/window/review/review.h"
#include "widgets/plot/timeline.h"
#include "widgets/style/units.h"
#include "widgets/views/spectrogram_view.h"

#include <QDockWidget>
#include <QPainter>

namespace recitar {
namespace {

constexpr double markHeight = 7;
constexpr double reachPixels = 4;

/// Null outside the view.
QRectF markOf(const ReviewItem& item, const PlotMap& map)
{
    const Interval times = timesOf(item.frames);
    if (times.to < map.x.from || times.from > map.x.to) {
        return {};
    }
    const double left = map.pixelX(map.x.clamped(times.from));
    return {left, map.area.bottom() - markHeight,
            std::max(map.pixelX(map.x.clamped(times.to)) - left, 2.0), markHeight};
}

/// The nearest within reach, or -1.
int rowAt(const Review& review, QPointF pixel, const PlotMap& map)
{
    int found = -1;
    double nearest = reachPixels;
    for (int row = 0; row < std::ssize(review.items()); ++row) {
        const QRectF mark = markOf(review.items()[row], map);
        const double distance = std::max({mark.left() - pixel.x(), pixel.x() - mark.right(), 0.0});
        if (!mark.isNull() && pixel.y() >= mark.top() - reachPixels && distance < nearest) {
            nearest = distance;
            found = row;
        }
    }
    return found;
}

} // namespace

ReviewMarks::ReviewMarks(SpectrogramView& spectrogram, Review& review)
{
    spectrogram.addLayer(Plot::Depth::Marks, [&review](QPainter& painter, const PlotMap& map) {
        if (review.dock().isHidden()) {
            return;
        }
        for (const ReviewItem& item : review.items()) {
            if (const QRectF mark = markOf(item, map); !mark.isNull()) {
                painter.fillRect(mark.adjusted(-1, -1, 1, 0), Qt::black);
                painter.fillRect(mark, Qt::white);
            }
        }
    });
    spectrogram.addLinks(
        [&review](QPointF pixel, const PlotMap& map) -> std::optional<SpectrogramView::Link> {
            const int row = review.dock().isHidden() ? -1 : rowAt(review, pixel, map);
            if (row < 0) {
                return std::nullopt;
            }
            const ReviewItem& item = review.items()[row];
            return {{QObject::tr("In doubt at %1: %2. Click to see and hear it")
                         .arg(timeText(frameTime(item.frames.begin)), item.reason),
                     [&review, row] { review.visit(row); }}};
        });
    QObject::connect(&review, &Review::itemsChanged, &spectrogram,
                     [&spectrogram] { spectrogram.redraw(); });
}

} // namespace recitar
