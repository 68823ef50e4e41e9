#pragma once

#include <QColor>
#include <QString>

class QPainter;

// How the voices of a side are shown.
namespace recitar {

struct PlotMap;
struct Side;

/// The name that a person gave it, or else "Voice 2" or "Instrument 2".
QString nameOfVoice(const Side& side, std::size_t voice);
QColor colourOfVoice(const Side& side, std::size_t voice);

/// The pitch line of each. Where there are several, the chosen one is the brightest, and each
/// phrase begins with its voice's number.
void drawVoices(QPainter& painter, const PlotMap& map, const Side& side);

} // namespace recitar
