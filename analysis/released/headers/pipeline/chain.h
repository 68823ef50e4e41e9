#pragma once

#include "analysis/pipeline/renderer.h"
#include "analysis/track/wow.h"

namespace recitar {

/// An empty store for what is measured of a whole side.
std::shared_ptr<SideMeasures> newSideMeasures();

/// What the steps have made of one recording so far. The window, the command line and batches all
/// go through it. Its parts never change, so a job can keep a copy.
struct Chain {
    Settings settings;
    std::shared_ptr<const Audio> audio;
    std::shared_ptr<const Recording> recording;    ///< Null until it is prepared.
    std::shared_ptr<const PitchAnalysis> analysis; ///< Null until the tracker has run.
    /// Never null where there is audio.
    std::shared_ptr<const PitchTrack> track;
    /// False while the frames that no person set still wait for the tracker.
    bool trackSettled = false;
    /// A person's. The recording holds them once it is prepared again, which is quick.
    HandRepairs repairs;
    /// Copies of a chain share it, so that the horn is measured once. Never null.
    std::shared_ptr<SideMeasures> measures = newSideMeasures();

    /// The start of a chain. An empty `track` is left to the tracker; any other is kept.
    static Chain of(std::shared_ptr<const Audio> audio, Settings settings, PitchTrack track = {});

    /// Takes new settings, and drops what they make stale. They must not make the audio stale.
    void change(const Settings& changed);
    /// The same for any settings, with the audio as it is read under them. With a new speed, the
    /// track, the repairs and the settings that are times move with the sound. So they do if
    /// source.wow changes: `wow` is that of the file as it is read now, before it is taken out.
    void change(const Settings& changed, std::shared_ptr<const Audio> reread, const Wow& wow = {});

    /// Whether there is a recording, and it holds the repairs.
    bool isPrepared() const { return recording && recording->repairs() == repairs; }
    /// The recording, which is prepared now if it has to be.
    std::shared_ptr<const Recording> prepared(const Progress& progress = {}) const;
    /// Runs the tracker on that.
    std::shared_ptr<const PitchAnalysis> analysed(const Progress& progress = {}) const;
    /// Keeps an analysis. A track that waits takes its frames, except those that a person set.
    void adopt(std::shared_ptr<const PitchAnalysis> found);
    /// Runs what the track waits for.
    void settleTrack(const Progress& progress = {});

    /// Empty until the tracker has run.
    std::span<const Candidates> candidates() const
    {
        return analysis ? analysis->candidates : std::span<const Candidates>();
    }

    /// Whether the recording is prepared and the track settled.
    bool canRender() const { return isPrepared() && trackSettled; }
    /// Needs canRender(). Throws Error if a step cannot read a file, or the cut leaves nothing.
    std::shared_ptr<const Renderer> renderer(const Progress& progress = {}) const;
};

} // namespace recitar
