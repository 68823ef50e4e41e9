#pragma once

#include "analysis/base/setting.h"

namespace recitar {

inline constexpr Setting melodySensitivitySetting{
    .name = "melody.sensitivity",
    .label = "Sensitivity",
    .stage = Stage::Pitch,
    .minimum = -5,
    .maximum = 5,
    .initial = "0",
    .appliesWhen = "tracker=melody",
    .help = "Higher finds more of a faint voice, and takes more instruments for it",
};

} // namespace recitar
