#pragma once

#include "analysis/repair/findings.h"
#include "analysis/repair/hand_repair.h"

#include <QObject>
#include <span>

class QAction;

namespace recitar {

class Actions;
class Document;
class Messages;
class SpectrogramView;
class Timeline;
class Tools;

/// For people: "Mend", "Turn down" and so on.
QString labelOf(HandRepair::Kind kind);

/// Mending by hand: its keys, its two tools, and its marks on the spectrogram.
class Repairs : public QObject {
public:
    Repairs(Document& document, Timeline& timeline, Actions& actions, Messages& messages,
            SpectrogramView& spectrogram, Tools& tools);

    /// One undo step.
    void add(const HandRepair& repair);
    /// One undo step for all.
    void cutOut(std::span<const LockedGroove> grooves);
    /// For buttons elsewhere.
    const QList<QAction*>& actions() const { return m_actions; }

private:
    void addSelection(HandRepair::Kind kind);
    void mend();
    void takeBack();
    void addBox(const HandRepair& repair);

    Document& m_document;
    Timeline& m_timeline;
    Messages& m_messages;
    QList<QAction*> m_actions;
};

} // namespace recitar
