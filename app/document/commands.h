#pragma once

#include "app/document/document.h"

#include <QUndoCommand>

// The steps on a Document's undo stack. Undo and redo both exchange what a step keeps with what the
// document has.
namespace recitar {

/// Gives a step the name of the `next`, if the two are the same up to any colon.
inline bool continueName(QUndoCommand& step, const QUndoCommand& next)
{
    const bool same = next.text().section(':', 0, 0) == step.text().section(':', 0, 0);
    step.setText(same ? next.text() : step.text());
    return same;
}

/// Goes to the voice that a step changes. An analysis may have dropped it while the step was
/// undone.
inline Voice& choose(Side& side, std::size_t voice)
{
    while (side.voices.size() <= voice) {
        side.addVoice();
    }
    side.chosen = voice;
    return side.voice();
}

/// Keeps only the frames it touched.
class Document::TrackCommand : public QUndoCommand {
public:
    TrackCommand(Document& document, const QString& name, TrackPatch patch)
        : QUndoCommand(name), m_document(document), m_patch(std::move(patch)),
          m_voice(document.side().chosen), m_origin(document.m_tracking.origin())
    {
    }

    void undo() override { redo(); }

    void redo() override
    {
        State state = m_document.state();
        choose(state.side, m_voice);
        const auto analysis = state.tracking.of(m_voice);
        const int origin = state.tracking.origin();
        if (std::exchange(m_origin, origin) != origin && analysis) {
            // The tracker has run since: its frames return, not those that stood here before.
            m_patch.frames = keepManualFrames(copyFrames(analysis->track, m_patch.range()).frames,
                                              m_patch.frames);
        }
        PitchTrack track = state.side.track();
        applyPatch(track, m_patch);
        m_patch = copyFrames(state.side.track(), m_patch.range());
        state.side.setTrack(std::move(track));
        m_document.exchange(std::move(state));
    }

private:
    Document& m_document;
    TrackPatch m_patch;
    std::size_t m_voice;
    int m_origin;
};

/// Keeps one member of the side. With `continued`, it joins the last step if that changed the same
/// member.
template <typename Value>
class Document::MemberCommand : public QUndoCommand {
public:
    MemberCommand(Document& document, const QString& name, std::function<Value&(Side&)> member,
                  Value value, bool continued = false)
        : QUndoCommand(name), m_document(document), m_member(std::move(member)),
          m_other(std::move(value)), m_continued(continued)
    {
    }

    int id() const override { return 1; }

    bool mergeWith(const QUndoCommand* command) override
    {
        const auto* next = dynamic_cast<const MemberCommand*>(command);
        if (next == nullptr || !next->m_continued) {
            return false;
        }
        return !std::is_same_v<Value, Settings> || continueName(*this, *next);
    }

    void undo() override { redo(); }

    void redo() override
    {
        State state = m_document.state();
        std::swap(m_member(state.side), m_other);
        m_document.exchange(std::move(state));
    }

private:
    Document& m_document;
    std::function<Value&(Side&)> m_member;
    Value m_other;
    bool m_continued;
};

/// For a change of the settings that reaches the track. It keeps the whole side, so that undo
/// brings back exactly the track and the times there were.
class Document::SettingsCommand : public QUndoCommand {
public:
    SettingsCommand(Document& document, const QString& name, State other, bool continued = false)
        : QUndoCommand(name), m_document(document), m_other(std::move(other)),
          m_continued(continued)
    {
    }

    int id() const override { return 2; }

    bool mergeWith(const QUndoCommand* command) override
    {
        return static_cast<const SettingsCommand*>(command)->m_continued &&
               continueName(*this, *command);
    }

    void undo() override { redo(); }
    void redo() override { m_other = m_document.exchange(std::move(m_other)); }

private:
    Document& m_document;
    State m_other;
    bool m_continued;
};

/// Comparing A with B twenty times should not bury the history, so two switches in a row cancel.
class Document::SwitchCommand : public SettingsCommand {
public:
    using SettingsCommand::SettingsCommand;

    int id() const override { return 3; }

    bool mergeWith(const QUndoCommand* /*command*/) override
    {
        setObsolete(true);
        return true;
    }
};

} // namespace recitar
