#pragma once

#include "analysis/base/range.h"

#include <QList>
#include <QObject>

class QAction;

namespace recitar {

class Actions;
class Dialogs;
class Document;
class Exports;
class Files;
class Messages;
class OpenAlbum;
struct ActionSpec;

/// The Album menu: going from side to side, their order, and what is done to all of them.
class SideActions : public QObject {
public:
    SideActions(Document& document, OpenAlbum& album, Actions& actions, Messages& messages,
                Dialogs& dialogs, Files& files, Exports& exports);

    /// These two do nothing for a place that the album lacks.
    void goTo(Index place);
    void move(Index from, Index to);

    /// For the menu of the open side's tab.
    const QList<QAction*>& ofOneSide() const { return m_ofOneSide; }
    QAction& sharing() const { return *m_sharing; }

private:
    /// It is enabled while an album is open.
    QAction* add(ActionSpec spec, const std::function<void()>& run);
    void remove();
    void copySettings();
    void cutAll();

    Document& m_document;
    OpenAlbum& m_album;
    Actions& m_actions;
    Messages& m_messages;
    Dialogs& m_dialogs;
    Files& m_files;
    QList<QAction*> m_ofOneSide;
    QAction* m_sharing = nullptr;
};

} // namespace recitar
