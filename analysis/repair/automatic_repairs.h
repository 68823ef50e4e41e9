#pragma once

#include "analysis/repair/groove.h"
#include "analysis/repair/patches.h"
#include "analysis/repair/recording.h"
#include "analysis/repair/steady/low_band.h"
#include "analysis/repair/steady/tones.h"
#include "analysis/signal/storage/stored_audio.h"

namespace recitar {

/// All that is found in a recording without a person's help, in the order of the members.
struct AutomaticRepairs {
    /// Throws Error if the settings name a stretch of noise that is too short to measure.
    AutomaticRepairs(StoredAudio source, std::span<const MissingSamples> missing,
                     const Settings& settings, const Progress& progress);

    /// A span with what has been found so far taken out, and zero outside the file.
    Excerpt cleaned(SampleRange span) const;
    void removeSteadyNoise(Excerpt& excerpt) const;
    /// What is subtracted for one of `marks`.
    const Excerpt& patchOf(const RepairMark& mark) const;

    StoredAudio audio;
    Patches gaps;
    Upsampled steadyNoise;
    Tones tones;
    std::optional<double> clickThresholdDb; ///< Nothing if clicks stay.
    Clicks clicks;
    Patches thumps; ///< Cracks, and the needle's.
    VoiceBand voiceBand;
    NoiseFloors floors;
    Groove groove;
    std::vector<RepairMark> marks;  ///< In order of their start.
    std::vector<Damage> damageLeft; ///< Loudest first.
    Findings findings;
};

/// Takes a patch of the recording out of its voice band too.
void subtract(VoiceBand& band, const Excerpt& patch, int rate);

} // namespace recitar
