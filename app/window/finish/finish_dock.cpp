#include "app/window/finish/finish_dock.h"

#include "analysis/finish/cut.h"
#include "analysis/finish/equaliser.h"
#include "analysis/finish/room.h"
#include "app/document/document.h"
#include "app/window/export/source_text.h"
#include "app/window/finish/cutting.h"
#include "app/window/finish/equalising.h"
#include "app/window/finish/remastering.h"
#include "app/window/restore/settings_forms.h"
#include "app/window/shell/actions.h"
#include "app/window/shell/docks.h"
#include "widgets/controls/panels.h"
#include "widgets/views/finish/equaliser_view.h"

#include <QBoxLayout>
#include <QDockWidget>
#include <QLabel>
#include <QScrollArea>
#include <QTimer>
#include <QToolButton>

namespace recitar {

FinishDock::FinishDock(Document& document, Actions& actions, Docks& docks, SettingsForms& forms,
                       Cutting& cutting, Equalising& equalising, Remastering& remastering)
{
    auto* page = new QWidget;
    auto* column = new QVBoxLayout(page);
    column->setSpacing(5);
    column->addWidget(remastering.widget());
    auto* row = new QHBoxLayout;
    row->setSpacing(4);
    for (QAction* command : cutting.commands()) {
        row->addWidget(buttonFor(command));
    }
    column->addLayout(row);
    column->addWidget(&equalising.view());

    column->addWidget(forms.makeFolded(tr("Equaliser"), equaliserSettings()));
    column->addWidget(forms.makeFolded(tr("Room"), roomSettings()));
    column->addWidget(forms.makeFolded(tr("Cut and fades"), cutSettings()));

    QLabel* source = noteLabel({});
    source->setObjectName("source-details");
    source->setForegroundRole(QPalette::WindowText);
    source->setTextInteractionFlags(Qt::TextSelectableByMouse);
    // A tag without spaces must not widen the panel.
    source->setMinimumWidth(1);
    QWidget* details = folded(tr("Source's format and tags"),
                              tr("Show or hide what the recording's file says of itself"), source);
    column->addWidget(details);
    column->addStretch();
    connect(&document, &Document::audioChanged, this,
            [source, &document] { source->setText(sourceText(document.info())); });

    QScrollArea* area = scrolling(page);
    QDockWidget* dock =
        docks.add(DockGroup::Controls, "finish", tr("Finish"), area, Arrangement::Restore);
    connect(dock, &QDockWidget::visibilityChanged, &equalising, &Equalising::setInView);

    actions.add({Place::FileSave, "show-source", tr("Source's &format and tags"),
                 tr("Show what the recording's file says of itself")},
                [dock, area, details] {
                    dock->show();
                    dock->raise();
                    unfold(details);
                    // Once the layout has made room for it.
                    QTimer::singleShot(50, area, [=] { area->ensureWidgetVisible(details); });
                });
}

} // namespace recitar
