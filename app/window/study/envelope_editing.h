#pragma once

#include "analysis/base/key.h"
#include "app/document/job.h"
#include "widgets/views/envelope_editor.h"

#include <QActionGroup>

#include <map>

namespace recitar {

class Actions;
class Document;
class Messages;
class Playback;
class SoundChoice;
class Timeline;
class Views;

/// A person's edits of the voice's envelope over the selection: made on the spectrum, and marked on
/// the spectrogram.
class EnvelopeEditing : public QObject {
public:
    /// `largeSpectrum` is checked while the editing lasts, which ends if it is unchecked.
    EnvelopeEditing(Document& document, Timeline& timeline, JobBoard& jobs, Actions& actions,
                    Messages& messages, Views& views, SoundChoice& soundChoice, Playback& playback,
                    QAction& largeSpectrum);

    QList<QAction*> actions() const { return m_modes.actions() << m_takeBack; }
    const EnvelopeEditor& editor() const { return m_editor; }

private:
    void addActions(Actions& actions);
    void setMode(EnvelopeEditor::Mode mode);
    void follow();
    void publish();
    void take(const EnvelopePoints& points, bool continued);
    bool isChosen(const EnvelopeEdit& edit) const;
    void paint(QPainter& painter, const PlotMap& map) const;

    Document& m_document;
    Timeline& m_timeline;
    Messages& m_messages;
    Views& m_views;
    SoundChoice& m_soundChoice;
    Playback& m_playback;
    QAction& m_largeSpectrum;
    EnvelopeEditor m_editor;
    QActionGroup m_modes{nullptr};
    QAction* m_takeBack = nullptr;
    ResultKey m_asked = 0;                 ///< Of the voice and the span of the next.
    std::map<Index, Spectrum> m_envelopes; ///< Before any edit.
    bool m_wasLarge = false;
    bool m_taking = false;
    Job m_job;
};

} // namespace recitar
