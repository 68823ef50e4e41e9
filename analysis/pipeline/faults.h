#pragma once

#include "analysis/pipeline/side/transfer.h"
#include "analysis/repair/recording.h"
#include "analysis/signal/lazy_audio.h"
#include "analysis/track/speed.h"

namespace recitar {

class Graph;

/// For people: "wow of 0.6 % at 159 rpm".
std::string describe(const Wow& wow);

/// The faults that reading and repair have found, as describe(Findings) gives them. `wow` is the
/// file's, whether or not source.wow has taken it out.
std::vector<std::string> faultsFound(const Recording& recording, const SourceInfo& info,
                                     const Wow& wow);

/// The wow of a file, from the audio and the information that were read under `settings`.
Wow wowOf(const LazyAudio& audio, const SourceInfo& info, const Settings& settings,
          const Progress& progress = {});

/// The wow that Side::with() needs to go from the settings `before` to those of a transfer.
Wow wowBetween(const Settings& before, const Transfer& transfer, const Progress& progress);

struct SideTuning : Tuning {
    bool ofAccompaniment = false;
};

/// The tuning by which to set the speed: that of the accompaniment, which holds its pitch better
/// than a singer does, or else that of the chosen voice. Nothing if neither holds enough notes.
std::optional<SideTuning> tuningOf(const Graph& tracked, double referenceHz,
                                   const Progress& progress);

} // namespace recitar
