#pragma once

#include "analysis/finish/cut.h"
#include "analysis/pipeline/project/project_file.h"

#include <array>

// What the reader and the writer of projects share.
namespace recitar {

/// In the order of Voicing.
inline constexpr std::string_view classLetters = "suv";

/// The cut's ends are a person's work on this one side, so the file has them apart from the
/// settings.
inline constexpr std::array cutFields{std::pair{"from_s", &cutFromSetting},
                                      std::pair{"to_s", &cutToSetting}};

inline constexpr std::array<std::pair<const char*, double ProjectView::*>, 7> viewFields{{
    {"from_s", &ProjectView::fromSeconds},
    {"to_s", &ProjectView::toSeconds},
    {"low_hz", &ProjectView::lowHz},
    {"high_hz", &ProjectView::highHz},
    {"cursor_s", &ProjectView::cursorSeconds},
    {"selection_from_s", &ProjectView::selectionFromSeconds},
    {"selection_to_s", &ProjectView::selectionToSeconds},
}};

/// A path relative to the project's `folder`, and back.
std::string storedPath(const std::filesystem::path& path, const std::filesystem::path& folder);
std::filesystem::path restoredPath(std::string_view text, const std::filesystem::path& folder);

} // namespace recitar
