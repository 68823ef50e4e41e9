#pragma once

#include "analysis/base/setting.h"

#include <array>

namespace recitar::sinusoids {

inline constexpr Setting layersSetting{
    .name = "decompose.layers",
    .label = "Layers",
    .stage = Stage::Envelope,
    .kind = Setting::Kind::Integer,
    .minimum = 1,
    .maximum = 8,
    .initial = "3",
    .help = "Each layer of partials models what those before it left",
};

inline constexpr Setting basisSetting{
    .name = "decompose.basis",
    .label = "Basis",
    .stage = Stage::Envelope,
    .kind = Setting::Kind::Choice,
    .words = "adaptive stationary",
    .initial = "adaptive",
    .help = "Sinusoids that follow their tracks within a window (aQHM), or steady ones (QHM)",
};

inline constexpr Setting correctionsSetting{
    .name = "decompose.corrections",
    .label = "Corrections",
    .stage = Stage::Envelope,
    .kind = Setting::Kind::Integer,
    .minimum = 0,
    .maximum = 10,
    .initial = "2",
    .help = "How often the frequencies are corrected and the partials fitted again",
};

inline constexpr Setting stepSetting{
    .name = "decompose.step",
    .label = "Step",
    .stage = Stage::Envelope,
    .unit = "s",
    .minimum = 0.0005,
    .maximum = 0.02,
    .initial = "0.002",
    .help = "Time between the frames of a layer",
};

inline constexpr Setting periodsSetting{
    .name = "decompose.periods",
    .label = "Periods in window",
    .stage = Stage::Envelope,
    .minimum = 3,
    .maximum = 16,
    .initial = "3",
    .help =
        "A short window reproduces noise as well as voice; a long one leaves it in the residual",
};

inline constexpr Setting spacingSetting{
    .name = "decompose.spacing",
    .label = "Unvoiced spacing",
    .stage = Stage::Envelope,
    .unit = "Hz",
    .minimum = 50,
    .maximum = 1000,
    .initial = "100",
    .help = "Distance between the partials where there is no pitch",
};

inline constexpr Setting bandSetting{
    .name = "decompose.band",
    .label = "Highest partial",
    .stage = Stage::Envelope,
    .unit = "Hz",
    .minimum = 500,
    .maximum = 48000,
    .initial = "24000",
    .help = "What lies above this stays in the residual",
};

inline constexpr std::array settings{layersSetting, basisSetting,   correctionsSetting,
                                     stepSetting,   periodsSetting, spacingSetting,
                                     bandSetting};

} // namespace recitar::sinusoids
