#include "app/window/restore/aim.h"

#include "analysis/finish/horn/settings.h"
#include "analysis/pipeline/presets.h"
#include "analysis/restore/engines.h"
#include "analysis/restore/stems.h"
#include "app/document/document.h"
#include "app/window/files/new_recording.h"
#include "app/window/shell/actions.h"

#include <QAction>

namespace recitar {

Aim::Aim(QWidget& window, Document& document, Actions& actions) : m_document(document)
{
    for (const auto& [whole, id, text, tip] :
         {std::tuple{true, "voice-and-accompaniment", tr("&Whole record"),
                     tr("Keep the singer and the instruments, without the surface noise")},
          std::tuple{false, "voice-only", tr("&Voice alone"), tr("Keep the singer alone")}}) {
        m_choices.append(actions.add({Place::RestoreMix, id, text, tip},
                                     [this, whole = whole, name = QString(text).remove('&')] {
                                         m_asked = false;
                                         m_document.changeSettings(
                                             name, withAim(m_document.settings(), whole));
                                         update();
                                     }));
        m_choices.last()->setCheckable(true);
    }
    actions.add(
        {Place::RestorePresets, "ask-aim", tr("Open new recordin&gs as…"),
         tr("Choose whether a new recording opens as the whole record or as the voice alone"), "",
         "", Needs::Nothing},
        [&window] { askForAim(window); });
    connect(&document, &Document::opened, this, [this] { m_asked = false; });
    connect(&document, &Document::edited, this, &Aim::askForTrack);
    connect(&document, &Document::changed, this, &Aim::update);
}

void Aim::askForTrack()
{
    m_asked = m_asked || !m_showsTrack;
    update();
}

void Aim::setAnalysing(bool analysing)
{
    m_analysing = analysing;
    update();
}

void Aim::update()
{
    const Settings& settings = m_document.settings();
    m_choices.front()->setChecked(keepsWholeRecord(settings));
    m_choices.back()->setChecked(settings.is(accompanimentSetting, "off") &&
                                 !settings.is(voiceSetting, "off"));
    const bool shapesVoice = std::ranges::any_of(m_document.side().voices, [](const Voice& voice) {
        return voice.gainDb != 0 || voice.solo || !voice.envelopeEdits.empty();
    });
    const bool shows = m_asked || m_analysing || shapesVoice || !keepsWholeRecord(settings) ||
                       remasters(settings) || !engineKeepsPhase(settings);
    if (std::exchange(m_showsTrack, shows) != shows) {
        emit changed();
    }
}

} // namespace recitar
