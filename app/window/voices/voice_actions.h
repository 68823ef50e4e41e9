#pragma once

#include "analysis/base/range.h"

#include <QObject>

class QAction;
class QMenu;

namespace recitar {

class Actions;
struct ActionSpec;
class Corrections;
class Document;
class Messages;
class Timeline;

/// Chooses among the voices of a side, and moves notes from one to another.
class VoiceActions : public QObject {
public:
    VoiceActions(Document& document, Timeline& timeline, Actions& actions, Messages& messages,
                 Corrections& corrections);

private:
    /// It is in the menu only while `applies`.
    QAction* add(const ActionSpec& spec, const std::function<bool()>& applies,
                 const std::function<void()>& run);
    void addExchanges(std::size_t other);
    /// The selection, or else the chosen voice's note at the cursor. Throws Error if there is
    /// neither.
    FrameRange note() const;
    void give(std::size_t other);
    void swapFromHere(std::size_t other);
    void markInstrument();
    void remove();

    Document& m_document;
    Timeline& m_timeline;
    Actions& m_actions;
    Messages& m_messages;
    QMenu* m_menu;
};

} // namespace recitar
