#include "app/window/voices/voice_bar.h"

#include "app/document/document.h"
#include "app/window/view/views.h"
#include "app/window/voices/voice_lines.h"
#include "widgets/controls/panels.h"
#include "widgets/controls/setting_editor.h"
#include "widgets/style/units.h"

#include <QHBoxLayout>
#include <QLabel>
#include <QLineEdit>
#include <QSlider>
#include <QToolButton>

namespace recitar {
namespace {

constexpr int longestVoiceName = 60;

QString gainText(double db)
{
    return db <= Voice::leastGainDb ? QObject::tr("off")
                                    : QObject::tr("%1%2 dB").arg(db > 0 ? "+" : "").arg(db);
}

QString controlName(const char* kind, std::size_t voice)
{
    return QStringLiteral("voice-%1-%2").arg(voice + 1).arg(QLatin1String(kind));
}

} // namespace

VoiceBar::VoiceBar(Document& document, Views& views) : m_document(document), m_views(views)
{
    auto* bar = new QWidget;
    bar->setObjectName("voice-bar");
    auto* row = new QHBoxLayout(bar);
    row->setContentsMargins(4, 0, 4, 0);
    row->setSpacing(14);
    for (std::size_t voice = 0; voice < mostVoices; ++voice) {
        row->addWidget(makeStrip(voice), 1);
    }
    row->addStretch();
    views.addAbove(bar);
    bar->hide();
    connect(&document, &Document::voicesChanged, bar,
            [this, bar] { bar->setVisible(m_document.side().voices.size() > 1); });
}

template <typename Show>
void VoiceBar::follow(std::size_t voice, QWidget* control, Show show)
{
    connect(&m_document, &Document::changed, control, [this, voice, control, show] {
        if (voice < m_document.side().voices.size()) {
            const QSignalBlocker quiet(control);
            show(m_document.side().voices[voice]);
        }
    });
}

QWidget* VoiceBar::makeStrip(std::size_t voice)
{
    auto* strip = new QWidget;
    strip->setMaximumWidth(24 * strip->fontMetrics().height());
    auto* row = new QHBoxLayout(strip);
    row->setContentsMargins({});
    row->setSpacing(3);
    row->addWidget(makeChoice(voice));
    row->addWidget(makeName(voice), 1);
    row->addWidget(makeFader(voice), 1);
    auto* gain = new QLabel;
    gain->setFixedWidth(gain->fontMetrics().horizontalAdvance("+60 dB"));
    follow(voice, gain, [gain](const Voice& shown) {
        gain->setText(shown.isInstrument ? QString() : gainText(shown.gainDb));
    });
    row->addWidget(gain);
    row->addWidget(makeSolo(voice));
    connect(&m_document, &Document::voicesChanged, strip,
            [this, strip, voice] { strip->setVisible(voice < m_document.side().voices.size()); });
    return strip;
}

QWidget* VoiceBar::makeChoice(std::size_t voice)
{
    auto* button = new QToolButton;
    button->setObjectName(controlName("choose", voice));
    button->setText(QString::number(voice + 1));
    button->setCheckable(true);
    button->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    describe(button, tr("Work on voice %1").arg(voice + 1),
             tr("The tools, the lane and Review work on this voice; J chooses the next"));
    connect(button, &QToolButton::clicked, this, [this, button, voice] {
        m_document.chooseVoice(voice);
        button->setChecked(true);
        m_views.editor().setFocus();
    });
    follow(voice, button, [this, button, voice](const Voice&) {
        QPixmap swatch(10, 10);
        swatch.fill(colourOfVoice(m_document.side(), voice));
        button->setIcon(swatch);
        button->setChecked(m_document.side().chosen == voice);
    });
    return button;
}

QWidget* VoiceBar::makeName(std::size_t voice)
{
    auto* field = new QLineEdit;
    field->setObjectName(controlName("name", voice));
    field->setMaxLength(longestVoiceName);
    describe(field, tr("Name of voice %1").arg(voice + 1), tr("Who sings this voice"));
    connect(field, &QLineEdit::editingFinished, this, [this, field, voice] {
        Side side = m_document.side();
        if (field->isModified() && voice < side.voices.size()) {
            field->setModified(false);
            side.voices[voice].name = field->text().simplified().toStdString();
            m_document.changeVoices(tr("Name voice %1").arg(voice + 1), side);
        }
    });
    connect(field, &QLineEdit::returnPressed, this, [this] { m_views.editor().setFocus(); });
    follow(voice, field, [this, field, voice](const Voice& shown) {
        if (!field->isModified()) {
            field->setText(toQString(shown.name));
        }
        field->setPlaceholderText(nameOfVoice(m_document.side(), voice));
        QFont font = field->font();
        font.setBold(m_document.side().chosen == voice);
        field->setFont(font);
    });
    return field;
}

QWidget* VoiceBar::makeFader(std::size_t voice)
{
    auto* slider = new QSlider(Qt::Horizontal);
    slider->setObjectName(controlName("fader", voice));
    slider->setRange(static_cast<int>(Voice::leastGainDb), static_cast<int>(Voice::mostGainDb));
    slider->setPageStep(6);
    describe(slider, tr("Level of voice %1").arg(voice + 1),
             tr("The level of this voice among the others"));
    ignoreWheelUnlessFocused(slider);
    connect(slider, &QSlider::sliderReleased, this, [this] { m_dragging = false; });
    connect(slider, &QSlider::valueChanged, this, [this, slider, voice](int db) {
        Side side = m_document.side();
        side.voices.at(voice).gainDb = db;
        m_document.changeVoices(tr("Voice %1: %2").arg(voice + 1).arg(gainText(db)), side,
                                std::exchange(m_dragging, slider->isSliderDown()));
    });
    follow(voice, slider, [slider](const Voice& shown) {
        slider->setValue(qRound(shown.gainDb));
        slider->setEnabled(!shown.isInstrument);
    });
    return slider;
}

QWidget* VoiceBar::makeSolo(std::size_t voice)
{
    auto* button = new QToolButton;
    button->setObjectName(controlName("solo", voice));
    button->setText(tr("Solo"));
    button->setCheckable(true);
    describe(button, tr("Solo voice %1").arg(voice + 1),
             tr("Leave out the other voices, in what is heard and in what is exported"));
    connect(button, &QToolButton::clicked, this, [this, voice](bool on) {
        Side side = m_document.side();
        side.voices.at(voice).solo = on;
        m_document.changeVoices(
            (on ? tr("Solo voice %1") : tr("End the solo of voice %1")).arg(voice + 1), side);
    });
    follow(voice, button, [button](const Voice& shown) {
        button->setChecked(shown.solo);
        button->setEnabled(!shown.isInstrument);
    });
    return button;
}

} // namespace recitar
