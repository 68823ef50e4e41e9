#include "app/window/study/envelope_plots.h"

#include "analysis/track/scale.h"
#include "app/document/sounds.h"
#include "app/window/files/paths.h"
#include "app/window/review/review.h"
#include "app/window/shell/actions.h"
#include "app/window/study/envelopes.h"
#include "app/window/study/plot_exports.h"
#include "app/window/study/spectrogram_export.h"
#include "app/window/view/sound_choice.h"
#include "widgets/plot/envelope_marks.h"
#include "widgets/plot/timeline.h"
#include "widgets/style/units.h"
#include "widgets/views/spectrogram_view.h"

#include <QAction>
#include <QMenu>
#include <QPainter>

namespace recitar {
namespace {

using Emphasis = SpectrumView::Emphasis;

/// With more, the curves on the spectrogram are hairlines, which are much quicker to draw.
constexpr std::size_t mostBoldCurves = 7;
/// A longer legend would hide the spectrogram; that of the spectrum shows the same lines.
constexpr std::size_t longestLegend = 4;
/// Beyond so many, the oldest held curves give way.
constexpr Index mostHeld = 18;

} // namespace

EnvelopePlots::EnvelopePlots(Document& document, Sounds& sounds, Timeline& timeline,
                             Actions& actions, SpectrogramView& spectrogram, SpectrumView& spectrum,
                             SoundChoice& soundChoice, PlotExports& plotExports,
                             SpectrogramExport& spectrogramExport, Envelopes& envelopes,
                             Review& review)
    : m_document(document), m_sounds(sounds), m_timeline(timeline), m_spectrogram(spectrogram),
      m_spectrum(spectrum), m_soundChoice(soundChoice), m_envelopes(envelopes), m_review(review)
{
    addActions(actions, plotExports);
    spectrogram.addLayer(Plot::Depth::Live, std::bind_front(&EnvelopePlots::paintUpright, this));
    spectrogramExport.addLegend(std::bind_front(&EnvelopePlots::uprightLegend, this));
    envelopes.followLegend(spectrum);
    connect(&spectrogram, &SpectrogramView::scalesChanged, this, &EnvelopePlots::fitSpectrum);
    connect(&document, &Document::opened, this, [this] { m_awaitsTrack = true; });
    connect(&timeline, &Timeline::cursorPlaced, this, [this] { m_awaitsTrack = false; });
    // Queued, so that the cursor of a saved project is in its place by then.
    connect(&document, &Document::changed, this, &EnvelopePlots::goToHeldNote,
            Qt::QueuedConnection);
    connect(&envelopes, &Envelopes::emphasisChanged, this, &EnvelopePlots::publish);
    // With many curves, one drawing serves all that arrive within a frame or two.
    m_gathering.setSingleShot(true);
    connect(&m_gathering, &QTimer::timeout, this, &EnvelopePlots::publish);
    connect(&envelopes, &Envelopes::arrived, this, [this] {
        if (m_envelopes.curves().size() <= mostBoldCurves) {
            publish();
        } else if (!m_gathering.isActive()) {
            m_gathering.start(30);
        }
    });
}

void EnvelopePlots::addActions(Actions& actions, PlotExports& plotExports)
{
    m_overlay =
        actions.addToggle({Place::AnalyseEnvelopes, "envelopes", tr("E&nvelopes at the cursor"),
                           tr("Draw the ticked estimators on the spectrogram as well"), "E"},
                          true, [this] { m_spectrogram.redraw(Plot::Depth::Live); });
    m_hold = actions.add({Place::AnalyseEnvelopes, "hold-curves", tr("&Hold the curves"),
                          tr("Keep the envelopes on the spectrum, to compare them with another "
                             "moment or another sound"),
                          "Shift+H"},
                         [this] { hold(); });
    m_release =
        actions.add({Place::AnalyseEnvelopes, "release-curves", tr("&Let the held curves go"),
                     tr("Take the held curves off the spectrum"), "", "", Needs::Nothing},
                    [this] { release(); });
    m_large = actions.add({Place::AnalyseEnvelopes, "large-spectrum", tr("La&rge"),
                           tr("Put the spectrum under the spectrogram, at its full width")},
                          [] {});
    m_large->setCheckable(true);
    m_hold->setIconText(tr("Hold"));
    m_release->setIconText(tr("Let go"));
    m_release->setEnabled(false);
    QMenu* menu = actions.addSubmenu(Place::AnalyseEnvelopes, tr("Spect&rum"));
    for (QAction* action :
         {m_large, m_hold, m_release,
          actions.add({Place::AnalyseEnvelopes, "spectrum-in", tr("Zoom &in"),
                       tr("Show fewer frequencies on the spectrum; so does the wheel")},
                      [this] { m_spectrum.zoom(0.5); }),
          actions.add({Place::AnalyseEnvelopes, "spectrum-out", tr("Zoom &out"),
                       tr("Show more frequencies on the spectrum")},
                      [this] { m_spectrum.zoom(2); }),
          actions.add({Place::AnalyseEnvelopes, "spectrum-home", tr("&Follow the spectrogram"),
                       tr("Show the spectrogram's frequencies and levels; so does a double-click")},
                      [this] { m_spectrum.goHome(); })}) {
        actions.moveTo(menu, action);
        m_spectrum.addAction(action);
    }
    QAction* exporting = plotExports.add(
        {.id = "export-spectrum",
         .text = tr("&Spectrum…"),
         .ending = "-spectrum",
         .figure = {.plot = &m_spectrum,
                    .xTitle = tr("Frequency (Hz)"),
                    .yTitle = tr("Level (dB)"),
                    .legend = [this] { return m_spectrum.figureLegend(); }},
         .numbers = [this] { return numbersOf("frequency_hz", m_spectrum.shownCurves()); }});
    m_spectrum.addAction(tr("&Export…"), exporting, &QAction::trigger);
}

std::vector<SpectrumView::Curve> EnvelopePlots::currentCurves() const
{
    if (!m_document.isOpen()) {
        return {};
    }
    // Many transfers begin in digital silence, where the panel would be blank.
    const double bottomDb = m_spectrogram.levels().from - 12;
    if (std::ranges::all_of(m_envelopes.spectrum().levelDb,
                            [&](float db) { return db < bottomDb; })) {
        return {{.label = tr("Mean of the record; the cursor is in silence"),
                 .levels = m_document.overview().mean}};
    }
    std::vector<SpectrumView::Curve> curves{
        {.label = m_sounds.entry(m_soundChoice.shown()).label, .levels = m_envelopes.spectrum()}};
    for (const Envelopes::Curve& curve : m_envelopes.curves()) {
        const Estimator& estimator = *curve.estimator;
        const int order = curve.envelope.order;
        curves.push_back({toQString(estimator.name), toQString(estimator.label),
                          order > 0 ? tr("order %1").arg(order) : QString(),
                          Envelopes::lookOf(estimator), curve.envelope.curve,
                          m_envelopes.emphasisOf(estimator)});
    }
    for (const auto& [id, offered] : m_offered) {
        std::ranges::copy(offered, std::back_inserter(curves));
    }
    return curves;
}

void EnvelopePlots::offer(const QString& id, std::vector<SpectrumView::Curve> curves)
{
    if (!m_offered[id].empty() || !curves.empty()) {
        m_offered[id] = std::move(curves);
        publish();
    }
}

/// So that a file opens with an envelope to see.
void EnvelopePlots::goToHeldNote()
{
    if (!m_document.isOpen() || m_document.side().pending() ||
        !std::exchange(m_awaitsTrack, false)) {
        return;
    }
    const std::optional<Index> frame = bestHeldFrame(m_document.track());
    if (frame && m_timeline.cursor() == 0 && m_timeline.selection().empty() &&
        m_timeline.visible().contains(frameTime(*frame))) {
        m_timeline.moveCursor(frameTime(*frame));
    }
}

void EnvelopePlots::hold()
{
    std::vector<SpectrumView::Curve> curves = currentCurves();
    const QString moment =
        tr("%1, %2 at %3")
            .arg(fromPath(m_document.side().audioPath.stem()),
                 m_sounds.entry(m_soundChoice.shown()).label, timeText(m_timeline.cursor(), 3));
    // With no estimator ticked, it is the spectrum that is held.
    for (SpectrumView::Curve& curve : std::span(curves).subspan(curves.size() > 1 ? 1 : 0)) {
        if (curve.emphasis == Emphasis::Hidden || curve.levels.levelDb.empty()) {
            continue;
        }
        const QString method =
            curve.detail.isEmpty() ? curve.label : curve.label + ", " + curve.detail;
        // The first look of the same colour, but with another dash, that no held curve has.
        Index look = curve.look.value_or(0) + curveHues;
        while (std::ranges::count(m_held, look, &SpectrumView::Curve::look) > 0 ||
               look % curveDashes == curve.look.value_or(0) % curveDashes) {
            look += curveHues;
        }
        m_held.push_back({.label = curve.look ? tr("Held: %1; %2").arg(method, moment)
                                              : tr("Held: %1").arg(moment),
                          .look = look,
                          .levels = std::move(curve.levels)});
        if (std::ssize(m_held) > mostHeld) {
            m_held.erase(m_held.begin());
        }
    }
    m_release->setEnabled(!m_held.empty());
    publish();
}

void EnvelopePlots::release()
{
    m_held.clear();
    m_release->setEnabled(false);
    publish();
}

void EnvelopePlots::publish()
{
    std::vector<SpectrumView::Curve> curves = currentCurves();
    std::ranges::copy(m_held, std::back_inserter(curves));
    m_spectrum.setCurves(std::move(curves));
    m_spectrogram.redraw(Plot::Depth::Live);
}

void EnvelopePlots::fitSpectrum()
{
    const Interval hz = m_spectrogram.frequencies();
    const Interval levels = m_spectrogram.levels();
    m_spectrum.setHome(hz, {levels.from - 15, levels.to + 10},
                       m_document.isOpen() ? m_document.audio().rate / 2.0 : hz.to);
}

std::vector<LegendEntry> EnvelopePlots::uprightLegend() const
{
    std::vector<LegendEntry> legend;
    if (!m_overlay->isChecked() || m_review.atVisited() ||
        !m_timeline.visible().contains(m_timeline.cursor())) {
        return legend;
    }
    for (const Envelopes::Curve& curve : m_envelopes.curves()) {
        if (m_envelopes.emphasisOf(*curve.estimator) != Emphasis::Hidden) {
            legend.push_back({toQString(curve.estimator->label),
                              Envelopes::penOf(*curve.estimator, true), true});
        }
    }
    return legend;
}

void EnvelopePlots::paintUpright(QPainter& painter, const PlotMap& map) const
{
    const std::vector<LegendEntry> legend = uprightLegend();
    if (legend.empty()) {
        return;
    }
    const PlotMap upright = uprightMap(map, m_timeline.cursor(), m_spectrogram.levels());
    // Below the flags of the markers.
    const double below = painter.fontMetrics().height() + 6;
    const auto sounds = [&](const Envelopes::Curve& curve) {
        return std::ranges::any_of(curve.envelope.curve.levelDb,
                                   [&](float db) { return db > upright.x.to; });
    };
    if (std::ranges::none_of(m_envelopes.curves(), sounds)) {
        return;
    }
    if (legend.size() > 1) {
        // To tell their colours apart, the picture behind them is dimmed.
        painter.fillRect(upright.area, QColor(15, 15, 20, 175));
    }
    painter.save();
    drawUprightScale(painter, upright, below);
    painter.restore();
    // The picture has the same colours as the curves, so they run in dark channels.
    for (const Envelopes::Curve& curve : m_envelopes.curves()) {
        if (legend.size() <= mostBoldCurves &&
            m_envelopes.emphasisOf(*curve.estimator) != Emphasis::Hidden) {
            drawLine(painter, uprightSpectrumLine(curve.envelope.curve, upright),
                     QPen(QColor(15, 15, 20), 7));
        }
    }
    for (const Envelopes::Curve& curve : m_envelopes.curves()) {
        const Emphasis emphasis = m_envelopes.emphasisOf(*curve.estimator);
        if (emphasis == Emphasis::Hidden) {
            continue;
        }
        const bool bold = emphasis == Emphasis::Strong ||
                          (emphasis == Emphasis::Plain && legend.size() <= mostBoldCurves);
        const QPen pen = Envelopes::penOf(*curve.estimator, true);
        painter.setOpacity(emphasis == Emphasis::Faint ? 0.35 : 1);
        drawLine(painter, uprightSpectrumLine(curve.envelope.curve, upright),
                 bold ? pen : withWidth(pen, 1), bold);
    }
    painter.setOpacity(1);
    if (legend.size() <= longestLegend && !m_spectrogram.inFigure()) {
        drawLegend(painter, {map.area.adjusted(0, 2 * below - 8, 0, 0), map.x, map.y}, legend,
                   Qt::white, Qt::black);
    }
}

} // namespace recitar
