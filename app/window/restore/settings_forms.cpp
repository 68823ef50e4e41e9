#include "app/window/restore/settings_forms.h"

#include "analysis/base/error.h"
#include "analysis/io/text/typed_path.h"
#include "analysis/pipeline/all_settings.h"
#include "app/document/document.h"
#include "app/window/files/dialogs.h"
#include "app/window/files/paths.h"
#include "app/window/shell/messages.h"
#include "widgets/controls/panels.h"
#include "widgets/controls/setting_editor.h"
#include "widgets/controls/setting_text.h"
#include "widgets/style/units.h"

#include <QElapsedTimer>
#include <QFormLayout>
#include <QLabel>

namespace recitar {
namespace {

/// Steps of a spin box that come this quickly are one gesture.
constexpr qint64 gestureMs = 700;

} // namespace

class SettingsForms::Form : public QWidget {
public:
    Form(const SettingsForms& forms, std::span<const Setting> settings);

    /// Whether any of its settings has an effect.
    bool anyApplies() const;

private:
    void take(const Setting& setting, const QString& text);
    void showValues();

    Document& m_document;
    Messages& m_messages;
    Dialogs& m_dialogs;
    Change m_change;
    std::vector<std::pair<Setting, SettingEditor*>> m_rows;
    QElapsedTimer m_sinceChange;
};

SettingsForms::Form::Form(const SettingsForms& forms, std::span<const Setting> settings)
    : m_document(forms.m_document), m_messages(forms.m_messages), m_dialogs(forms.m_dialogs),
      m_change(forms.m_change)
{
    auto* form = new QFormLayout(this);
    form->setContentsMargins({});
    form->setVerticalSpacing(4);
    for (const Setting& setting : settings) {
        auto* editor = new SettingEditor(setting);
        auto* label = new QLabel(toQString(setting.label));
        label->setToolTip(settingTip(setting));
        label->setMinimumWidth(std::max(label->sizeHint().width(), fontMetrics().height() * 7));
        form->addRow(label, editor);
        m_rows.emplace_back(setting, editor);
        connect(editor, &SettingEditor::edited, this,
                [this, setting](const QString& text) { take(setting, text); });
        connect(editor, &SettingEditor::browseRequested, this, [this, setting] {
            const auto path = m_dialogs.askOpen(toQString(setting.name), toQString(setting.label),
                                                audioFilters());
            if (!path.empty()) {
                take(setting, fromPath(path));
            }
        });
    }
    connect(&m_document, &Document::settingsChanged, this, &Form::showValues);
    connect(&m_document, &Document::refused, this, &Form::showValues);
    showValues();
}

bool SettingsForms::Form::anyApplies() const
{
    return std::ranges::any_of(
        m_rows, [this](const auto& row) { return applies(row.first, m_document.settings()); });
}

void SettingsForms::Form::take(const Setting& setting, const QString& text)
{
    Settings settings = m_document.askedSettings();
    m_messages.attempt([&] {
        try {
            settings.set(setting,
                         setting.kind == Setting::Kind::Path
                             ? typedPath(text.toStdString(), workingFolder(m_document)).string()
                             : text.toStdString());
        } catch (const Error&) {
            throw Error(QObject::tr("%1 cannot be “%2”: it takes %3.")
                            .arg(fullLabel(setting), text, acceptedText(setting))
                            .toStdString());
        }
    });
    if (settings == m_document.askedSettings()) {
        showValues();
        return;
    }
    const bool stepped =
        setting.kind == Setting::Kind::Number || setting.kind == Setting::Kind::Integer;
    const bool continued =
        stepped && m_sinceChange.isValid() && !m_sinceChange.hasExpired(gestureMs);
    m_sinceChange.start();
    m_change(changeText(setting, settings), setting, settings.text(setting), continued);
}

void SettingsForms::Form::showValues()
{
    const Settings settings = m_document.askedSettings();
    for (const auto& [setting, editor] : m_rows) {
        editor->showValue(toQString(settings.text(setting)));
        static_cast<QFormLayout*>(layout())->setRowVisible(editor, applies(setting, settings));
    }
}

SettingsForms::SettingsForms(Document& document, Messages& messages, Dialogs& dialogs)
    : m_document(document), m_messages(messages), m_dialogs(dialogs),
      m_change(std::bind_front(&Document::changeSetting, &document))
{
}

SettingsForms SettingsForms::through(Change change) const
{
    SettingsForms forms = *this;
    forms.m_change = std::move(change);
    return forms;
}

QWidget* SettingsForms::make(std::span<const Setting> settings) const
{
    return new Form(*this, settings);
}

QWidget* SettingsForms::makeFolded(const QString& title, std::span<const Setting> settings) const
{
    auto* form = new Form(*this, settings);
    QWidget* whole = folded(title, QObject::tr("Show or hide these settings"), form);
    if (!form->anyApplies()) {
        whole->hide();
    }
    QObject::connect(&m_document, &Document::settingsChanged, whole,
                     [whole, form] { whole->setVisible(form->anyApplies()); });
    return whole;
}

std::vector<Setting> settingsWhere(const std::function<bool(const Setting&)>& wanted)
{
    std::vector<Setting> found;
    std::ranges::copy_if(allSettings(), std::back_inserter(found), wanted);
    return found;
}

} // namespace recitar
