#include "app/window/study/panel/rows.h"

#include "widgets/controls/panels.h"

#include <QAction>
#include <QBoxLayout>
#include <QCheckBox>
#include <QLabel>
#include <QToolButton>

namespace recitar {

QWidget* boxFor(QAction* toggle)
{
    auto* box = new QCheckBox(toggle->iconText());
    box->setObjectName(toggle->objectName() + "-box");
    box->setChecked(toggle->isChecked());
    describe(box, box->text(), toggle->statusTip());
    QObject::connect(box, &QCheckBox::clicked, toggle, &QAction::trigger);
    QObject::connect(toggle, &QAction::toggled, box, &QCheckBox::setChecked);
    return box;
}

void addRow(QVBoxLayout& column, const QString& label, const QList<QWidget*>& controls)
{
    auto* row = new QHBoxLayout;
    if (!label.isEmpty()) {
        auto* name = new QLabel(label);
        name->setMinimumWidth(name->fontMetrics().horizontalAdvance(QObject::tr("Estimator")) + 8);
        row->addWidget(name);
    }
    for (QWidget* control : controls) {
        control->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
        row->addWidget(control, 1);
    }
    column.addLayout(row);
}

void addButtonRow(QVBoxLayout& column, const QString& label, const QList<QAction*>& actions)
{
    QList<QWidget*> buttons;
    for (QAction* action : actions) {
        buttons.append(buttonFor(action));
        buttons.last()->setAccessibleName(label.isEmpty() ? action->iconText()
                                                          : label + ": " + action->iconText());
    }
    addRow(column, label, buttons);
}

QVBoxLayout& addFolded(QVBoxLayout& column, const QString& title)
{
    auto* content = new QWidget;
    auto* inner = new QVBoxLayout(content);
    inner->setContentsMargins({});
    inner->setSpacing(3);
    column.addWidget(folded(title, QObject::tr("Show or hide these controls"), content));
    return *inner;
}

} // namespace recitar
