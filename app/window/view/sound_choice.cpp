#include "app/window/view/sound_choice.h"

#include "app/document/sounds.h"

namespace recitar {

SoundChoice::SoundChoice(Document& document, Sounds& sounds)
    : m_sounds(sounds), m_shown(sound_id::original), m_heard(sound_id::restored),
      m_lastResult(sound_id::restored)
{
    connect(&document, &Document::opened, this, [this] {
        m_followed.clear();
        show(sound_id::original);
        hear(sound_id::restored);
    });
    connect(&sounds, &Sounds::listChanged, this, [this] {
        show(m_shown);
        hear(m_heard);
    });
    connect(&sounds, &Sounds::changed, this, &SoundChoice::follow);
}

void SoundChoice::show(const QString& id)
{
    const QString known = m_sounds.entry(id).id.isEmpty() ? sound_id::original : id;
    if (std::exchange(m_shown, known) != known) {
        emit shownChanged();
    }
}

void SoundChoice::hear(const QString& id)
{
    const QString known = m_sounds.entry(id).id.isEmpty() ? sound_id::restored : id;
    if (known == sound_id::restored || known == sound_id::transformed) {
        m_lastResult = known;
    }
    if (std::exchange(m_heard, known) != known) {
        emit heardChanged();
    }
    follow();
}

void SoundChoice::setLinked(bool linked)
{
    m_linked = linked;
    m_followed.clear();
    follow();
}

void SoundChoice::keepToOriginal(bool keeps)
{
    m_keepsToOriginal = keeps;
    follow();
}

void SoundChoice::follow()
{
    const Sounds::Entry heard = m_sounds.entry(m_heard);
    const QString wanted =
        heard.viewable && heard.sound && !m_keepsToOriginal ? m_heard : sound_id::original;
    if (m_linked && std::exchange(m_followed, wanted) != wanted) {
        show(wanted);
    }
}

} // namespace recitar
