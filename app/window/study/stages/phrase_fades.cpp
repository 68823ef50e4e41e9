#include "app/window/study/stages/phrase_fades.h"

#include "analysis/restore/engines.h"
#include "analysis/restore/miller/settings.h"
#include "app/window/shell/messages.h"
#include "app/window/study/panel/rows.h"
#include "app/window/view/spans.h"
#include "widgets/controls/guarded_box.h"
#include "widgets/controls/panels.h"
#include "widgets/controls/setting_editor.h"
#include "widgets/plot/drawing.h"
#include "widgets/style/units.h"
#include "widgets/views/spectrogram_view.h"

#include <QDoubleSpinBox>
#include <QLabel>
#include <QToolButton>
#include <QUndoStack>
#include <QVBoxLayout>

#include <numeric>

namespace recitar {

using miller::PhraseFade;

PhraseFades::PhraseFades(Document& document, Timeline& timeline, Messages& messages,
                         SpectrogramView& spectrogram)
    : m_document(document), m_timeline(timeline), m_messages(messages)
{
    spectrogram.addLayer(Plot::Depth::Marks, std::bind_front(&PhraseFades::paint, this));
}

void PhraseFades::addControls(QVBoxLayout& column)
{
    m_controls = new QWidget;
    auto* inner = new QVBoxLayout(m_controls);
    inner->setContentsMargins(0, 4, 0, 0);
    inner->setSpacing(3);
    m_heading = noteLabel({});
    m_in = makeBox("phrase-fade-in", tr("Fade in"), &PhraseFade::inSeconds);
    m_out = makeBox("phrase-fade-out", tr("Fade out"), &PhraseFade::outSeconds);
    m_usual = new QToolButton;
    m_usual->setObjectName("usual-fades");
    m_usual->setText(tr("Usual"));
    describe(m_usual, tr("Usual fades"),
             tr("Give this phrase the edge fade of all the others again"));
    connect(m_usual, &QToolButton::clicked, this,
            [this] { m_document.changeFades(tr("Usual fades"), others()); });
    inner->addWidget(m_heading);
    addRow(*inner, {}, {m_in, m_out, m_usual});
    column.addWidget(m_controls);

    connect(&m_document, &Document::changed, this, &PhraseFades::showChosen);
    for (const auto signal : {&Timeline::cursorMoved, &Timeline::selectionChanged}) {
        connect(&m_timeline, signal, this, &PhraseFades::showChosen);
    }
    showChosen();
}

bool PhraseFades::applies() const
{
    return engineOf(m_document.settings()).voiceWith != nullptr;
}

PhraseFade PhraseFades::chosen() const
{
    const Interval span = selectionOrPhrase(m_document, m_timeline);
    const FrameRange frames = framesIn(span);
    const miller::Fades fades(m_document.settings().number(miller::fadeSetting),
                              m_document.fades());
    return {std::max(span.from, 0.0), span.to, fades.secondsBefore(frames.begin),
            fades.secondsAfter(frames.end - 1)};
}

std::vector<PhraseFade> PhraseFades::others() const
{
    const PhraseFade mine = chosen();
    std::vector<PhraseFade> fades = m_document.fades();
    std::erase_if(fades, [&](const PhraseFade& fade) {
        const double middle = std::midpoint(fade.fromSeconds, fade.toSeconds);
        return middle >= mine.fromSeconds && middle <= mine.toSeconds;
    });
    return fades;
}

QDoubleSpinBox* PhraseFades::makeBox(const QString& id, const QString& name,
                                     double PhraseFade::* which)
{
    auto* box = new GuardedBox<QDoubleSpinBox>;
    box->explainRefusals(std::bind_front(&Messages::tell, &m_messages));
    box->setObjectName(id);
    box->setRange(0, miller::longestFadeSeconds);
    box->setDecimals(3);
    box->setSingleStep(0.01);
    box->setSuffix(tr(" s"));
    box->setKeyboardTracking(false);
    ignoreWheelUnlessFocused(box);
    describe(box, name, tr("%1: how long this phrase takes to go through 60 dB").arg(name));
    connect(box, &QDoubleSpinBox::valueChanged, this, [this, name, which](double seconds) {
        std::vector<PhraseFade> fades = others();
        PhraseFade& fade = fades.emplace_back(chosen());
        fade.*which = seconds;
        const QString step = tr("%1 at %2").arg(name, timeText(fade.fromSeconds));
        const QUndoStack& history = m_document.undoStack();
        m_document.changeFades(step, std::move(fades), history.undoText() == step);
    });
    return box;
}

void PhraseFades::showChosen()
{
    m_controls->setVisible(applies());
    if (!applies()) {
        return;
    }
    const PhraseFade fade = chosen();
    const bool sung = soundsIn(m_document, {fade.fromSeconds, fade.toSeconds});
    m_heading->setText(sung ? tr("Fade in and out of the phrase from %1 to %2:")
                                  .arg(timeText(fade.fromSeconds), timeText(fade.toSeconds))
                            : tr("Put the cursor in a phrase to set its fades."));
    for (const auto& [box, seconds] : {std::pair{m_in, fade.inSeconds}, {m_out, fade.outSeconds}}) {
        const QSignalBlocker quiet(box);
        box->setEnabled(sung);
        if (box->value() != seconds) {
            box->setValue(seconds);
        }
    }
    m_usual->setEnabled(others().size() < m_document.fades().size());
}

void PhraseFades::paint(QPainter& painter, const PlotMap& map) const
{
    for (const PhraseFade& fade : applies() ? m_document.fades() : std::vector<PhraseFade>()) {
        const auto at = [&](double seconds, double up) {
            return QPointF(map.pixelX(map.x.scaled(9, map.x.at(0.5)).clamped(seconds)),
                           map.area.bottom() - up);
        };
        drawLine(painter,
                 std::array{at(fade.fromSeconds - fade.inSeconds, 10), at(fade.fromSeconds, 30),
                            at(fade.toSeconds, 30), at(fade.toSeconds + fade.outSeconds, 10)},
                 QPen(Qt::white, 1.5), true);
    }
}

} // namespace recitar
