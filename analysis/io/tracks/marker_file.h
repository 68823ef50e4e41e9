#pragma once

#include "analysis/track/marker.h"

#include <filesystem>
#include <span>
#include <vector>

// Markers as Audacity's labels: a start, an end and a text on each line, with tabs between.
namespace recitar {

/// `text` with a space for each tab, line end or other control character.
std::string asOneLine(std::string text);

/// In order of time. It also reads what a spreadsheet has made of such a file, and the
/// intervals of a TextGrid. Throws Error, naming the line.
std::vector<Marker> parseMarkers(std::string_view text);
/// Throws Error, naming file and cause.
std::vector<Marker> readMarkers(const std::filesystem::path& path);

std::string markersAsLabels(std::span<const Marker> markers);

} // namespace recitar
