#pragma once

#include "analysis/pipeline/album/album.h"
#include "analysis/pipeline/export/songs.h"
#include "analysis/pipeline/graph/graph.h"

// A long transfer becomes several sides.
namespace recitar {

/// The sides that its silences and its changes of noise show. There is always at least one.
std::vector<Song> findSides(const Graph& graph, const Progress& progress = {});

/// A side for each song, which reads that span of the same file. It keeps the settings and the work
/// by hand that lies within it, and its track waits for the tracker.
std::vector<AlbumSide> splitSide(const Graph& graph, std::span<const Song> songs);

} // namespace recitar
