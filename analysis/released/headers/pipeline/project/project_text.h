#pragma once

#include "analysis/pipeline/project/project_file.h"

namespace recitar {

/// `folder` is the absolute one of the project file. Errors and warnings do not name the file.
Project parseProject(std::string_view text, const std::filesystem::path& folder);

std::string projectAsJson(const Project& project, const std::filesystem::path& folder);

} // namespace recitar
