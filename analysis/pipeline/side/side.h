#pragma once

#include "analysis/io/audio/tags/source_edits.h"
#include "analysis/pipeline/project/project_file.h"
#include "analysis/pipeline/side/transfer.h"
#include "analysis/repair/hand_repair.h"
#include "analysis/restore/miller/cue.h"
#include "analysis/track/marker.h"
#include "analysis/track/time_map.h"
#include "analysis/transform/envelope_edit.h"

namespace recitar {

/// One singer of a side.
struct Voice {
    /// Never null. Once the audio is read, it has a frame for each of the audio's.
    std::shared_ptr<const PitchTrack> track = std::make_shared<const PitchTrack>();
    /// Whether the frames that no person set still wait for the tracker.
    bool pending = true;
    EnvelopeEdits envelopeEdits;
    std::vector<miller::PhraseFade> fades; ///< For Miller's vocoder.
};

/// All that a person has done to one side of a record. It holds no audio, and nothing that can be
/// worked out again. Its times are those of the sound at the corrected speed.
struct Side {
    std::filesystem::path audioPath;
    std::string audioHash; ///< From hashOfFile, when the audio was read.
    Settings settings;
    std::vector<Voice> voices = std::vector<Voice>(1); ///< Never empty. The first leads.
    HandRepairs repairs;
    std::vector<Marker> markers; ///< In order of time.
    TagEdits tags;
    std::optional<Comparison> comparison;

    /// That of the leading voice.
    const PitchTrack& track() const { return *voices.front().track; }
    bool pending() const { return std::ranges::any_of(voices, &Voice::pending); }

    /// Gives the leading voice this track, and leaves `pending` as it is.
    void setTrack(PitchTrack track);

    /// Its audio, and the files that its settings name. No output may be one of them.
    std::vector<std::filesystem::path> files() const;

    /// With other settings, which leave the transfer as it is. If they change what the tracker
    /// finds, the track waits for that.
    Side with(const Settings& changed) const;

    /// The same for any settings, with the `audio` that is read under them. With a new speed, all
    /// times move with the sound. So they do if source.wow changes: `wow` is that of the file as it
    /// is read now, before it is taken out.
    Side with(const Settings& changed, const Audio& audio, const Wow& wow) const;

    /// With every time moved, and the tracks on the frames of the moved `audio`.
    Side retimed(const TimeMap& map, const Audio& audio) const;

    /// Each track cut, or padded with silence, to the frames of `audio`. Throws Error if one holds
    /// a pitch that is not below half the sample rate.
    Side fitted(const Audio& audio) const;

    /// A track that waits takes the tracker's frames, except where a person has set its own.
    Side adopting(const PitchAnalysis& proposal) const;
};

} // namespace recitar
