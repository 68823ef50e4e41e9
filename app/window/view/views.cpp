#include "app/window/view/views.h"

#include "app/document/document.h"
#include "app/window/shell/docks.h"
#include "app/window/shell/messages.h"
#include "widgets/controls/message_bar.h"
#include "widgets/controls/panels.h"
#include "widgets/plot/timeline.h"
#include "widgets/style/units.h"
#include "widgets/views/sample_view.h"
#include "widgets/views/spectrogram_view.h"
#include "widgets/views/spectrum_view.h"
#include "widgets/views/voicing_lane.h"
#include "widgets/views/waveform_view.h"

#include <QBoxLayout>
#include <QMainWindow>
#include <QToolBar>
#include <QUndoStack>

namespace recitar {

Views::Views(QMainWindow& window, Document& document, Timeline& timeline, Docks& docks,
             Messages& messages)
{
    buildEditor(timeline);
    auto* centre = new QWidget;
    m_centre = new QVBoxLayout(centre);
    m_centre->setContentsMargins({});
    m_centre->setSpacing(0);
    m_centre->addWidget(m_editor, 1);
    m_messageBar = new MessageBar;
    window.setCentralWidget(centre);

    m_spectrum = new SpectrumView;
    m_spectrum->setObjectName("spectrum-view");
    describe(m_spectrum, tr("Spectrum"),
             tr("The spectrum and the ticked estimators at the cursor. The wheel zooms."));
    m_spectrumDock = docks.add(DockGroup::Plots, "spectrum", tr("Spectrum"), m_spectrum);

    connect(&messages, &Messages::posted, m_messageBar, &MessageBar::showMessage);
    connect(&messages, &Messages::offered, m_messageBar, &MessageBar::showOffer);
    connect(&messages, &Messages::retracted, m_messageBar, &MessageBar::retract);
    connect(&messages, &Messages::dismissed, m_messageBar, &MessageBar::dismiss);
    connect(&document, &Document::opened, m_messageBar, &MessageBar::dismiss);
    // A problem that the change has not cured comes back with the work that the change starts.
    connect(&document.undoStack(), &QUndoStack::indexChanged, m_messageBar,
            &MessageBar::retractProblems);
    connect(&document, &Document::audioChanged, this, [this, &document, &timeline] {
        m_spectrogram->cancelGesture();
        m_lane->cancelGesture();
        timeline.reset(document.audio().seconds());
    });
}

void Views::addPage(QWidget* page)
{
    m_centre->insertWidget(0, page, 1);
}

void Views::addAtTop(QWidget* row)
{
    static_cast<QVBoxLayout*>(m_editor->layout())->insertWidget(0, row);
}

void Views::addAbove(QWidget* row)
{
    static_cast<QVBoxLayout*>(m_editor->layout())
        ->insertWidget(m_editor->layout()->indexOf(m_waveform), row);
}

void Views::addBelow(QWidget* plots)
{
    static_cast<QVBoxLayout*>(m_editor->layout())->addWidget(plots, 4);
}

void Views::buildEditor(Timeline& timeline)
{
    m_viewBar = new QToolBar;
    m_viewBar->setIconSize({18, 18});
    m_waveform = new WaveformView(timeline);
    m_waveform->setAccessibleName(tr("Whole recording"));
    m_waveform->setToolTip(plainTip(tr("The whole recording. Drag the frame to scroll, or one of "
                                       "its ends to zoom.")));
    m_samples = new SampleView(timeline);
    m_samples->setAccessibleName(tr("Waveform"));
    m_samples->setToolTip(
        plainTip(tr("The visible span as recorded and as repaired. Low marks are automatic "
                    "repairs, and tall ones "
                    "yours. Drag to select, then K mends; Ctrl+wheel zooms to single samples.")));
    m_spectrogram = new SpectrogramView(timeline);
    m_spectrogram->setAccessibleName(tr("Spectrogram"));
    m_spectrogram->setAccessibleDescription(
        tr("The arrow keys move the cursor, and with Shift they select. F2 lists the keys."));
    m_lane = new VoicingLane(timeline);
    m_lane->setAccessibleName(tr("Voicing lane"));
    m_lane->setToolTip(
        plainTip(tr("Drag along a row to paint its class. Ctrl+drag moves the end of a "
                    "bar, Shift+drag selects, and a double-click selects a phrase. Tall, hatched "
                    "bars are yours.")));
    m_samples->setFocusPolicy(Qt::ClickFocus);
    m_samples->setFocusProxy(m_spectrogram);
    m_editor = new QWidget;
    m_editor->setFocusProxy(m_spectrogram);
    auto* column = new QVBoxLayout(m_editor);
    column->setContentsMargins(0, 0, 0, 2);
    column->setSpacing(2);
    column->addWidget(m_viewBar);
    column->addWidget(m_waveform);
    column->addWidget(m_samples);
    column->addWidget(m_spectrogram, 5);
    column->addWidget(m_lane);
}

} // namespace recitar
