#include "app/window/study/panel/sound_buttons.h"

#include "app/document/sounds.h"
#include "app/window/export/exports.h"
#include "app/window/listen/playback.h"
#include "app/window/shell/actions.h"
#include "app/window/study/panel/rows.h"
#include "app/window/view/sound_choice.h"

#include <QAction>

namespace recitar {

void SoundButtons::add(QVBoxLayout& column, Place place, const QString& id, const QString& label,
                       const QString& name, const std::function<Interval()>& played)
{
    const auto addVerb = [&](const QString& verb, const QString& text, const QString& tip,
                             const std::function<void()>& run) {
        return m_actions.add({place, verb + '-' + id, text, tip, "", "", Needs::Nothing}, run);
    };
    const QList<QAction*> actions{
        addVerb("show", QObject::tr("&Show"),
                QObject::tr("Show this sound in the spectrogram, or the original again"),
                [this, id] {
                    m_soundChoice.show(m_soundChoice.shown() == id ? sound_id::original : id);
                }),
        addVerb("play", QObject::tr("&Play"), QObject::tr("Choose this sound to hear, and play it"),
                [this, id, played] {
                    m_soundChoice.hear(id);
                    m_playback.playSpan(played());
                }),
        addVerb("export", QObject::tr("&Export…"), QObject::tr("Write this sound to a file"),
                [this, id] { m_exports.exportSound(id); })};
    actions.front()->setCheckable(true);
    QMenu* menu = m_actions.addSubmenu(place, name);
    for (QAction* action : actions) {
        m_actions.moveTo(menu, action);
    }
    const auto follow = [this, id, actions] {
        actions.front()->setChecked(m_soundChoice.shown() == id);
        for (QAction* action : actions) {
            action->setEnabled(static_cast<bool>(m_sounds.sound(id)));
        }
    };
    follow();
    QObject::connect(&m_soundChoice, &SoundChoice::shownChanged, actions.front(), follow);
    QObject::connect(&m_sounds, &Sounds::listChanged, actions.front(), follow);
    addButtonRow(column, label, actions);
}

} // namespace recitar
