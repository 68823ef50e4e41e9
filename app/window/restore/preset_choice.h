#pragma once

#include "analysis/pipeline/presets.h"
#include "app/document/job.h"

class QMenu;
class QToolButton;

namespace recitar {

class Actions;
class Dialogs;
class Document;
class Messages;

/// Chooses, saves and deletes presets, and says which one the settings are.
class PresetChoice : public QObject {
public:
    PresetChoice(Document& document, JobBoard& jobs, Actions& actions, Messages& messages,
                 Dialogs& dialogs);

    /// Put it in a layout.
    QToolButton* button() const { return m_button; }
    /// One undo step.
    void choose(const Preset& preset);

private:
    /// Runs `change` on the folder of presets, and then reads that again.
    void update(const std::function<void()>& change, const QString& news);
    const Preset* current() const;
    void list();
    void showCurrent();
    void save();
    void remove(const Preset& preset);

    Document& m_document;
    Messages& m_messages;
    Dialogs& m_dialogs;
    QMenu* m_menu;
    QMenu* m_deletions;
    QToolButton* m_button;
    std::vector<Preset> m_presets = builtInPresets();
    std::string m_preferred; ///< The one last chosen or saved, should several fit the settings.
    Job m_job;
};

} // namespace recitar
