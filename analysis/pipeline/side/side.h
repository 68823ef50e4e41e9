#pragma once

#include "analysis/io/audio/tags/source_edits.h"
#include "analysis/pipeline/project/project_file.h"
#include "analysis/pipeline/side/transfer.h"
#include "analysis/repair/hand_repair.h"
#include "analysis/restore/miller/cue.h"
#include "analysis/signal/lazy_audio.h"
#include "analysis/track/marker.h"
#include "analysis/track/time_map.h"
#include "analysis/transform/envelope_edit.h"

namespace recitar {

/// One singer of a side, or a solo instrument that is followed as one.
struct Voice {
    /// Never null. Once the audio is read, it has a frame for each of the audio's.
    std::shared_ptr<const PitchTrack> track = std::make_shared<const PitchTrack>();
    /// Whether the frames that no person set still wait for the tracker.
    bool pending = true;
    EnvelopeEdits envelopeEdits;
    std::vector<miller::PhraseFade> fades; ///< For Miller's vocoder.
    std::string name;                      ///< May be empty.
    double gainDb = 0;                     ///< On top of mix.voice. At its least, the voice is off.
    bool solo = false;
    /// Its harmonics are then kept out of the other voices, and go to the accompaniment.
    bool isInstrument = false;

    static constexpr double leastGainDb = -60;
    static constexpr double mostGainDb = 12;

    /// Whether a person has done anything to it.
    bool isWorkedOn() const;
    /// The longest runs of frames to which a person gave this class.
    std::vector<FrameRange> runsByHand(Voicing voicing) const;
};

/// All that a person has done to one side of a record. It holds no audio, and nothing that can be
/// worked out again. Its times are those of the sound at the corrected speed.
struct Side {
    std::filesystem::path audioPath;
    std::string audioHash; ///< From hashOfFile, when the audio was read.
    Settings settings;
    std::vector<Voice> voices = std::vector<Voice>(1); ///< From one to mostVoices.
    HandRepairs repairs;
    std::vector<Marker> markers; ///< In order of time.
    TagEdits tags;
    std::optional<Comparison> comparison;
    /// The voice that is being worked on or studied. No restoration depends on it, and it is not
    /// saved.
    std::size_t chosen = 0;

    const Voice& voice() const { return voices.at(chosen); }
    Voice& voice() { return voices.at(chosen); }
    const PitchTrack& track() const { return *voice().track; }
    PitchTracks tracks() const;

    /// For each voice, by the faders and the solo buttons. 0 for an instrument.
    std::vector<float> gains() const;
    /// Whether the track of any singer sounds anywhere.
    bool hasSinging() const;
    bool pending() const { return std::ranges::any_of(voices, &Voice::pending); }

    /// Gives the chosen voice this track, and leaves `pending` as it is.
    void setTrack(PitchTrack track);
    /// Adds a silent voice. Throws Error if there are mostVoices already.
    void addVoice();
    /// The chosen voice and the `other` exchange these frames. Those in `vouched` become a
    /// person's.
    void exchangeFrames(std::size_t other, FrameRange frames, FrameRange vouched);

    /// Its audio, and the files that its settings name. No output may be one of them.
    std::vector<std::filesystem::path> files() const;

    /// With other settings, which leave the transfer as it is. If they change what the tracker
    /// finds, the track waits for that.
    Side with(const Settings& changed) const;

    /// The same for any settings, with the `audio` that is read under them. With a new speed or
    /// span of the file, all times move with the sound. So they do if source.wow changes: `wow` is
    /// that of the file as it is read now, before it is taken out.
    Side with(const Settings& changed, const LazyAudio& audio, const Wow& wow) const;

    /// With only the work that touches so many `seconds` from a time on, which becomes 0. It leaves
    /// source.from and source.to as they are.
    Side part(double fromSeconds, double seconds, int rate) const;
    /// With every time moved, and the tracks on the frames of the moved `audio`.
    Side retimed(const TimeMap& map, const LazyAudio& audio) const;

    /// Each track cut, or padded with silence, to the frames of `audio`. Throws Error if one holds
    /// a pitch that is not below half the sample rate.
    Side fitted(const LazyAudio& audio) const;

    /// A track that waits takes the tracker's frames, except where a person has set its own.
    /// If the first waits, there are then as many voices as the tracker found, and any further ones
    /// that a person has worked on. Each line goes to the voice that had it.
    Side adopting(std::span<const PitchAnalysis> proposal) const;

private:
    Side retimed(const TimeMap& map, double seconds, Index frames, int rate) const;
};

} // namespace recitar
