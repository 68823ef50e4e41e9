#pragma once

#include "analysis/io/audio/tags/source_edits.h"
#include "analysis/track/marker.h"

// Cue sheets, as CD burners and players read them. Their times count 75 frames a second.
namespace recitar {

struct CueTrack {
    std::string file;
    double seconds = 0; ///< Of its index 1, in that file.
    TagEdits tags;      ///< With those that the sheet gives all its tracks.
};

bool isCueSheet(std::string_view text);

/// Its audio tracks, in order. Throws Error, naming the line.
std::vector<CueTrack> parseCueSheet(std::string_view text);

/// The album, and a performer and a date that all the tracks share, stand at its head.
std::string cueSheetOf(std::span<const CueTrack> tracks);

/// The most that the format can number.
inline constexpr std::size_t mostCueTracks = 99;

} // namespace recitar
