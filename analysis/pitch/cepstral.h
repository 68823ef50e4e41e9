#pragma once

#include "analysis/repair/recording.h"
#include "analysis/signal/spectrum.h"
#include "analysis/track/track.h"

namespace recitar {

/// The cepstrum of one frame, as the tracker sees it.
struct PitchCepstrum {
    double stepSeconds = 0;    ///< The quefrency between values.
    std::vector<float> values; ///< From quefrency 0 to a little past the search range.
    double searchFromSeconds = 0;
    double searchToSeconds = 0;
    double peakSeconds = 0; ///< The quefrency of the highest peak in that range; 0 if none.
    double windowSeconds = 0;
    /// What it is the transform of: the log spectrum less its mean, under a Hann weight. Only
    /// pitchCepstrum() fills it in.
    Spectrum weighted;
};

std::span<const Setting> cepstralSettings();

PitchCepstrum pitchCepstrum(const Recording& recording, Index frame, const Settings& settings);

PitchAnalysis trackCepstral(const Recording& recording, const Settings& settings,
                            const Progress& progress);

/// What made a frame voiced (Miller 1973, 3.2 and 3.3).
enum class PitchStage : std::uint8_t { None, FirstPass, SecondPass, Manual };

struct StagedFrame {
    float rawHz = 0; ///< The highest peak of the cepstrum.
    /// Manual for every frame that a person set, voiced or not.
    PitchStage stage = PitchStage::None;
};

/// For each frame of a `track` that was made from this tracker's `analysis` under `settings`.
std::vector<StagedFrame> pitchStages(const PitchAnalysis& analysis, const PitchTrack& track,
                                     const Settings& settings);

/// "none", "first-pass", "second-pass" or "manual".
std::string_view stageName(PitchStage stage);

} // namespace recitar
