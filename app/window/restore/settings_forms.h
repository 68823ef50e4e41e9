#pragma once

#include "analysis/base/setting.h"

#include <QString>

#include <functional>
#include <span>

class QWidget;

namespace recitar {

class Dialogs;
class Document;
class Messages;

/// Makes controls for settings of the document from their declarations. A setting that has no
/// effect is hidden, and each change can be undone.
class SettingsForms {
public:
    /// Takes the place of Document::changeSetting.
    using Change = std::function<void(const QString& name, const Setting&, std::string_view text,
                                      bool continued)>;

    SettingsForms(Document& document, Messages& messages, Dialogs& dialogs);

    /// Forms whose changes go through `change`.
    SettingsForms through(Change change) const;

    QWidget* make(std::span<const Setting> settings) const;
    /// A form under a heading that unfolds it. The heading is hidden while no setting applies.
    QWidget* makeFolded(const QString& title, std::span<const Setting> settings) const;

private:
    class Form;

    Document& m_document;
    Messages& m_messages;
    Dialogs& m_dialogs;
    Change m_change;
};

/// The declared settings that pass a test.
std::vector<Setting> settingsWhere(const std::function<bool(const Setting&)>& wanted);

} // namespace recitar
