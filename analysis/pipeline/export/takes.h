#pragma once

#include "analysis/pipeline/export/exporter.h"
#include "analysis/pipeline/graph/graph.h"

// Which files an export of a side writes.
namespace recitar {

/// A span of a side that becomes a file.
struct Take {
    std::filesystem::path path;
    std::optional<Marker> region; ///< If there is one, it takes the place of the cut.
    TagEdits tags;                ///< Over those of the side.
};

/// One for each region that begins within `seconds`, with its number as the track and its note as
/// the title. For side.wav they are side-01-NOTE.wav and so on, where NOTE lacks what a file's name
/// cannot hold. Throws Error if there is none.
std::vector<Take> takesOfRegions(const std::filesystem::path& output,
                                 std::span<const Marker> markers, double seconds);

/// What is written of each take.
struct TakeContents {
    SoundName sound = output::restored;
    bool withSound = true;
    /// For side.wav: side.voice.wav, side.accompaniment.wav and side.surface.wav, at one gain.
    /// With several voices, also side.voice-1.wav and so on for each that sings.
    bool withStems = false;
};

/// In the order in which they are written, so that the stems of a take come before its sound.
/// Those of single voices are among them only if the `voices` are given.
std::vector<std::filesystem::path> pathsOf(std::span<const Take> takes, TakeContents contents,
                                           std::span<const Voice> voices = {});

Notes exportTakes(const Graph& graph, std::span<const Take> takes, TakeContents contents,
                  const Progress& progress = {});

} // namespace recitar
