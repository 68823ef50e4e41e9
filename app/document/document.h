#pragma once

#include "analysis/pipeline/graph/graph.h"
#include "analysis/repair/recording.h"
#include "analysis/track/edits.h"
#include "app/document/job.h"
#include "app/document/reading.h"
#include "app/document/tracking.h"

class QUndoStack;

namespace recitar {

/// The open side. Every change can be undone, and whatever a change makes stale is made again in
/// the background.
class Document : public QObject {
    Q_OBJECT

public:
    /// Enough for the stems of a side of five minutes, and for what is made of them.
    static constexpr Index cacheBytes = 144'000'000;

    explicit Document(JobBoard& board);
    ~Document() override;

    /// Replaces the document. The side's track must fit the audio.
    void open(Reading reading, Side side);

    bool isOpen() const { return m_reading.transfer != nullptr; }

    /// The side and all that is made of it, as a job can keep it.
    const Graph& graph() const { return m_graph; }
    const Side& side() const { return m_graph.side(); }
    const Settings& settings() const { return side().settings; }
    const PitchTrack& track() const { return side().track(); }
    const std::shared_ptr<const PitchTrack>& sharedTrack() const { return side().voice().track; }
    const std::vector<Marker>& markers() const { return side().markers; }
    const HandRepairs& repairs() const { return side().repairs; }
    const EnvelopeEdits& envelopeEdits() const { return side().voice().envelopeEdits; }
    const std::vector<miller::PhraseFade>& fades() const { return side().voice().fades; }
    bool usingB() const { return side().comparison && side().comparison->usingB; }

    /// After an undo of the channel, the speed or a curve, these three stay as they were until the
    /// file has been read again.
    const Audio& audio() const { return m_graph.audio(); }
    const SourceInfo& info() const { return m_graph.transfer()->info; }
    const Overview& overview() const { return m_reading.overview; }

    /// Whether they are those of the settings.
    bool isRead() const { return isOpen() && m_reading.transfer->suits(settings()); }

    /// Null until the automatic repairs are made. It takes a person's a moment after the side does.
    const std::shared_ptr<const Recording>& recording() const { return m_recording; }
    /// Whether there is a recording, and it holds all the repairs.
    bool isPrepared() const { return m_recording && m_recording->repairs() == repairs(); }
    bool canRender() const { return isPrepared() && !side().pending() && isRead(); }

    /// Of the chosen voice. Null, and empty, until the tracker has run.
    std::shared_ptr<const PitchAnalysis> analysis() const { return m_tracking.of(side().chosen); }
    std::span<const Candidates> candidates() const
    {
        return analysis() ? analysis()->candidates : std::span<const Candidates>();
    }

    /// Whether reading, the repairs or the tracker are at work.
    bool analysing() const
    {
        return m_analysisJob.running() || m_readJob.running() || m_repairJob.running();
    }
    /// Whether a change of the settings waits for the file to be read again.
    bool rereading() const { return m_readJob.running(); }
    /// The settings as they will be once it has been read.
    Settings askedSettings() const { return withChanges(settings(), m_asked); }

    /// One undo step. Returns false, and adds none, if the patch changes nothing.
    bool edit(const QString& name, TrackPatch patch);

    /// One undo step, or with `continued` a part of the last one if their names are the same up to
    /// any colon. A new channel or speed takes effect once the file has been read again, together
    /// with any that was asked for meanwhile. Settings that cannot work are refused().
    void changeSettings(const QString& name, const Settings& settings, bool continued = false);

    /// The same for one setting. Unlike that, it can take back a change that still waits.
    void changeSetting(const QString& name, const Setting& setting, std::string_view text,
                       bool continued = false);

    /// Goes from set A of the settings to set B, or back; B begins as a copy. It is an undo step,
    /// which switching straight back takes away.
    void switchSettings();

