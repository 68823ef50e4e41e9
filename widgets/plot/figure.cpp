#include "widgets/plot/figure.h"

#include "analysis/io/text/csv_number.h"
#include "widgets/plot/legend_strip.h"
#include "widgets/plot/plot.h"

#include <QBuffer>
#include <QPainter>
#include <QPdfWriter>

#ifdef QT_SVG_LIB
#include <QSvgGenerator>
#endif

namespace recitar {
namespace {

constexpr double millimetresPerInch = 25.4;
constexpr int border = 6;

QPalette paperColours()
{
    QPalette colours(Qt::white, Qt::white);
    for (const auto role : {QPalette::Text, QPalette::WindowText}) {
        colours.setColor(role, Qt::black);
    }
    for (const auto role : {QPalette::Base, QPalette::Window}) {
        colours.setColor(role, Qt::white);
    }
    colours.setColor(QPalette::AlternateBase, QColor(242, 242, 242));
    colours.setColor(QPalette::PlaceholderText, QColor(115, 115, 115));
    return colours;
}

/// `size` is in the plot's pixels, of which each is `scale` of the device's.
void paint(const Figure& figure, QPaintDevice& device, QSize size, double scale)
{
    Plot& plot = *figure.plot;
    const int line = plot.fontMetrics().height() + 2;
    plot.setPalette(paperColours());
    const LegendStrip legend(figure.legend ? figure.legend() : std::vector<LegendEntry>(),
                             plot.font(),
                             QRectF(border + line, border, size.width() - 2 * border - line, 0));
    QRect place =
        QRect({}, size).adjusted(border + line, border + legend.height(), -border, -border);
    const bool titleOnTop = figure.below != nullptr;
    place.adjust(0, titleOnTop ? line : 0, 0, titleOnTop ? -figure.below->height() : -line);
    place.setHeight(std::max(place.height(), 40));

    plot.paintFigure(device, place, scale, paperColours(), [&](QPainter& painter) {
        const QRectF area = plot.map().area.translated(place.topLeft());
        legend.draw(painter, Qt::black);
        painter.setFont(plot.font());
        painter.setPen(Qt::black);
        painter.drawText(QRectF(area.left(), titleOnTop ? place.top() - line : place.bottom(),
                                area.width(), line),
                         Qt::AlignCenter, figure.xTitle);
        painter.save();
        painter.translate(border, area.center().y());
        painter.rotate(-90);
        painter.drawText(QRectF(-size.height(), 0, 2 * size.height(), line), Qt::AlignCenter,
                         figure.yTitle);
        painter.restore();
        if (figure.below != nullptr) {
            figure.below->setPalette(paperColours());
            figure.below->resize(place.width(), figure.below->height());
            painter.translate(place.bottomLeft());
            figure.below->render(&painter, {}, {}, {});
        }
    });
}

std::string quoted(QString name)
{
    return ('"' + name.replace('"', "\"\"") + '"').toStdString();
}

} // namespace

bool canRenderSvg()
{
#ifdef QT_SVG_LIB
    return true;
#else
    return false;
#endif
}

QByteArray renderFigure(const Figure& figure, FigureFormat format)
{
    const int dotsPerInch = figure.plot->logicalDpiX();
    const QSizeF inches = figure.millimetres / millimetresPerInch;
    const QSize size = (inches * dotsPerInch).toSize();
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    if (format == FigureFormat::Png) {
        QImage image((inches * figureDotsPerInch).toSize(), QImage::Format_RGB32);
        paint(figure, image, size, static_cast<double>(figureDotsPerInch) / dotsPerInch);
        // Only now, or the text would be enlarged twice.
        image.setDotsPerMeterX(qRound(figureDotsPerInch * 1000 / millimetresPerInch));
        image.setDotsPerMeterY(image.dotsPerMeterX());
        image.save(&buffer, "PNG");
    } else if (format == FigureFormat::Pdf) {
        QPdfWriter writer(&buffer);
        writer.setCreator("Recitar");
        writer.setResolution(dotsPerInch);
        writer.setPageSize(QPageSize(inches, QPageSize::Inch, {}, QPageSize::ExactMatch));
        writer.setPageMargins({});
        paint(figure, writer, size, 1);
    } else {

#ifdef QT_SVG_LIB
        QSvgGenerator generator;
        generator.setOutputDevice(&buffer);
        generator.setTitle(figure.plot->accessibleName());
        generator.setDescription("Recitar");
        generator.setResolution(dotsPerInch);
        generator.setSize(size);
        generator.setViewBox(QRect({}, size));
        paint(figure, generator, size, 1);
#endif
    }
    return buffer.data();
}

std::string curvesCsv(const QString& xName, std::span<const NamedCurve> curves, int decimals)
{
    const auto endOf = [](const Spectrum& values) {
        return values.stepHz * static_cast<double>(std::ssize(values.levelDb) - 1);
    };
    std::string text = xName.toStdString();
    double step = HUGE_VAL;
    double end = -1;
    for (const auto& [name, values] : curves) {
        text += ',' + quoted(name);
        if (!values.levelDb.empty()) {
            step = std::min(step, values.stepHz);
            end = std::max(end, endOf(values));
        }
    }
    text += '\n';
    for (Index row = 0; end >= 0 && static_cast<double>(row) <= end / step + 1e-6; ++row) {
        const double x = static_cast<double>(row) * step;
        appendField(text, x, 4, ',');
        for (const NamedCurve& curve : curves) {
            if (!curve.values.levelDb.empty() && x <= endOf(curve.values) + step / 2) {
                appendField(text, curve.values.at(x), decimals, ',');
            } else {
                text += ',';
            }
        }
        text.back() = '\n';
    }
    return text;
}

} // namespace recitar
