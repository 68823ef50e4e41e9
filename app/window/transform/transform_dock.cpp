#include "app/window/transform/transform_dock.h"

#include "analysis/transform/settings.h"
#include "analysis/transform/transformation.h"
#include "app/document/document.h"
#include "app/document/sounds.h"
#include "app/window/export/exports.h"
#include "app/window/listen/playback.h"
#include "app/window/restore/settings_forms.h"
#include "app/window/shell/docks.h"
#include "app/window/view/sound_choice.h"
#include "widgets/controls/panels.h"
#include "widgets/controls/setting_editor.h"
#include "widgets/controls/setting_text.h"
#include "widgets/plot/timeline.h"
#include "widgets/style/units.h"
#include "widgets/views/spectrogram_view.h"

#include <QAction>
#include <QBoxLayout>
#include <QLabel>
#include <QPainter>
#include <QScrollArea>
#include <QSlider>
#include <QToolButton>

namespace recitar {
namespace {

namespace setting = transform;

} // namespace

TransformDock::TransformDock(Document& document, Sounds& sounds, Timeline& timeline,
                             Actions& actions, Docks& docks, SpectrogramView& spectrogram,
                             SoundChoice& soundChoice, SettingsForms& forms, Playback& playback,
                             Exports& exports)
    : m_document(document), m_sounds(sounds), m_timeline(timeline), m_actions(actions),
      m_spectrogram(spectrogram), m_soundChoice(soundChoice),
      m_forms(forms.through(std::bind_front(&TransformSource::change, &m_source))),
      m_playback(playback), m_exports(exports),
      m_menu(actions.addSubmenu(Place::AnalyseTransform, tr("Tr&ansform"))),
      m_spanLabel(new QLabel), m_source(document, soundChoice)
{
    auto* page = new QWidget;
    m_column = new QVBoxLayout(page);
    m_column->setSpacing(5);
    addTransport();
    addKnob(setting::semitonesSetting, 12, [](int step) { return step; });
    addKnob(setting::formantSetting, 50,
            [](int step) { return std::round(100 * std::exp2(step / 50.0)) / 100; });
    m_column->addWidget(
        m_forms.make(std::array{setting::keepFormantsSetting, setting::stretchSetting}));
    m_column->addWidget(m_source.row());
    addSpan();
    addFoldedSettings();
    m_column->addStretch();
    docks.add(DockGroup::Controls, "transform", tr("Transform"), scrolling(page),
              Arrangement::Analyse);
    connect(&m_sounds, &Sounds::transformationChanged, this, &TransformDock::showState);
    showState();
}

const Settings& TransformDock::settings() const
{
    return m_document.settings();
}

QAction* TransformDock::addAction(QBoxLayout& row, ActionSpec spec, const QString& shortText,
                                  const std::function<void()>& run)
{
    spec.place = Place::AnalyseTransform;
    QAction* action = m_actions.add(spec, run);
    m_actions.moveTo(m_menu, action);
    action->setIconText(shortText);
    QToolButton* button = buttonFor(action);
    button->setObjectName(spec.id + "-button");
    row.addWidget(button);
    return action;
}

QBoxLayout& TransformDock::addRow()
{
    auto* row = new QHBoxLayout;
    row->setSpacing(4);
    m_column->addLayout(row);
    return *row;
}

void TransformDock::addTransport()
{
    QBoxLayout& row = addRow();

    addAction(row,
              {.id = "transform-preview",
               .text = tr("&Preview"),
               .tip = tr("Loop the transformed sound while you change it; Space stops"),
               .keys = "Shift+P"},
              tr("Preview"), [this] { preview(); });
    m_bypass =
        addAction(row,
                  {.id = "transform-bypass",
                   .text = tr("&Bypass"),
                   .tip = toQString(setting::bypassSetting.help),
                   .keys = "B"},
                  tr("Bypass"), [this] {
                      m_source.change(tr("Bypass the transformation"), setting::bypassSetting,
                                      settings().isOn(setting::bypassSetting) ? "off" : "on");
                  });
    m_bypass->setCheckable(true);
    addAction(row,
              {.id = "transform-reset",
               .text = tr("&Reset"),
               .tip = tr("Put every setting of the transformation back to its default")},
              tr("Reset"), [this] { reset(); });
    m_export = addAction(row,
                         {.id = "transform-export",
                          .text = tr("&Export…"),
                          .tip = tr("Write the transformed sound to a file"),
                          .needs = Needs::Nothing},
                         tr("Export…"), [this] { m_exports.exportSound(sound_id::transformed); });
}

/// A number with a slider under it, which has `steps` on each side of the neutral value.
void TransformDock::addKnob(const Setting& which, int steps,
                            const std::function<double(int)>& valueAt)
{
    auto* slider = new QSlider(Qt::Horizontal);
    slider->setRange(-steps, steps);
    slider->setPageStep(steps / 6);
    slider->setTickInterval(steps);
    slider->setTickPosition(QSlider::TicksBelow);
    slider->setObjectName(toQString(which.name) + "-slider");
    slider->setAccessibleName(toQString(which.label));
    slider->setToolTip(settingTip(which));
    ignoreWheelUnlessFocused(slider);
    m_column->addWidget(m_forms.make({&which, 1}));
    m_column->addWidget(slider);
    connect(slider, &QSlider::sliderReleased, this, [this] { m_sliding = false; });
    connect(slider, &QSlider::valueChanged, this, [=, this](int step) {
        Settings changed = settings();
        changed.set(which, valueAt(step));
        m_source.change(changeText(which, changed), which, changed.text(which),
                        std::exchange(m_sliding, slider->isSliderDown()));
    });
    connect(&m_document, &Document::settingsChanged, slider, [=, this] {
        const auto error = [&](int step) {
            return std::abs(valueAt(step) - settings().number(which));
        };
        const QSignalBlocker quiet(slider);
        for (int step = -steps; step <= steps; ++step) {
            slider->setValue(error(step) < error(slider->value()) ? step : slider->value());
        }
    });
}

void TransformDock::addSpan()
{
    QBoxLayout& row = addRow();
    m_spanLabel->setObjectName("transform-span");
    m_spanLabel->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    row.addWidget(m_spanLabel, 1);
    addAction(row,
              {.id = "transform-selection",
               .text = tr("Only the &selection"),
               .tip = tr("Transform what is selected now, and leave the rest as it is"),
               .needs = Needs::Selection},
              tr("Selection"), [this] { takeSelection(); });
    m_whole = addAction(row,
                        {.id = "transform-whole",
                         .text = tr("The &whole file"),
                         .tip = tr("Transform the whole file"),
                         .needs = Needs::Nothing},
                        tr("Whole file"), [this] {
                            m_document.changeSettings(
                                tr("Transform the whole file"),
                                withDefaults({setting::fromSetting, setting::toSetting}));
                        });
    m_spectrogram.addLayer(Plot::Depth::Marks, std::bind_front(&TransformDock::paintSpan, this));
}

void TransformDock::addFoldedSettings()
{
    using namespace transform;
    addSecondSound(tr("Cross-synthesis"), crossFileSetting,
                   {crossMethodSetting, channelsSetting, memorySetting, sourceMemorySetting,
                    whitenSetting, swapSetting});
    addSecondSound(tr("Interpolation"), morphFileSetting,
                   {excitationSetting, excitationEndSetting, envelopeSetting, envelopeEndSetting});
    m_column->addWidget(
        m_forms.makeFolded(tr("Methods and warp curve"),
                           std::array{shiftMethodSetting, formantMethodSetting, curveSetting,
                                      estimatorSetting, transform::depthSetting, leewaySetting}));
}

/// The settings that go with a second sound are disabled until there is one.
void TransformDock::addSecondSound(const QString& title, const Setting& file,
                                   const std::vector<Setting>& rest)
{
    auto* content = new QWidget;
    auto* column = new QVBoxLayout(content);
    auto* form = m_forms.make(rest);
    column->setContentsMargins({});
    column->setSpacing(4);
    column->addWidget(m_forms.make({&file, 1}));
    column->addWidget(form);
    form->setEnabled(false);
    QWidget* section = folded(title, toQString(file.help), content);
    m_column->addWidget(section);
    connect(&m_document, &Document::settingsChanged, form, [=, this] {
        const bool used = !settings().is(file, "");
        // An effect that comes with a project or an undo must not work unseen.
        if (used && !form->isEnabled()) {
            unfold(section);
        }
        form->setEnabled(used);
    });
}

Settings TransformDock::withDefaults(const std::vector<Setting>& which) const
{
    Settings changed = settings();
    for (const Setting& each : which) {
        changed.set(each, each.initial);
    }
    return changed;
}

void TransformDock::reset()
{
    m_source.forgetChoice();
    m_document.changeSettings(tr("Reset the transformation"), withDefaults(transformSettings()));
}

void TransformDock::takeSelection()
{
    const Interval selection = m_timeline.selection();
    Settings changed = settings();
    changed.set(setting::fromSetting, std::floor(selection.from * 1000) / 1000);
    changed.set(setting::toSetting, std::ceil(selection.to * 1000) / 1000);
    m_document.changeSettings(tr("Transform the selection"), changed);
}

Interval TransformDock::span() const
{
    return {settings().number(setting::fromSetting),
            settings().numberOr(setting::toSetting, m_timeline.whole().to)};
}

bool TransformDock::wholeFile() const
{
    return settings().is(setting::fromSetting, "0") && settings().is(setting::toSetting, "end");
}

void TransformDock::preview()
{
    const QString input = m_source.isRestoration() ? sound_id::restored : sound_id::original;
    m_soundChoice.hear(asksForTransformation(settings()) ? sound_id::transformed : input);
    const Interval selection = m_timeline.selection();
    m_playback.loopSpan(selection.empty() ? span() : selection);
}

void TransformDock::showState()
{
    m_export->setEnabled(static_cast<bool>(m_sounds.sound(sound_id::transformed)));
    m_bypass->setChecked(settings().isOn(setting::bypassSetting));
    m_whole->setEnabled(!wholeFile());
    m_spanLabel->setText(
        wholeFile() ? tr("Span: whole file")
                    : tr("Span: %1 to %2").arg(timeText(span().from), timeText(span().to)));
    if (std::exchange(m_paintedSpan, markedSpan()) != m_paintedSpan) {
        m_spectrogram.redraw(Plot::Depth::Marks);
    }
}

Interval TransformDock::markedSpan() const
{
    return wholeFile() ? Interval() : span();
}

/// A bar near the top of the spectrogram, below the flags of the markers.
void TransformDock::paintSpan(QPainter& painter, const PlotMap& map) const
{
    if (m_paintedSpan.empty()) {
        return;
    }
    const double left = map.pixelX(m_paintedSpan.from);
    const QRectF bar =
        map.area & QRectF(left, map.area.top() + painter.fontMetrics().height() + 12,
                          map.pixelX(m_paintedSpan.to) - left, painter.fontMetrics().height());
    painter.fillRect(bar, QColor(255, 255, 255, 200));
    painter.setPen(Qt::black);
    painter.drawText(bar, Qt::AlignCenter, tr("Transformed"));
}

} // namespace recitar
