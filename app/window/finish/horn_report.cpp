#include "app/window/finish/horn_report.h"

#include "analysis/finish/horn/settings.h"
#include "app/document/sounds.h"
#include "app/window/shell/actions.h"
#include "app/window/view/sound_choice.h"
#include "widgets/controls/panels.h"
#include "widgets/views/spectrogram_view.h"

#include <QAction>
#include <QBoxLayout>
#include <QLabel>
#include <QPainter>
#include <QToolButton>

namespace recitar {
namespace {

/// Less is not worth a word.
constexpr double leastDepthDb = 0.3;

QString frequencyText(double hz)
{
    return hz < 1000 ? HornReport::tr("%1 Hz").arg(10 * qRound(hz / 10))
                     : HornReport::tr("%1 kHz").arg(qRound(hz / 100) / 10.0);
}

} // namespace

HornReport::HornReport(Document& document, JobBoard& jobs, Actions& actions,
                       SpectrogramView& spectrogram, SoundChoice& soundChoice)
    : m_document(document), m_spectrogram(spectrogram), m_soundChoice(soundChoice),
      m_widget(new QWidget),
      m_curve(new Plot({.xUnit = Plot::Unit::Hertz, .xName = tr("Hz"), .margins = {30, 4, 4, 20}})),
      m_note(noteLabel({})), m_job(jobs, tr("Measuring the horn"))
{
    m_show = actions.add(
        {Place::ViewSounds, "show-added", tr("Show what is &added"),
         tr("Show the invented harmonics alone in the spectrogram, or the restoration again"), "",
         "", Needs::Nothing},
        [this] {
            m_soundChoice.show(m_soundChoice.shown() == sound_id::added ? sound_id::restored
                                                                        : sound_id::added);
            const Interval shown = m_spectrogram.frequencies();
            m_spectrogram.showFrequencies(
                {std::min(shown.from, 70.0), std::max(shown.to, 10000.0), shown.logarithmic});
        });
    m_show->setCheckable(true);
    m_show->setEnabled(false);
    m_note->setObjectName("horn-report");
    auto* column = new QVBoxLayout(m_widget);
    column->setContentsMargins({});
    column->setSpacing(3);
    column->addWidget(m_note);
    m_curve->setObjectName("horn-curve");
    describe(m_curve, tr("The horn's resonances"),
             tr("The gain, in dB, that flattening by 100 % takes out of the voice"));
    m_curve->setFixedHeight(5 * m_curve->fontMetrics().height());
    m_curve->addLayer(Plot::Depth::Marks,
                      [this](QPainter& painter, const PlotMap& map) { paintCurve(painter, map); });
    column->addWidget(m_curve);
    m_curve->hide();
    QToolButton* button = buttonFor(m_show);
    column->addWidget(button);
    button->hide();
    connect(m_show, &QAction::enabledChanged, button, &QWidget::setVisible);

    spectrogram.addLayer(Plot::Depth::Marks, [this](QPainter& painter, const PlotMap& map) {
        paintEdges(painter, map);
    });
    connect(&soundChoice, &SoundChoice::shownChanged, this, &HornReport::showFound);
    connect(m_show, &QAction::triggered, this, &HornReport::showFound);
    connect(&document, &Document::settingsChanged, this, &HornReport::showFound);
    connect(&document, &Document::changed, this, &HornReport::measure);
}

void HornReport::measure()
{
    const Graph& graph = m_document.graph();
    const bool extends = graph.settings().isOn(extendSetting);
    if (const ResultKey key = graph.key(output::resonances); std::exchange(m_key, key) != key) {
        m_job.cancel();
        m_found.reset();
        m_stale = true;
        showFound();
    }
    // A measurement that was cancelled is taken up when the extension is switched.
    m_stale =
        (std::exchange(m_extended, extends) != extends && !m_found && !m_job.running()) || m_stale;
    if (!m_stale || !m_document.canRender() || (!m_inView && !extends)) {
        return;
    }
    m_stale = false;
    m_job.start(
        [graph](const Progress& progress) {
            const auto horn = graph.value(output::horn, progress);
            return Found{horn->band, *graph.value(output::resonances, progress),
                         horn->voicedSeconds};
        },
        [this](const Found& found) {
            m_found = found;
            showFound();
        });
}

QString HornReport::bandText(const Found& found) const
{
    const horn::HeldBand& band = found.band;
    if (found.voicedSeconds == 0) {
        return tr("No singing was found, so the horn cannot be measured.");
    }
    const QString low = frequencyText(band.lowHz());
    const QString high = frequencyText(band.highHz());
    QString text = band.lacksLows() && band.lacksHighs()
                       ? tr("The record holds the voice from %1 to %2.").arg(low, high)
                   : band.lacksHighs() ? tr("The record holds the voice up to %1.").arg(high)
                   : band.lacksLows()  ? tr("The record holds the voice from %1 up.").arg(low)
                                       : tr("The voice has its whole band, so none is added.");
    const double depth = found.curve.depth();
    text += ' ' + (!hornReferenceOf(m_document.settings()).empty()
                       ? tr("It differs from the reference by up to %1 dB.").arg(depth, 0, 'f', 1)
                   : depth < leastDepthDb ? tr("No resonance stands out from the singer's own.")
                                          : tr("Resonances reach %1 dB.").arg(depth, 0, 'f', 1));
    if (m_document.settings().isOn(extendSetting) && m_document.audio().rate < 16000) {
        text += ' ' + tr("For the highs, choose a higher sample rate under Export.");
    }
    return text;
}

void HornReport::showFound()
{
    m_note->setText(m_found ? bandText(*m_found) : QString());
    const double depth = m_found ? m_found->curve.depth() : 0;
    const double top = std::max(std::ceil(1.1 * depth), 3.0);
    m_curve->setAxes({200, 5000, true}, {-top, top});
    m_curve->setVisible(depth >= leastDepthDb);
    m_curve->redraw();
    m_show->setEnabled(m_document.settings().isOn(extendSetting));
    m_show->setChecked(m_soundChoice.shown() == sound_id::added);
    m_spectrogram.redraw();
}

void HornReport::paintCurve(QPainter& painter, const PlotMap& map) const
{
    QPolygonF line;
    for (int step = 0; m_found && step <= qRound(map.area.width()); ++step) {
        const double x = map.area.left() + step;
        line.append({x, map.pixelY(m_found->curve.at(map.xAt(x)))});
    }
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(m_curve->palette().color(QPalette::Highlight), 2));
    painter.drawPolyline(line);
}

