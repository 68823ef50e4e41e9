#include "app/window/study/shown_subject.h"

#include "app/document/sounds.h"
#include "app/window/view/sound_choice.h"
#include "widgets/plot/timeline.h"

namespace recitar {

Subject ShownSubject::current() const
{
    const QString& id = m_soundChoice.shown();
    return {m_document.graph(), id == sound_id::original ? LazyAudio() : m_sounds.sound(id),
            id == sound_id::transformed};
}

Interval timesAffectedBy(FrameRange frames)
{
    return {frameTime(frames.begin) - envelopeReachSeconds,
            frameTime(frames.end) + envelopeReachSeconds};
}

void ShownSubject::watch(QObject* context, const std::function<void(Interval)>& stale) const
{
    QObject::connect(&m_document, &Document::trackChanged, context,
                     [stale](FrameRange frames) { stale(timesAffectedBy(frames)); });
    QObject::connect(&m_soundChoice, &SoundChoice::shownChanged, context,
                     [this, stale] { stale(m_timeline.whole()); });
    QObject::connect(
        &m_sounds, &Sounds::changed, context, [this, stale](const QString& id, SampleRange span) {
            if (id == m_soundChoice.shown() && id != sound_id::original && m_document.isOpen()) {
                const double rate = m_document.audio().rate;
                stale(timesAffectedBy({frameAt(static_cast<double>(span.begin) / rate),
                                       frameAt(static_cast<double>(span.end) / rate)}));
            }
        });
}

} // namespace recitar
