#pragma once

#include "analysis/pitch/melody/salience/peaks.h"

namespace recitar {

inline constexpr Setting melodyModelSetting{
    .name = "melody.model",
    .label = "Tell singer from band",
    .stage = Stage::Pitch,
    .kind = Setting::Kind::Toggle,
    .initial = "on",
    .appliesWhen = "tracker=melody",
    .help = "A learned model keeps instruments out of the track, and finds faint syllables",
    .inOlderProjects = "off",
};

inline constexpr std::size_t mostVoices = 4;

inline constexpr Setting melodyVoicesSetting{
    .name = "melody.voices",
    .label = "Voices",
    .stage = Stage::Pitch,
    .kind = Setting::Kind::Integer,
    .minimum = 1,
    .maximum = mostVoices,
    .words = "auto",
    .initial = "auto",
    .appliesWhen = "tracker=melody",
    .help = "How many sing at once; auto looks for a further voice in what the others leave",
    .inOlderProjects = "1",
};

std::span<const Setting> melodySettings();

/// These settings with the highest pitch of the first releases, for an analysis that must keep
/// their sound.
Settings withFirstHighestPitch(Settings settings);

/// Follows the singer through accompaniment and noise. Harmonic sounds are found step by step,
/// linked into contours and judged twice: as a singer at all, and then as this singer. A network
/// judges them or, without melody.model, weighted cues do.
PitchAnalysis trackMelody(const Recording& recording, const Settings& settings,
                          const Progress& progress);

} // namespace recitar
