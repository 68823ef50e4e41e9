#pragma once

#include "analysis/pipeline/graph/graph.h"

namespace recitar {

/// For an archive, in plain text: what the `files` of this sound were made from, and all that was
/// done. It holds no date, so that the same export twice has the same report.
std::string reportOn(const Graph& graph, SoundName sound,
                     std::span<const std::filesystem::path> files, const std::string& sourceSha256,
                     const Progress& progress);

} // namespace recitar
