#pragma once

#include "analysis/pipeline/export/exporter.h"
#include "analysis/pipeline/side/side.h"

// The parts into which markers, labels or a cue sheet divide a recording.
namespace recitar {

struct Song {
    Marker span; ///< Its note is the title, and may be empty.
    TagEdits tags;
};

struct SongList {
    std::vector<Song> songs;
    Notes notes; ///< On what was left out.
};

/// The regions within `seconds`, without those that are too short to be more than a note on a
/// fault.
SongList songsMarked(std::span<const Marker> markers, double seconds);

/// The regions within `seconds`. If there are none, each point begins a song that lasts until the
/// next.
SongList songsLabelled(std::span<const Marker> labels, double seconds);

/// From labels, whose times are the side's, or from a cue sheet, whose times are those of the
/// side's file. Throws Error, naming file and cause, also if there is no song.
SongList readSongs(const std::filesystem::path& list, const Side& side, double seconds);

/// The same list as markers. A cue sheet gives a region for each track.
std::vector<Marker> readMarkersFor(const std::filesystem::path& list, const Side& side,
                                   double seconds);

/// A title as part of a file's name: short, and without the signs that any common file system
/// refuses.
std::string fitForName(std::string title);

/// The number of one of `count` files, with zeros in front so that the names sort.
std::string numberForName(std::size_t number, std::size_t count);

} // namespace recitar
