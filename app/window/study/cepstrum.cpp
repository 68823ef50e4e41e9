#include "app/window/study/cepstrum.h"

#include "app/document/document.h"
#include "app/window/shell/docks.h"
#include "app/window/study/plot_exports.h"
#include "widgets/controls/panels.h"
#include "widgets/plot/drawing.h"
#include "widgets/plot/plot.h"
#include "widgets/plot/timeline.h"
#include "widgets/style/theme.h"

#include <QPainter>

namespace recitar {

Cepstrum::Cepstrum(Document& document, Timeline& timeline, JobBoard& jobs, Docks& docks,
                   PlotExports& plotExports)
    : m_document(document), m_timeline(timeline),
      m_plot(new Plot({.xName = tr("ms"), .margins = {40, 8, 10, 22}})), m_job(jobs)
{
    m_plot->setObjectName("cepstrum");
    describe(m_plot, tr("Cepstrum"),
             tr("The cepstrum at the cursor. A sung frame has a peak at its period. The "
                "cepstral tracker takes the highest peak outside the shaded parts."));
    m_plot->addLayer(Plot::Depth::Live, std::bind_front(&Cepstrum::paint, this));
    docks.add(DockGroup::Plots, "cepstrum", tr("Cepstrum"), m_plot, Arrangement::Analyse);
    const auto numbers = [this] {
        return numbersOf("quefrency_ms",
                         {{"cepstrum", {1000 * m_cepstrum.stepSeconds, m_cepstrum.values}}}, 6);
    };
    plotExports.add({.id = "export-cepstrum",
                     .text = tr("&Cepstrum…"),
                     .ending = "-cepstrum",
                     .figure = {.plot = m_plot,
                                .xTitle = tr("Quefrency (ms)"),
                                .yTitle = tr("Cepstrum (nepers)")},
                     .numbers = numbers});
    connect(&timeline, &Timeline::cursorMoved, this, &Cepstrum::request);
    connect(&document, &Document::changed, this, &Cepstrum::request);
}

void Cepstrum::request()
{
    const Graph& graph = m_document.graph();
    if (!m_document.recording()) {
        m_job.cancel();
        show({}, 0);
        return;
    }
    const Index frame = std::min(frameAt(m_timeline.cursor()), std::ssize(graph.track()) - 1);
    m_job.follow(
        [graph, recording = m_document.recording(), frame](const Progress&) {
            return pitchCepstrum(*recording, frame, graph.settings());
        },
        [this, hz = frameOrSilence(graph.track(), frame).pitchHz](PitchCepstrum cepstrum) {
            show(std::move(cepstrum), hz);
        });
}

void Cepstrum::show(PitchCepstrum cepstrum, double trackHz)
{
    m_cepstrum = std::move(cepstrum);
    m_trackHz = trackHz;
    if (!m_cepstrum.values.empty()) {
        // The scale moves in octaves, and grows sooner than it shrinks, so that it keeps still.
        const double peak = std::max<double>(valueAt(m_cepstrum.peakSeconds), 1e-3);
        if (peak > 0.7 * m_top || peak < 0.12 * m_top) {
            m_top = std::exp2(std::ceil(std::log2(peak / 0.7)));
        }
        m_plot->setAxes(
            {0, 1000 * m_cepstrum.stepSeconds * static_cast<double>(m_cepstrum.values.size())},
            {-0.4 * m_top, m_top});
    }
    m_plot->redraw(Plot::Depth::Live);
}

float Cepstrum::valueAt(double seconds) const
{
    const Index place = std::llround(seconds / m_cepstrum.stepSeconds);
    return seconds > 0 ? m_cepstrum.values[std::min(place, std::ssize(m_cepstrum.values) - 1)] : 0;
}

void Cepstrum::paint(QPainter& painter, const PlotMap& map) const
{
    if (m_cepstrum.values.empty()) {
        return;
    }
    const QPalette& palette = m_plot->palette();
    const QColor shade(128, 128, 128, 45);
    painter.fillRect(
        QRectF(map.area.topLeft(), map.pixel(1000 * m_cepstrum.searchFromSeconds, map.y.from)),
        shade);
    painter.fillRect(
        QRectF(map.pixel(1000 * m_cepstrum.searchToSeconds, map.y.to), map.area.bottomRight()),
        shade);

    std::vector<LegendEntry> legend;
    const auto mark = [&](double hz, const QString& label, Index pen) {
        legend.push_back({label.arg(hz, 0, 'f', 1), curvePen(pen, isDark(palette))});
        drawLine(painter,
                 std::array{map.pixel(1000 / hz, map.y.from), map.pixel(1000 / hz, map.y.to)},
                 legend.back().pen);
    };
    if (m_cepstrum.peakSeconds > 0) {
        mark(1 / m_cepstrum.peakSeconds, tr("Peak %1 Hz"), 4);
    }
    if (m_trackHz > 0) {
        mark(m_trackHz, tr("Track %1 Hz"), 1);
    }
    drawLine(painter, spectrumLine({1000 * m_cepstrum.stepSeconds, m_cepstrum.values}, map),
             QPen(palette.color(QPalette::Text), 1));
    if (m_cepstrum.peakSeconds > 0) {
        painter.setPen(QPen(legend.front().pen.color(), 1.7));
        painter.drawEllipse(
            map.pixel(1000 * m_cepstrum.peakSeconds, valueAt(m_cepstrum.peakSeconds)), 4, 4);
    }
    drawLegend(painter, map, legend, palette.color(QPalette::Text), palette.color(QPalette::Base));
}

} // namespace recitar
