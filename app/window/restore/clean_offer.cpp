#include "app/window/restore/clean_offer.h"

#include "analysis/restore/ensemble/ensemble_stems.h"
#include "app/document/sounds.h"
#include "app/window/restore/preset_choice.h"
#include "app/window/shell/layout.h"
#include "app/window/shell/messages.h"
#include "app/window/study/panel/formant_tracks.h"
#include "app/window/view/picture.h"
#include "app/window/view/sound_choice.h"
#include "widgets/style/units.h"

#include <QUndoStack>

namespace recitar {

CleanOffer::CleanOffer(Document& document, JobBoard& jobs, Messages& messages,
                       SoundChoice& soundChoice, Picture& picture, PresetChoice& presets,
                       FormantTracks& formants, Layout& layout)
    : m_document(document), m_messages(messages), m_soundChoice(soundChoice), m_picture(picture),
      m_presets(presets), m_formants(formants), m_layout(layout), m_job(jobs)
{
    connect(&document, &Document::opened, this, [this] {
        m_job.cancel();
        m_isNew = m_document.side().pending();
    });
    // Whoever goes to work has answered.
    connect(&document.undoStack(), &QUndoStack::indexChanged, this, [this] {
        if (!m_offer.isEmpty()) {
            m_messages.retract(std::exchange(m_offer, {}));
        }
    });
    connect(&document, &Document::analysisChanged, this, &CleanOffer::judge);
    connect(&document, &Document::settingsChanged, this, [this](const Settings& earlier) {
        const bool clean = cleanPreset().matches(m_document.settings());
        const bool edited = !m_document.envelopeEdits().empty();
        if (clean != cleanPreset().matches(earlier) &&
            m_soundChoice.heard() != sound_id::transformed) {
            m_soundChoice.hear(clean && !edited ? sound_id::original : sound_id::restored);
        }
    });
}

void CleanOffer::judge()
{
    if (m_document.analysis() && m_document.recording() && std::exchange(m_isNew, false) &&
        !cleanPreset().matches(m_document.settings())) {
        m_job.start(
            [recording = m_document.recording(), side = m_document.side()](const Progress&) {
                return materialOf(*recording, leadingTrack(side.tracks()));
            },
            std::bind_front(&CleanOffer::offer, this));
    }
}

void CleanOffer::offer(Material material)
{
    if (material.hasSurfaceNoise &&
        (material.hasVoice || keepsWholeRecord(m_document.settings())) && !material.isSpeech) {
        return;
    }
    const QString found = material.isSpeech ? tr("This seems to be speech.")
                          : material.hasVoice || keepsWholeRecord(m_document.settings())
                              ? tr("No surface noise was found.")
                          : material.hasSurfaceNoise
                              ? tr("No singer was found, so the restored voice is silent. To "
                                   "restore the music, choose Whole record.")
                              : tr("No singer was found, so the restored voice is silent.");
    const SourceInfo& info = m_document.info();
    // This takes the place of what was said of the channels.
    const QString mono =
        info.channels > 1
            ? tr(" The file is made mono: %1 is used.").arg(toQString(info.channelUsed))
            : "";
    m_offer = found +
              tr(" The preset Clean recording follows whatever leads, and repairs nothing.") + mono;
    m_messages.offer(m_offer, toQString(cleanPreset().name),
                     std::bind_front(&CleanOffer::accept, this, material));
}

void CleanOffer::accept(Material material)
{
    m_presets.choose(cleanPreset());
    m_layout.showArrangement(Arrangement::Analyse);
    if (material.isSpeech) {
        m_picture.showSpeech();
        m_formants.showForThisDocument();
    }
}

} // namespace recitar
