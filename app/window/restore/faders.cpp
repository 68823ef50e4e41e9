#include "app/window/restore/faders.h"

#include "analysis/finish/bed.h"
#include "analysis/restore/stems.h"
#include "app/document/document.h"
#include "widgets/controls/panels.h"
#include "widgets/controls/setting_editor.h"
#include "widgets/controls/setting_text.h"
#include "widgets/style/units.h"

#include <QComboBox>
#include <QGridLayout>
#include <QLabel>
#include <QSlider>

namespace recitar {
namespace {

class Fader : public QSlider {
public:
    Fader(Document& document, const Setting& stem, QWidget* name, QGridLayout& grid)
        : QSlider(Qt::Horizontal), m_document(document), m_value(new QLabel)
    {
        setPageStep(6);
        ignoreWheelUnlessFocused(this);
        m_value->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
        m_value->setMinimumWidth(fontMetrics().horizontalAdvance("+60 dB"));
        const int row = grid.count() / 3;
        grid.addWidget(name, row, 0);
        grid.addWidget(this, row, 1);
        grid.addWidget(m_value, row, 2);
        connect(this, &QSlider::sliderReleased, this, [this] { m_dragging = false; });
        connect(this, &QSlider::valueChanged, this, [this](int db) {
            Settings settings = m_document.settings();
            settings.set(*m_stem, db == minimum() ? "off" : std::to_string(db));
            m_document.changeSettings(changeText(*m_stem, settings), settings,
                                      std::exchange(m_dragging, isSliderDown()));
        });
        connect(&document, &Document::settingsChanged, this, [this] { control(*m_stem); });
        control(stem);
    }

    void control(const Setting& stem)
    {
        m_stem = &stem;
        const QSignalBlocker quiet(this);
        // One step below the range is "off".
        setRange(static_cast<int>(stem.minimum) - 1, static_cast<int>(stem.maximum));
        setObjectName(toQString(stem.name));
        setAccessibleName(toQString(stem.label));
        setToolTip(settingTip(stem));
        const double db = m_document.settings().numberOr(stem, minimum());
        setValue(qRound(db));
        m_value->setText(db < stem.minimum ? tr("off")
                                           : tr("%1%2 dB").arg(db > 0 ? "+" : "").arg(db));
    }

private:
    Document& m_document;
    const Setting* m_stem = nullptr;
    QLabel* m_value;
    bool m_dragging = false;
};

constexpr std::array noises{&surfaceSetting, &bedSetting};

/// Choosing the other noise puts it in the place of the first. A project that has both keeps both.
void addNoiseFader(Document& document, QGridLayout& grid)
{
    constexpr double usualBedDb = -20;
    auto* choice = new QComboBox;
    choice->setObjectName("noise-kind");

    ignoreWheelUnlessFocused(choice);
    describe(choice, QObject::tr("Noise behind the music"),
             QObject::tr("Surface is the record's own hiss and clicks. Bed is a faint, even noise "
                         "like it, so that rests do not sound dead"));
    choice->addItems({QString(), QString()});
    auto* fader = new Fader(document, surfaceSetting, choice, grid);
    const auto isOn = [&document](int which) {
        return !document.settings().is(*noises.at(which), "off");
    };
    const auto show = [=] {
        const int chosen = choice->currentIndex();
        choice->setCurrentIndex(isOn(1 - chosen) && !isOn(chosen) ? 1 - chosen : chosen);
        for (const int which : {0, 1}) {
            const QString label = toQString(noises.at(which)->label);
            choice->setItemText(which,
                                isOn(0) && isOn(1) ? QObject::tr("%1 (of 2)").arg(label) : label);
        }
        fader->control(*noises.at(choice->currentIndex()));
    };
    QObject::connect(choice, &QComboBox::activated, choice, [=, &document](int which) {
        const Setting& wanted = *noises.at(which);
        const Setting& other = *noises.at(1 - which);
        Settings settings = document.settings();
        if (!isOn(which) && (isOn(1 - which) || &wanted == &bedSetting)) {
            settings.set(wanted, std::clamp(settings.numberOr(other, usualBedDb), wanted.minimum,
                                            wanted.maximum));
            settings.set(other, "off");
            document.changeSettings(changeText(wanted, settings), settings);
        }
        show();
    });
    QObject::connect(&document, &Document::settingsChanged, choice, show);
    show();
}

} // namespace

QWidget* makeFaders(Document& document)
{
    auto* faders = new QWidget;
    auto* grid = new QGridLayout(faders);
    grid->setContentsMargins({});
    grid->setVerticalSpacing(3);
    for (const Setting* stem : {&voiceSetting, &accompanimentSetting}) {
        new Fader(document, *stem, new QLabel(toQString(stem->label)), *grid);
    }
    addNoiseFader(document, *grid);
    return faders;
}

} // namespace recitar
