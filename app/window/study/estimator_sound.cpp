#include "app/window/study/estimator_sound.h"

#include "analysis/restore/engines.h"
#include "analysis/restore/miller/settings.h"
#include "app/document/sounds.h"
#include "app/window/listen/playback.h"
#include "app/window/shell/messages.h"
#include "app/window/view/sound_choice.h"
#include "app/window/view/spans.h"
#include "widgets/style/units.h"

namespace recitar {
namespace {

const QString rebuiltId = QStringLiteral("rebuilt");

} // namespace

EstimatorSound::EstimatorSound(Document& document, Sounds& sounds, Timeline& timeline,
                               Messages& messages, SoundChoice& soundChoice, Playback& playback)
    : m_document(document), m_sounds(sounds), m_timeline(timeline), m_messages(messages),
      m_soundChoice(soundChoice), m_playback(playback)
{
    connect(&document, &Document::audioChanged, this, [this] {
        m_estimator = nullptr;
        m_sounds.withdraw(rebuiltId);
    });
    connect(&document, &Document::changed, this, &EstimatorSound::offer);
}

void EstimatorSound::play(const Estimator& estimator)
{
    const Interval span = selectionOrPhrase(m_document, m_timeline);
    if (!m_document.canRender()) {
        m_messages.tell(tr("The pitch has to be found first."));
    } else if (!soundsIn(m_document, span)) {
        m_messages.tell(
            tr("The track is silent here, so there is nothing to build. Select a note, or "
               "for an instrument choose the preset Clean recording."));
    } else {
        m_estimator = &estimator;
        offer();
        m_soundChoice.hear(rebuiltId);
        m_playback.playSpan(span);
    }
}

void EstimatorSound::offer()
{
    if (m_estimator == nullptr || !m_document.canRender()) {
        return;
    }
    Side side = m_document.side();
    side.settings.set(engineSetting, "miller");
    side.settings.set(miller::envelopeSetting, m_estimator->name);
    const QString label = toQString(m_estimator->label);
    m_sounds.offer({rebuiltId, tr("Rebuilt"),
                    tr("The voice built again through an envelope: %1").arg(label),
                    m_document.graph().with(std::move(side)).sound(output::voice)});
}

} // namespace recitar
