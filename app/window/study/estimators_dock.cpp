#include "app/window/study/estimators_dock.h"

#include "analysis/envelope/frame.h"
#include "app/window/restore/settings_forms.h"
#include "app/window/shell/docks.h"
#include "app/window/study/envelope_editing.h"
#include "app/window/study/envelope_plots.h"
#include "app/window/study/envelopes.h"
#include "app/window/study/estimator_sound.h"
#include "app/window/study/modulation_window.h"
#include "app/window/study/panel/chosen_estimator.h"
#include "app/window/study/panel/figures.h"
#include "app/window/study/panel/ridges.h"
#include "app/window/study/panel/rows.h"
#include "app/window/view/views.h"
#include "widgets/controls/panels.h"
#include "widgets/plot/drawing.h"
#include "widgets/style/theme.h"
#include "widgets/style/units.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QEvent>
#include <QLabel>
#include <QMenu>
#include <QPainter>
#include <QScrollArea>
#include <QToolBar>
#include <QToolButton>

namespace recitar {
namespace {

/// A piece of an estimator's line, on the button that shows it alone.
class Swatch : public QToolButton {
public:
    Swatch(Envelopes& envelopes, const Estimator& estimator) : m_estimator(estimator)
    {
        setObjectName("alone-" + toQString(estimator.name));
        describe(this, tr("Show %1 alone").arg(toQString(estimator.label)),
                 tr("Show this estimator alone, or the others again"));
        setFixedSize(46, fontMetrics().height() + 2);
        setAutoRaise(true);
        setCheckable(true);
        connect(this, &QToolButton::clicked, &envelopes,
                [&envelopes, &estimator] { envelopes.toggleAlone(estimator); });
        connect(&envelopes, &Envelopes::emphasisChanged, this,
                [this, &envelopes] { setChecked(envelopes.alone() == &m_estimator); });
    }

protected:
    void paintEvent(QPaintEvent* event) override
    {
        QToolButton::paintEvent(event);
        QPainter painter(this);
        if (isChecked()) {
            painter.fillRect(rect().adjusted(3, 3, -3, -3), palette().base());
        }
        const double y = height() / 2.0;
        drawLine(painter, std::array{QPointF(5, y), QPointF(width() - 5, y)},
                 Envelopes::penOf(m_estimator, isDark(palette())));
    }

private:
    const Estimator& m_estimator;
};

/// An estimator's line in the list, which highlights it while the pointer is there.
class PointedRow : public QWidget {
public:
    PointedRow(Envelopes& envelopes, const Estimator& estimator)
        : m_envelopes(envelopes), m_estimator(estimator)
    {
    }

protected:
    void enterEvent(QEnterEvent* /*event*/) override { m_envelopes.pointAt(&m_estimator); }
    void leaveEvent(QEvent* /*event*/) override { m_envelopes.pointAt(nullptr); }

private:
    Envelopes& m_envelopes;
    const Estimator& m_estimator;
};

/// The order that an estimator has at the cursor, which is what "auto" chose.
QLabel* orderLabel(Envelopes& envelopes, const Estimator& estimator)
{
    QLabel* label = noteLabel({});
    label->setObjectName("order-" + toQString(estimator.name));
    label->setWordWrap(false);
    // Of a fixed size, or each step of the cursor would lay out the whole panel again.
    label->setFixedSize(label->fontMetrics().size(0, QObject::tr("order %1").arg(8888)));
    label->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    label->setToolTip(
        plainTip(QObject::tr("Poles, cepstral coefficients or channels at the cursor")));
    QObject::connect(&envelopes, &Envelopes::arrived, label, [&envelopes, &estimator, label] {
        const auto& curves = envelopes.curves();
        const auto found = std::ranges::find(curves, &estimator, &Envelopes::Curve::estimator);
        const int order = found != curves.end() ? found->envelope.order : 0;
        label->setText(order > 0 ? QObject::tr("order %1").arg(order) : QString());
    });
    return label;
}

QToolButton* hearButton(EstimatorSound& sound, const Estimator& estimator)
{
    auto* button = new QToolButton;
    button->setObjectName("hear-" + toQString(estimator.name));
    button->setIcon(icon("play"));
    button->setAutoRaise(true);
    button->setFixedHeight(button->fontMetrics().height() + 2);
    describe(
        button, QObject::tr("Hear %1").arg(toQString(estimator.label)),
        QObject::tr(
            "Hear the selection, or the phrase at the cursor, built again through this envelope"));
    QObject::connect(button, &QToolButton::clicked, &sound,
                     [&sound, &estimator] { sound.play(estimator); });
    return button;
}

/// A tick box, and while it is ticked, what the method is good for and its settings.
void addEstimator(SettingsForms& forms, Envelopes& envelopes, EstimatorSound& sound,
                  const Estimator& estimator, QVBoxLayout& column)
{
    auto* box = new QCheckBox(toQString(estimator.label));
    box->setObjectName("estimator-" + toQString(estimator.name));
    describe(box, box->text(), toQString(estimator.summary));
    auto* line = new PointedRow(envelopes, estimator);
    auto* row = new QHBoxLayout(line);
    row->setContentsMargins(12, 0, 0, 0);
    row->setSpacing(2);
    row->addWidget(box, 1);
    row->addWidget(orderLabel(envelopes, estimator));
    row->addWidget(new Swatch(envelopes, estimator));
    row->addWidget(hearButton(sound, estimator));
    column.addWidget(line);

    auto* details = new QWidget;
    auto* inner = new QVBoxLayout(details);
    inner->setContentsMargins(32, 0, 0, 4);
    inner->setSpacing(3);
    inner->addWidget(noteLabel(toQString(estimator.summary)));
    if (!estimator.settings.empty()) {
        // A whole order stands above the order that it overrules.
        std::vector<Setting> settings(estimator.settings.begin(), estimator.settings.end());
        if (const Setting* whole = settings.front().overruledBy) {
            std::ranges::stable_partition(
                settings, [&](const Setting& each) { return each.name == whole->name; });
        }
        inner->addWidget(forms.make(settings));
    }
    column.addWidget(details);

    const auto show = [&envelopes, &estimator, box, details] {
        box->setChecked(envelopes.isTicked(estimator));
        details->setVisible(box->isChecked());
    };
    show();
    QObject::connect(&envelopes, &Envelopes::tickedChanged, box, show);
    QObject::connect(box, &QCheckBox::clicked, &envelopes,
                     [&envelopes, &estimator](bool on) { envelopes.setTicked(estimator, on); });
}

/// A heading that ticks all of a family, or once they are ticked none.
QWidget* familyBox(Envelopes& envelopes, const Estimator& first)
{
    auto* box = new QCheckBox(toQString(first.family));
    box->setObjectName("family-" + toQString(first.name));
    describe(box, box->text(), QObject::tr("Tick every estimator of this family, or none of them"));
    QFont bold = box->font();
    bold.setBold(true);
    box->setFont(bold);
    const auto state = [&envelopes, family = first.family] {
        const auto ticked = std::ranges::count(
            envelopes.curves(), family, [](const auto& curve) { return curve.estimator->family; });
        return ticked == 0 ? Qt::Unchecked
               : ticked < std::ranges::count(estimators(), family, &Estimator::family)
                   ? Qt::PartiallyChecked
                   : Qt::Checked;
    };
    box->setCheckState(state());
    QObject::connect(&envelopes, &Envelopes::tickedChanged, box,
                     [=] { box->setCheckState(state()); });
    QObject::connect(box, &QCheckBox::clicked, &envelopes, [&envelopes, &first, state] {
        envelopes.setFamilyTicked(first.family, state() != Qt::Checked);
    });
    return box;
}

/// The same ticks as a menu, for the row above the spectrogram. Those that are ticked can be heard.
QWidget* menuButton(Envelopes& envelopes, EstimatorSound& sound)
{
    auto* button = new QToolButton;
    button->setObjectName("estimators-button");
    // The spaces make room for the menu's arrow.
    button->setText(QObject::tr("Envelopes") + "  ");
    describe(button, QObject::tr("Envelopes"), QObject::tr("Choose the estimators that are drawn"));
    button->setPopupMode(QToolButton::InstantPopup);
    auto* menu = new QMenu(button);
    menu->setToolTipsVisible(true);
    button->setMenu(menu);
    QMenu* hearing = menu->addMenu(icon("play"), QObject::tr("Hear through"));
    std::string_view family;
    for (const Estimator& estimator : estimators()) {
        if (std::exchange(family, estimator.family) != estimator.family) {
            menu->addSeparator();
        }
        QAction* action = menu->addAction(
            toQString(estimator.label), &envelopes,
            [&envelopes, &estimator](bool on) { envelopes.setTicked(estimator, on); });
        action->setObjectName("tick-" + toQString(estimator.name));
        action->setToolTip(plainTip(toQString(estimator.summary)));
        action->setCheckable(true);
        QAction* hear = hearing->addAction(action->text(), &sound,
                                           [&sound, &estimator] { sound.play(estimator); });
        hear->setObjectName("hear-through-" + toQString(estimator.name));
        QObject::connect(menu, &QMenu::aboutToShow, action, [=, &envelopes, &estimator] {
            action->setChecked(envelopes.isTicked(estimator));
            hear->setVisible(action->isChecked());
            hearing->setEnabled(!envelopes.curves().empty());
        });
    }
    return button;
}

} // namespace

EstimatorsDock::EstimatorsDock(Docks& docks, Views& views, SettingsForms& forms,
                               Envelopes& envelopes, EnvelopePlots& plots, EstimatorSound& sound,
                               EnvelopeEditing& editing, ChosenEstimator& chosen, Figures& figures,
                               Ridges& ridges, ModulationWindow& modulation)
{
    views.viewBar().insertWidget(views.viewBar().actions().value(0), menuButton(envelopes, sound));
    auto* page = new QWidget;
    auto* column = new QVBoxLayout(page);
    column->setSpacing(2);
    auto* none = new QToolButton;
    none->setObjectName("no-estimators");
    none->setText(QObject::tr("Tick none"));
    describe(none, none->text(), QObject::tr("Untick every estimator"));
    QObject::connect(none, &QToolButton::clicked, &envelopes,
                     [&envelopes] { envelopes.setFamilyTicked({}, false); });
    addButtonRow(*column, QObject::tr("Spectrum"), plots.holdActions() << &plots.largeAction());
    addButtonRow(*column, QObject::tr("Edit"), editing.actions());
    QVBoxLayout& compared = addFolded(*column, QObject::tr("Compare the ticked ones"));
    figures.addControls(compared);
    ridges.addControls(compared);
    compared.addWidget(buttonFor(modulation.openAction()));
    chosen.addControls(addFolded(*column, QObject::tr("Picture, residual and CSV file")));
    QVBoxLayout& shared = addFolded(*column, QObject::tr("Settings for all"));
    shared.addWidget(forms.make(envelopeFrameSettings()));
    shared.addWidget(none);

    std::string_view family;
    for (const Estimator& estimator : estimators()) {
        if (std::exchange(family, estimator.family) != estimator.family) {
            column->addSpacing(5);
            column->addWidget(familyBox(envelopes, estimator));
        }
        addEstimator(forms, envelopes, sound, estimator, *column);
    }
    column->addStretch();
    docks.add(DockGroup::Controls, "estimators", QObject::tr("Envelopes"), scrolling(page),
              Arrangement::Analyse);
}

} // namespace recitar
