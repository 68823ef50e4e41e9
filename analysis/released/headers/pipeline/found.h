#pragma once

#include "analysis/io/audio/audio_file.h"
#include "analysis/repair/recording.h"

namespace recitar {

/// For people: "wow of 0.6 % at 159 rpm".
std::string describe(const Wow& wow);

/// The faults that reading and repair have found, as describe(Findings) gives them. `wow` is the
/// file's, whether or not source.wow has taken it out.
std::vector<std::string> faultsFound(const Recording& recording, const SourceInfo& info,
                                     const Wow& wow);

/// The wow of a file, from the audio and the information that readAudio gave under `settings`.
Wow wowOf(const Audio& audio, const SourceInfo& info, const Settings& settings,
          const Progress& progress = {});

} // namespace recitar
