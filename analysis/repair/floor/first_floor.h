#pragma once

#include "analysis/repair/floor/side_levels.h"

namespace recitar {

/// The noise floor of models.version 1, which is kept for the projects that name it. It is a low
/// quantile over a few seconds, then over neighbouring frequencies, then over the neighbouring
/// stretches, and so lies too low wherever noise has resonances or swells.
Grid firstFloor(const SideLevels& levels, const Progress& progress);

} // namespace recitar