    /// One undo step, or with `continued` a part of the last one if that changed the markers.
    void changeMarkers(const QString& name, std::vector<Marker> markers, bool continued = false);

    /// One undo step. The recording takes them in the background.
    void changeRepairs(const QString& name, HandRepairs repairs);

    /// These two are one undo step, or with `continued` a part of the last one of their kind.
    void changeEnvelopeEdits(const QString& name, EnvelopeEdits edits, bool continued = false);
    void changeFades(const QString& name, std::vector<miller::PhraseFade> fades,
                     bool continued = false);
    /// The track and the edits are those of this voice from now on. It is no undo step.
    void chooseVoice(std::size_t voice);
    /// Takes the voices of `changed`, and its choice among them. One undo step, or with `continued`
    /// a part of the last one if their names are the same up to any colon.
    void changeVoices(const QString& name, const Side& changed, bool continued = false);
    /// One undo step.
    void changeTags(const QString& name, TagEdits tags);

    /// Runs the tracker again for every frame that no person set.
    void analyseAgain();

    /// Takes up reading or analysis that was cancelled, or has failed.
    void resumeAnalysis();

    /// Notices if a file that the settings name has been replaced.
    void lookAtFiles();

    /// For a slot of opened() that has more urgent work: the analysis waits until a stop is
    /// requested on `hold`, for half a second at most.
    void holdAnalysis(std::stop_token hold) { m_hold = std::move(hold); }

    QUndoStack& undoStack() const { return *m_undoStack; }
    bool isModified() const;

    /// Counts the steps done and undone, so that a save can tell whether it is still up to date.
    int revision() const { return m_revision; }

signals:
    /// Another document took the place of the last. The signals below follow.
    void opened();
    /// Also by a new channel or speed.
    void audioChanged();
    /// The recording or the analysis came or went.
    void analysisChanged();
    void trackChanged(recitar::FrameRange frames);
    /// After trackChanged, if edit() was the cause.
    void edited(recitar::FrameRange frames);
    void settingsChanged(const recitar::Settings& earlier);
    /// Another is chosen, one came or went, or one became an instrument or a singer.
    void voicesChanged();
    void markersChanged();
    void repairsChanged();
    /// After any of the above.
    void changed();

    /// A change of the settings was not made. The `cause` is empty if a job has told it already.
    void refused(const QString& cause);

private:
    class TrackCommand;
    class SettingsCommand;
    class SwitchCommand;
    template <typename Value>
    class MemberCommand;

    using Changes = std::map<std::string_view, std::string>;

    /// All that an undo step can bring back. It holds no audio.
    struct State {
        Side side;
        Tracking tracking;
        /// As it was when the set of settings that is not in use was left; may be null.
        std::shared_ptr<const State> other;
    };

    static Settings withChanges(Settings settings, const Changes& changes);

    State state() const { return {side(), m_tracking, m_other}; }
    State stateWith(Side changed) const;
    Settings otherSettings() const;
    /// Returns the state that it replaces. `made` is the recording, if a job has just made it.
    State exchange(State state, std::shared_ptr<const Recording> made = {});
    void change(const QString& name, const Changes& changes, bool continued);
    void reread();
    void applyRepairs();

    std::shared_ptr<Cache> m_cache = std::make_shared<Cache>();
    Reading m_reading;
    Graph m_graph;
    /// Only keeps what has been made under the other set of settings.
    std::optional<Graph> m_otherGraph;
    Tracking m_tracking;
    std::shared_ptr<const State> m_other;
    std::shared_ptr<const Recording> m_recording;
    /// The changes that wait for the file to be read again, and their names.
    Changes m_asked;
    QStringList m_askedNames;
    std::unique_ptr<QUndoStack> m_undoStack;
    Job m_readJob;
    Job m_analysisJob;
    Job m_repairJob;
    std::stop_token m_hold;
    int m_origins = 0;
    int m_revision = 0;
};

} // namespace recitar
