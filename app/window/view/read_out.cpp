#include "app/window/view/read_out.h"

#include "analysis/signal/spectrum.h"
#include "analysis/track/scale.h"
#include "app/document/document.h"
#include "app/document/sounds.h"
#include "app/window/view/picture.h"
#include "app/window/view/sound_choice.h"
#include "widgets/style/units.h"
#include "widgets/views/spectrogram_view.h"

#include <QLabel>
#include <QStatusBar>

namespace recitar {

ReadOut::ReadOut(QStatusBar& statusBar, Document& document, Sounds& sounds, JobBoard& jobs,
                 SpectrogramView& spectrogram, SoundChoice& soundChoice, Picture& picture)
    : m_document(document), m_sounds(sounds), m_soundChoice(soundChoice), m_picture(picture),
      m_pointer(new QLabel), m_levelJob(jobs)
{
    m_pointer->setObjectName("read-out");
    m_pointer->setAccessibleName(tr("Under the pointer"));
    m_pointer->setFixedWidth(
        m_pointer->fontMetrics().horizontalAdvance(" 00:00.000   00000 Hz   G♯8 +00   -100 dB"));
    m_pointer->setIndent(4);
    statusBar.insertWidget(0, m_pointer);
    connect(&spectrogram, &SpectrogramView::pointerMoved, this, &ReadOut::showPointer);
    connect(&spectrogram, &SpectrogramView::pointerLeft, this, [this] {
        m_levelJob.cancel();
        m_pointer->clear();
    });
}

void ReadOut::showPointer(Pointer pointer)
{
    m_place = tr("%1   %2 Hz   %3")
                  .arg(timeText(pointer.seconds, 3))
                  .arg(pointer.hz, 0, 'f', 0)
                  .arg(noteText(pointer.hz, m_document.settings().number(referenceASetting)));
    m_pointer->setText(m_place + m_level);
    const LazyAudio sound = m_sounds.sound(m_soundChoice.shown());
    if (!sound) {
        return;
    }
    m_levelJob.follow(
        [sound, pointer, window = m_picture.windowSeconds()](const Progress& progress) {
            SpectrumAnalyser analyser(sound.rate, window, 3);
            const Index centre = std::llround(pointer.seconds * sound.rate);
            const Excerpt frame =
                sound.read(SampleRange{centre, centre}.widened(analyser.windowLength()), progress);
            return analyser.spectrum(frame.samples, centre - frame.start).at(pointer.hz);
        },
        [this](float db) {
            m_level = db > floorDb ? tr("   %1 dB").arg(qRound(db)) : QString();
            m_pointer->setText(m_place + m_level);
        });
}

} // namespace recitar
