#include "app/window/voices/voice_lines.h"

#include "analysis/pipeline/side/side.h"
#include "widgets/plot/drawing.h"
#include "widgets/plot/timeline.h"
#include "widgets/style/units.h"

#include <QObject>
#include <QPainter>

namespace recitar {
namespace {

void drawNumbers(QPainter& painter, const PlotMap& map, const Side& side, std::size_t voice)
{
    constexpr double closestPixels = 160;
    constexpr Index shortestPhrase = 20;
    const PitchTrack& track = *side.voices[voice].track;
    const FrameRange shown = framesIn(map.x).within({0, std::ssize(track)});
    const double size = painter.fontMetrics().height();
    double free = map.area.left() + size / 2;
    for (const FrameRange run : runsOf(track, Voicing::Voiced)) {
        const FrameRange frames = run.within(shown);
        if (frames.size() < shortestPhrase) {
            continue;
        }
        const QPointF at = map.pixel(frameTime(frames.begin), track[frames.begin].pitchHz);
        if (at.x() >= free) {
            free = at.x() + closestPixels;
            QRectF badge(0, 0, size, size);
            badge.moveCenter(at - QPointF(size / 2, 0));
            painter.setPen(Qt::black);
            painter.setBrush(colourOfVoice(side, voice));
            painter.drawEllipse(badge);
            painter.drawText(badge, Qt::AlignCenter, QString::number(voice + 1));
        }
    }
}

} // namespace

QString nameOfVoice(const Side& side, std::size_t voice)
{
    const Voice& named = side.voices.at(voice);
    return !named.name.empty()
               ? toQString(named.name)
               : (named.isInstrument ? QObject::tr("Instrument %1") : QObject::tr("Voice %1"))
                     .arg(voice + 1);
}

QColor colourOfVoice(const Side& side, std::size_t voice)
{
    return side.voices.at(voice).isInstrument ? QColor(165, 165, 165) : voiceColour(voice);
}

void drawVoices(QPainter& painter, const PlotMap& map, const Side& side)
{
    const std::size_t count = side.voices.size();
    if (count == 1) {
        drawPitchLine(painter, map, side.track());
        return;
    }
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    for (std::size_t after = 1; after <= count; ++after) {
        const std::size_t voice = (side.chosen + after) % count;
        painter.setOpacity(voice == side.chosen ? 1 : 0.8);
        drawPitchLine(painter, map, *side.voices[voice].track, 0, colourOfVoice(side, voice));
        drawNumbers(painter, map, side, voice);
    }
    painter.restore();
}

} // namespace recitar
