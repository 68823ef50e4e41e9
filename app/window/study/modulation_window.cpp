#include "app/window/study/modulation_window.h"

#include "app/window/shell/actions.h"
#include "app/window/study/envelopes.h"
#include "app/window/study/plot_exports.h"
#include "app/window/study/shown_subject.h"
#include "widgets/controls/panels.h"
#include "widgets/plot/timeline.h"
#include "widgets/style/units.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QDialog>
#include <QLabel>
#include <QMainWindow>
#include <QToolButton>

namespace recitar {
namespace {

/// The paper's: eight bands, each this wide.
constexpr int bands = 8;
constexpr double bandHz = 1000;
/// At 500 envelopes a second, more would take long and change little.
constexpr double longestSeconds = 4;

} // namespace

ModulationWindow::ModulationWindow(QMainWindow& window, Document& document, Timeline& timeline,
                                   JobBoard& jobs, Actions& actions, ShownSubject& shownSubject,
                                   PlotExports& plotExports, Envelopes& envelopes)
    : m_document(document), m_timeline(timeline), m_shownSubject(shownSubject),
      m_envelopes(envelopes), m_dialog(new QDialog(&window)),
      m_job(jobs, tr("Measuring modulation"))
{
    m_open = actions.add({Place::AnalyseEnvelopes, "modulation", tr("Modulation spectra…"),
                          tr("Show how fast each ticked estimator changes in the selection")},
                         [this] { open(); });
    build(plotExports);
    connect(&timeline, &Timeline::selectionChanged, this, &ModulationWindow::request);
    connect(&envelopes, &Envelopes::tickedChanged, this, &ModulationWindow::request);
    connect(&envelopes, &Envelopes::emphasisChanged, this, &ModulationWindow::publish);
    connect(&document, &Document::settingsChanged, this, &ModulationWindow::request);
    connect(&document, &Document::audioChanged, this, &ModulationWindow::request);
    connect(m_dialog, &QDialog::finished, this, &ModulationWindow::request);
    shownSubject.watch(this, [this](Interval) { request(); });
}

void ModulationWindow::build(PlotExports& plotExports)
{
    m_dialog->setWindowTitle(tr("Modulation spectra"));
    m_dialog->resize(640, 400);
    m_view = new SpectrumView;
    m_view->setObjectName("modulation-view");
    describe(m_view, tr("Modulation spectra"),
             tr("How much each envelope's level changes, against the rate of the change. The lower "
                "a curve lies on the right, the less that estimator flickers."));
    m_view->setHome({0, 250}, {-70, 15}, 250);
    m_envelopes.followLegend(*m_view);
    m_band = new QComboBox;
    m_band->setObjectName("modulation-band");
    describe(m_band, tr("Band"), tr("The frequencies of the envelope that are averaged"));
    for (int band = 0; band < bands; ++band) {
        m_band->addItem(tr("%1 to %2 kHz").arg(band).arg(band + 1));
    }
    m_band->setCurrentIndex(2);
    connect(m_band, &QComboBox::currentIndexChanged, this, &ModulationWindow::request);
    m_note = noteLabel({});
    m_note->setObjectName("modulation-note");

    const auto legend = [this] {
        std::vector<LegendEntry> entries = m_view->figureLegend();
        entries.push_back({tr("Band: %1").arg(m_band->currentText()), QPen(Qt::white)});
        return entries;
    };
    const auto numbers = [this] { return numbersOf("modulation_hz", m_view->shownCurves()); };
    QAction* exporting = plotExports.add({.id = "export-modulation",
                                          .text = tr("&Modulation spectra…"),
                                          .ending = "-modulation",
                                          .figure = {.plot = m_view,
                                                     .xTitle = tr("Modulation frequency (Hz)"),
                                                     .yTitle = tr("Power (dB re 1 dB²)"),
                                                     .legend = legend},
                                          .numbers = numbers});
    exporting->setIconText(tr("Export view…"));
    // Closed, it has nothing to export.
    exporting->setVisible(false);
    connect(m_open, &QAction::triggered, exporting, [exporting] { exporting->setVisible(true); });
    connect(m_dialog, &QDialog::finished, exporting, [exporting] { exporting->setVisible(false); });

    auto* row = new QHBoxLayout;
    row->addWidget(m_band);
    row->addWidget(m_note, 1);
    row->addWidget(buttonFor(exporting));
    auto* column = new QVBoxLayout(m_dialog);
    column->addLayout(row);
    column->addWidget(m_view, 1);
}

void ModulationWindow::open()
{
    m_dialog->show();
    m_dialog->raise();
    request();
}

void ModulationWindow::request()
{
    m_job.cancel();
    m_spectra.clear();
    publish();
    if (!m_dialog->isVisible() || !m_document.isOpen()) {
        return;
    }
    Interval span = m_timeline.selection();
    span.to = std::min(span.to, span.from + longestSeconds);
    const double fromHz = bandHz * m_band->currentIndex();
    const double toHz = std::min(fromHz + bandHz, m_document.audio().rate / 2.0);
    const QString lack = span.empty()                   ? tr("Select some singing.")
                         : m_envelopes.curves().empty() ? tr("Tick some estimators.")
                         : toHz <= fromHz ? tr("This band is above half the sample rate.")
                                          : QString();
    m_note->setText(lack.isEmpty() ? tr("Measuring…") : lack);
    if (!lack.isEmpty()) {
        return;
    }
    Spectra wanted;
    for (const Envelopes::Curve& curve : m_envelopes.curves()) {
        wanted.emplace_back(curve.estimator, Spectrum());
    }
    m_job.start(
        [wanted, subject = m_shownSubject.current(), span, fromHz, toHz](const Progress& progress) {
            Spectra found;
            for (const auto& [estimator, none] : wanted) {
                progress.report(static_cast<double>(found.size()) /
                                static_cast<double>(wanted.size()));
                found.emplace_back(estimator, subject.modulation(*estimator, framesIn(span), fromHz,
                                                                 toHz, progress));
            }
            return found;
        },
        [this, span](Spectra found) {
            m_spectra = std::move(found);
            m_note->setText(m_spectra.front().second.levelDb.empty()
                                ? tr("The selection holds no note that is long enough.")
                                : tr("The voiced frames from %1 to %2")
                                      .arg(timeText(span.from), timeText(span.to)));
            publish();
        });
}

void ModulationWindow::publish()
{
    std::vector<SpectrumView::Curve> curves;
    for (const auto& [estimator, spectrum] : m_spectra) {
        curves.push_back({toQString(estimator->name),
                          toQString(estimator->label),
                          {},
                          Envelopes::lookOf(*estimator),
                          spectrum,
                          m_envelopes.emphasisOf(*estimator)});
    }
    m_view->setCurves(std::move(curves));
}

} // namespace recitar
