#include "app/window/study/panel/measure_dock.h"

#include "app/window/shell/docks.h"
#include "app/window/study/panel/formant_tracks.h"
#include "app/window/study/panel/pitch_measures.h"
#include "widgets/controls/panels.h"

#include <QDockWidget>
#include <QLabel>
#include <QScrollArea>
#include <QVBoxLayout>

namespace recitar {

MeasureDock::MeasureDock(Docks& docks, PitchMeasures& measures, FormantTracks& formants)
{
    auto* page = new QWidget;
    auto* column = new QVBoxLayout(page);
    column->setSpacing(3);
    column->addWidget(headingLabel(QObject::tr("The selection")));
    measures.addControls(*column);
    column->addSpacing(6);
    column->addWidget(headingLabel(QObject::tr("At the cursor")));
    formants.addControls(*column);
    column->addStretch();
    // Stored layouts know it by this id.
    const QDockWidget* dock = docks.add(DockGroup::Controls, "study", QObject::tr("Measure"),
                                        scrolling(page), Arrangement::Analyse);
    QObject::connect(dock, &QDockWidget::visibilityChanged, &measures, &PitchMeasures::setInView);
}

} // namespace recitar
