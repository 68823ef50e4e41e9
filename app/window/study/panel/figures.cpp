#include "app/window/study/panel/figures.h"

#include "analysis/envelope/measures.h"
#include "app/window/shell/actions.h"
#include "app/window/study/envelopes.h"
#include "app/window/study/panel/rows.h"
#include "widgets/controls/panels.h"
#include "widgets/plot/drawing.h"
#include "widgets/plot/envelope_marks.h"
#include "widgets/plot/plot.h"
#include "widgets/style/theme.h"
#include "widgets/style/units.h"

#include <QAction>
#include <QBoxLayout>
#include <QEvent>
#include <QHeaderView>
#include <QLabel>
#include <QPainter>
#include <QTableWidget>

namespace recitar {
namespace {

constexpr QSize swatchSize(28, 8);

} // namespace

Figures::Figures(Actions& actions, Plot& spectrumPlot, Envelopes& envelopes)
    : m_spectrumPlot(spectrumPlot), m_envelopes(envelopes)
{
    m_marks = actions.addToggle(
        {Place::AnalyseEnvelopes, "peaks", tr("Pea&ks, bounds and masking"),
         tr("On the spectrum: rings at the peaks that the ticked estimators use, bars at "
            "their bounds, and hatching under the masking threshold")},
        true, [this] { m_spectrumPlot.redraw(Plot::Depth::Live); });
    spectrumPlot.addLayer(Plot::Depth::Live, std::bind_front(&Figures::paint, this));
    m_refresh.setSingleShot(true);
    m_refresh.setInterval(80);
    connect(&m_refresh, &QTimer::timeout, this, &Figures::fill);
    connect(&m_envelopes, &Envelopes::tickedChanged, this, [this] { m_rowsStale = true; });
    connect(&m_envelopes, &Envelopes::arrived, this, [this] {
        if (!m_refresh.isActive()) {
            m_refresh.start();
        }
    });
}

void Figures::addControls(QVBoxLayout& column)
{
    m_table = new QTableWidget(0, 4);
    m_table->setObjectName("estimator-figures");
    m_table->setAccessibleName(tr("Figures of the ticked estimators at the cursor"));
    int place = 0;
    for (const auto& [title, tip] :
         {std::pair{tr("At the cursor"), tr("The estimator")},
          {tr("Error"), tr("RMS distance from the frame's peaks, in dB")},
          {tr("Rough"), tr("Roughness: RMS second derivative, in dB per (100 Hz)²")},
          {tr("Gain"), tr("Prediction gain of LPC, in dB")}}) {
        m_table->setHorizontalHeaderItem(place, new QTableWidgetItem(title));
        m_table->horizontalHeaderItem(place++)->setToolTip(plainTip(tip));
    }
    const QFontMetrics metrics = m_table->fontMetrics();
    m_table->horizontalHeader()->setDefaultSectionSize(metrics.horizontalAdvance("00.0 dB") + 12);
    m_table->horizontalHeader()->setSectionResizeMode(QHeaderView::Fixed);
    m_table->horizontalHeader()->setSectionResizeMode(0, QHeaderView::Stretch);
    m_table->verticalHeader()->hide();
    m_table->verticalHeader()->setMinimumSectionSize(1);
    m_table->verticalHeader()->setDefaultSectionSize(metrics.height() + 3);
    m_table->setIconSize(swatchSize);
    m_table->setShowGrid(false);
    m_table->setWordWrap(false);
    m_table->setTabKeyNavigation(false);
    m_table->setEditTriggers(QTableWidget::NoEditTriggers);
    m_table->setSelectionMode(QTableWidget::NoSelection);
    m_table->setFocusPolicy(Qt::TabFocus);
    m_table->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    m_table->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    m_table->installEventFilter(this);
    m_none = noteLabel(tr("Tick some estimators to compare them here."));
    column.addWidget(m_table);
    column.addWidget(m_none);
    column.addWidget(boxFor(m_marks));
    fill();
}

bool Figures::eventFilter(QObject* /*watched*/, QEvent* event)
{
    if (event->type() == QEvent::PaletteChange) {
        m_rowsStale = true;
        m_refresh.start();
    }
    return false;
}

void Figures::listRows(const std::vector<const Estimator*>& ticked)
{
    m_table->setRowCount(static_cast<int>(ticked.size()));
    for (int row = 0; row < m_table->rowCount(); ++row) {
        QPixmap swatch(swatchSize * 2);
        swatch.setDevicePixelRatio(2);
        swatch.fill(Qt::transparent);
        QPainter painter(&swatch);
        drawLine(painter, std::array{QPointF(1, 4), QPointF(swatchSize.width(), 4)},
                 Envelopes::penOf(*ticked[row], isDark(m_table->palette())));
        painter.end();
        m_table->setItem(row, 0, new QTableWidgetItem(swatch, toQString(ticked[row]->label)));
        m_table->item(row, 0)->setToolTip(plainTip(toQString(ticked[row]->summary)));
        for (const int place : {1, 2, 3}) {
            m_table->setItem(row, place, new QTableWidgetItem);
            m_table->item(row, place)->setTextAlignment(Qt::AlignRight | Qt::AlignVCenter);
        }
    }
    m_table->setFixedHeight(m_table->horizontalHeader()->sizeHint().height() +
                            m_table->verticalHeader()->length() + 2 * m_table->frameWidth());
}

void Figures::fill()
{
    const std::vector<Envelopes::Curve>& curves = m_envelopes.curves();
    std::vector<const Estimator*> ticked(curves.size());
    std::ranges::transform(curves, ticked.begin(), &Envelopes::Curve::estimator);
    if (std::exchange(m_rowsStale, false)) {
        listRows(ticked);
    }
    m_table->setHidden(ticked.empty());
    m_none->setHidden(!ticked.empty());
    const auto decibels = [](double db) { return tr("%1 dB").arg(db, 0, 'f', 1); };
    for (int row = 0; row < std::ssize(curves); ++row) {
        const Envelope& envelope = curves[row].envelope;
        const bool arrived = !envelope.curve.levelDb.empty();
        m_table->item(row, 1)->setText(arrived ? decibels(envelope.errorAtPeaksDb) : "…");
        m_table->item(row, 2)->setText(arrived ? QString::number(roughness(envelope), 'f', 2)
                                               : "…");
        m_table->item(row, 3)->setText(
            envelope.predictionGainDb ? decibels(*envelope.predictionGainDb) : "");
    }
}

void Figures::paint(QPainter& painter, const PlotMap& map) const
{
    if (!m_marks->isChecked()) {
        return;
    }
    const QPalette& palette = m_spectrumPlot.palette();
    // Most estimators have the same peaks, which are drawn once.
    std::vector<std::span<const EnvelopePeak>> drawn;
    for (const Envelopes::Curve& curve : m_envelopes.curves()) {
        const auto emphasis = m_envelopes.emphasisOf(*curve.estimator);
        if (emphasis == SpectrumView::Emphasis::Hidden ||
            emphasis == SpectrumView::Emphasis::Faint) {
            continue;
        }
        const Envelope& envelope = curve.envelope;
        const QColor colour = Envelopes::penOf(*curve.estimator, isDark(palette)).color();
        drawMasking(painter, map, envelope.maskingThreshold, colour);
        drawBounds(painter, map, envelope, colour);
        if (std::ranges::none_of(drawn,
                                 [&](std::span<const EnvelopePeak> peaks) {
                                     return std::ranges::equal(peaks, envelope.peaks, {},
                                                               &EnvelopePeak::hz,
                                                               &EnvelopePeak::hz);
                                 }) &&
            !envelope.peaks.empty()) {
            drawPeaks(painter, map, envelope.peaks,
                      drawn.empty() ? palette.color(QPalette::Text) : colour);
            drawn.emplace_back(envelope.peaks);
        }
    }
}

} // namespace recitar
