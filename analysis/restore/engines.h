#pragma once

#include "analysis/repair/recording.h"
#include "analysis/restore/miller/cue.h"
#include "analysis/track/track.h"

namespace recitar {

/// The names of the engines.
std::vector<std::string_view> engineNames();

inline constexpr Setting engineSetting{
    .name = "engine",
    .label = "Engine",
    .kind = Setting::Kind::Choice,
    .tableWords = engineNames,
    .initial = "harmonic",
    .help = "How the voice is made: harmonic keeps the singer's own waveform; miller is his "
            "vocoder of 1973",
};

/// One row of the table of engines.
struct Engine {
    std::string_view name;
    Excerpt (*voice)(const Recording&, const PitchTrack&, const Settings&, SampleRange,
                     const Progress&);
    /// No sample depends on a frame of the track that is further away than this.
    double reachSeconds;
    bool keepsPhase;
    bool readsEnvelopes; ///< Whether the settings of the estimators can change its voice.
    /// The same voice with fades by hand. Null for an engine that makes no fades.
    Excerpt (*voiceWith)(std::span<const miller::PhraseFade>, const Recording&, const PitchTrack&,
                         const Settings&, SampleRange, const Progress&) = nullptr;
};

/// engineSetting, then the settings of each engine.
std::vector<Setting> engineSettings();

const Engine& engineOf(const Settings& settings);
/// The engine whose voice is subtracted to give the other stems.
const Engine& subtractedEngine();

/// Whether the chosen engine keeps the voice's phase. If it does, the stems sum to the input.
bool engineKeepsPhase(const Settings& settings);

} // namespace recitar
