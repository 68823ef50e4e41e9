#pragma once

#include "widgets/plot/drawing.h"

#include <QSizeF>

class QWidget;

// A plot as it goes into a paper: on white, at a size in millimetres, with titles and a legend.
namespace recitar {

class Plot;

enum class FigureFormat { Png, Pdf, Svg };

inline constexpr int figureDotsPerInch = 300;

struct Figure {
    Plot* plot = nullptr;
    QSizeF millimetres;
    QString xTitle;
    QString yTitle;
    /// It is called while the plot has the figure's colours.
    std::function<std::vector<LegendEntry>()> legend;
    /// A widget of its own to stand under the plot, which then has its x title on top. May be null.
    QWidget* below = nullptr;
};

/// False where Recitar was built without Qt SVG.
bool canRenderSvg();

/// The contents of a file.
QByteArray renderFigure(const Figure& figure, FigureFormat format);

struct NamedCurve {
    QString name;
    Spectrum values;
};

/// A column called `xName`, at the finest step of any curve, and one for each curve.
std::string curvesCsv(const QString& xName, std::span<const NamedCurve> curves, int decimals);

} // namespace recitar
