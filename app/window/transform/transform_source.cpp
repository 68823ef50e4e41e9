#include "app/window/transform/transform_source.h"

#include "analysis/pipeline/all_settings.h"
#include "analysis/pipeline/presets.h"
#include "analysis/transform/settings.h"
#include "analysis/transform/transformation.h"
#include "app/document/sounds.h"
#include "app/window/view/sound_choice.h"
#include "widgets/controls/setting_editor.h"
#include "widgets/controls/setting_text.h"
#include "widgets/style/units.h"

#include <QFormLayout>
#include <QLabel>

namespace recitar {

using transform::sourceSetting;

TransformSource::TransformSource(Document& document, SoundChoice& soundChoice)
    : m_document(document), m_soundChoice(soundChoice), m_row(new QWidget)
{
    auto* editor = new SettingEditor(sourceSetting);
    auto* label = new QLabel(toQString(sourceSetting.label));
    label->setMinimumWidth(label->fontMetrics().height() * 7);
    auto* form = new QFormLayout(m_row);
    form->setContentsMargins({});
    form->addRow(label, editor);
    connect(editor, &SettingEditor::edited, this, [this](const QString& word) {
        m_originalChosen = word == "original";
        Settings changed = m_document.settings();
        changed.set(sourceSetting, word.toStdString());
        m_document.changeSettings(changeText(sourceSetting, changed), changed);
    });
    connect(&document, &Document::opened, this, [this] {
        m_originalChosen = false;
        m_justOpened = true;
    });
    connect(&document, &Document::changed, this,
            [this, editor] { editor->showValue(isRestoration() ? "restored" : "original"); });
    connect(&document, &Document::settingsChanged, this, &TransformSource::follow);
}

void TransformSource::change(const QString& name, const Setting& which, std::string_view text,
                             bool continued)
{
    Settings changed = m_document.settings();
    changed.set(which, text);
    if (asksForTransformation(changed) && isRestoration()) {
        changed.set(sourceSetting, "restored");
    }
    m_document.changeSettings(name, changed, continued);
}

bool TransformSource::isRestoration() const
{
    const Settings& settings = m_document.settings();
    const bool nothingRestored =
        cleanPreset().matches(settings) && m_document.envelopeEdits().empty();
    return settings.is(sourceSetting, "restored") ||
           (!asksForTransformation(settings) && !m_originalChosen && !nothingRestored);
}

/// Whoever changes the transformation wants to hear it, and whoever takes it away, the restoration.
void TransformSource::follow(const Settings& earlier)
{
    const Settings& settings = m_document.settings();
    const bool fresh =
        std::exchange(m_justOpened, false) || differInStage(earlier, settings, Stage::Transform);
    if (fresh && asksForTransformation(settings)) {
        m_soundChoice.hear(sound_id::transformed);
    } else if (asksForTransformation(earlier) && !asksForTransformation(settings)) {
        if (m_soundChoice.heard() == sound_id::transformed) {
            m_soundChoice.hear(sound_id::restored);
        }
        if (m_soundChoice.shown() == sound_id::transformed) {
            m_soundChoice.show(sound_id::restored);
        }
    }
}

} // namespace recitar
