#pragma once

#include "analysis/track/edits.h"

#include <QObject>

#include <functional>
#include <map>

class QAction;
class QMenu;

namespace recitar {

class Aim;
class Actions;
class Document;
class SoundChoice;
class TrackEditor;
class Views;

/// Shows the track, and corrects the selection and whatever is painted in the lane.
class Corrections : public QObject {
public:
    Corrections(Document& document, Actions& actions, Views& views, SoundChoice& soundChoice,
                TrackEditor& trackEditor, Aim& aim);

    /// Gives the selection this class.
    QAction* markAction(Voicing voicing) const;
    /// The menu of the spectrogram and the lane.
    void addToContextMenu(QAction* action);
    /// While candidates can be picked, they show on every sound, ticked or not.
    void setPicking(bool picking);
    /// While another feature draws its own estimates, the candidates show only for picking.
    void setCandidatesReplaced(bool replaced) { m_candidatesReplaced = replaced; }

private:
    using Edit = std::function<TrackPatch(const PitchTrack&, FrameRange)>;

    void addLayers(Aim& aim);
    void addClassActions();
    void addEdit(const QString& id, const QString& text, const QString& tip, const QString& keys,
                 const Edit& edit, const QString& otherwise);
    void addPitchActions();
    void mark(const QString& name, FrameRange frames, Voicing voicing);

    Document& m_document;
    Actions& m_actions;
    Views& m_views;
    SoundChoice& m_soundChoice;
    TrackEditor& m_trackEditor;
    QMenu* m_context;
    std::map<Voicing, QAction*> m_markActions;
    bool m_picking = false;
    bool m_candidatesReplaced = false;
};

} // namespace recitar