void HornReport::paintEdges(QPainter& painter, const PlotMap& map) const
{
    const Settings& settings = m_document.settings();
    const QString& shown = m_soundChoice.shown();
    if (!m_found || !settings.isOn(extendSetting) ||
        (shown != sound_id::restored && shown != sound_id::added)) {
        return;
    }
    const horn::HeldBand& band = m_found->band;
    painter.setFont(m_spectrogram.font());
    for (const bool high : {false, true}) {
        const double hz = high ? band.highHz() : band.lowHz();
        if (!(high ? band.lacksHighs() : band.lacksLows()) || !map.y.contains(hz) ||
            settings.is(high ? extendHighSetting : extendLowSetting, "off")) {
            continue;
        }
        const double y = std::round(map.pixelY(hz));
        for (const QPen& pen :
             {QPen(QColor(0, 0, 0, 130), 1), QPen(Qt::white, 1, Qt::DashDotLine)}) {
            painter.setPen(pen);
            painter.drawLine(QLineF(map.area.left(), y, map.area.right(), y));
        }
        const QString text =
            (high ? tr("Invented above %1") : tr("Invented below %1")).arg(frequencyText(hz));
        const QSizeF size = m_spectrogram.fontMetrics().size(0, text) + QSize(8, 2);
        const QRectF box(QPointF(map.area.left() + 4, high ? y - size.height() - 1 : y + 2), size);
        painter.fillRect(box, QColor(0, 0, 0, 170));
        painter.drawText(box, Qt::AlignCenter, text);
    }
}

} // namespace recitar
