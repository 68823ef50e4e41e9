#include "app/window/view/sound_choice.h"

#include "app/document/sounds.h"

namespace recitar {

SoundChoice::SoundChoice(Document& document, Sounds& sounds)
    : m_sounds(sounds), m_shown(sound_id::original), m_heard(sound_id::restored),
      m_lastResult(sound_id::restored)
{
    connect(&document, &Document::opened, this, [this] {
        show(sound_id::original);
        hear(sound_id::restored);
    });
    connect(&sounds, &Sounds::listChanged, this, [this] {
        show(m_shown);
        hear(m_heard);
    });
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
}

} // namespace recitar
