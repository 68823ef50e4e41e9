#include "app/window/restore/preset_choice.h"

#include "analysis/base/error.h"
#include "analysis/pipeline/all_settings.h"
#include "app/document/document.h"
#include "app/window/files/dialogs.h"
#include "app/window/shell/actions.h"
#include "app/window/shell/messages.h"
#include "widgets/controls/panels.h"
#include "widgets/style/units.h"

#include <QMenu>
#include <QToolButton>

namespace recitar {

PresetChoice::PresetChoice(Document& document, JobBoard& jobs, Actions& actions, Messages& messages,
                           Dialogs& dialogs)
    : m_document(document), m_messages(messages), m_dialogs(dialogs),
      m_menu(actions.addSubmenu(Place::RestorePresets, tr("&Preset"))),
      m_deletions(new QMenu(tr("&Delete"), m_menu)), m_button(new QToolButton), m_job(jobs)
{
    m_menu->setToolTipsVisible(true);
    m_menu->setEnabled(false);
    m_button->setObjectName("preset");
    m_button->setMenu(m_menu);
    m_button->setPopupMode(QToolButton::InstantPopup);
    m_button->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    describe(m_button, tr("Preset"),
             tr("Choose a named set of settings, such as Miller's of 1973, or save your own"));
    list();
    connect(&document, &Document::opened, m_menu, [this] { m_menu->setEnabled(true); });
    connect(&document, &Document::settingsChanged, this, &PresetChoice::showCurrent);
    // Another window may have saved one meanwhile.
    const auto read = [this] {
        if (!m_job.running()) {
            update([] {}, {});
        }
    };
    connect(&document, &Document::opened, this, read);
    connect(m_menu, &QMenu::aboutToShow, this, read);
}

void PresetChoice::update(const std::function<void()>& change, const QString& news)
{
    m_job.start(
        [change](const Progress&) {
            change();
            return allPresets();
        },
        [this, news](std::vector<Preset> presets) {
            if (presets != m_presets) {
                m_presets = std::move(presets);
                list();
            }
            showCurrent();
            if (!news.isEmpty()) {
                m_messages.tell(news);
            }
        });
}

const Preset* PresetChoice::current() const
{
    const Preset* best = nullptr;
    const auto worth = [this](const Preset& preset) {
        return std::pair(preset.name == m_preferred, preset.values.size());
    };
    for (const Preset& preset : m_presets) {
        if (preset.matches(m_document.settings()) &&
            (best == nullptr || worth(preset) > worth(*best))) {
            best = &preset;
        }
    }
    return best;
}

void PresetChoice::list()
{
    m_menu->clear();
    m_deletions->clear();
    for (const Preset& preset : m_presets) {
        const QString name = QString::fromStdString(preset.name);
        QAction* action =
            m_menu->addAction(withoutMnemonics(name), this, [this, preset] { choose(preset); });
        action->setObjectName("preset-" + name);
        action->setCheckable(true);
        action->setToolTip(
            plainTip(toQString(preset.file.empty() ? preset.summary : preset.file.string())));
        if (!preset.file.empty()) {
            m_deletions->addAction(withoutMnemonics(name), this, [this, preset] { remove(preset); })
                ->setObjectName("delete-preset-" + name);
        }
    }
    m_menu->addSeparator();
    QAction* saving = m_menu->addAction(tr("&Save these settings as…"), this, &PresetChoice::save);
    saving->setObjectName("save-preset");
    saving->setToolTip(plainTip(tr("Keep the settings of this restoration under a name, for other "
                                   "records and for the command line")));
    m_menu->addMenu(m_deletions);
    m_deletions->setEnabled(!m_deletions->isEmpty());
}

void PresetChoice::showCurrent()
{
    const Preset* preset = current();
    const QString name = preset != nullptr ? QString::fromStdString(preset->name) : tr("none");
    m_button->setText(tr("Preset: %1").arg(withoutMnemonics(name)));
    for (QAction* action : m_menu->actions()) {
        action->setChecked(preset != nullptr && action->objectName() == "preset-" + name);
    }
}

void PresetChoice::choose(const Preset& preset)
{
    m_messages.attempt([&] {
        if (!preset.fault.empty()) {
            throw Error(preset.fault);
        }
        // No other built-in preset would switch the repairs on again.
        Settings settings = m_document.settings();
        if (preset.file.empty() && cleanPreset().matches(settings)) {
            for (const auto& [name, value] : cleanPreset().values) {
                settings.set(settingNamed(name), settingNamed(name).initial);
            }
        }
        m_preferred = preset.name;
        m_document.changeSettings(
            tr("Preset: %1").arg(QString::fromStdString(preset.name).simplified()),
            preset.over(settings));
    });
    showCurrent();
}

void PresetChoice::save()
{
    const QString typed =
        m_dialogs.askText(tr("Save a preset"), tr("A name for the settings of this restoration:"))
            .simplified();
    if (typed.isEmpty()) {
        return;
    }
    const std::string name = typed.toStdString();
    const auto taken = std::ranges::find_if(m_presets, [&](const Preset& preset) {
        return !preset.file.empty() && samePresetName(preset.name, name);
    });
    if (taken != m_presets.end() &&
        m_dialogs.ask(tr("Replace the preset “%1”?").arg(QString::fromStdString(taken->name)),
                      tr("Its settings are lost."), {tr("&Replace"), tr("Cancel")}) != 0) {
        return;
    }
    m_preferred = name;
    update([name, settings = m_document.settings()] { savePreset(name, settings); },
           tr("Saved the preset “%1”.").arg(typed));
}

void PresetChoice::remove(const Preset& preset)
{
    // A copy, because the list may be read again while the question is open.
    const std::filesystem::path file = preset.file;
    const QString name = QString::fromStdString(preset.name);
    if (m_dialogs.ask(tr("Delete the preset “%1”?").arg(name),
                      tr("Projects keep their own settings."),
                      {tr("&Delete"), tr("Cancel")}) != 0) {
        return;
    }
    update(
        [file] {
            std::error_code error;
            std::filesystem::remove(file, error);
            if (error) {
                throw Error(file.string() + ": cannot be deleted: " + error.message());
            }
        },
        tr("Deleted the preset “%1”.").arg(name));
}

} // namespace recitar
