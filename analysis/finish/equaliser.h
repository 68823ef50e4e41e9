#pragma once

#include "analysis/base/setting.h"
#include "analysis/signal/fir.h"

#include <optional>

namespace recitar {

/// One section of the equaliser, and the settings that it reads.
struct EqualiserBand {
    enum class Shape { HighPass, LowShelf, Bell, HighShelf, LowPass };

    Shape shape = Shape::Bell;
    const Setting* frequency = nullptr; ///< "off" turns a pass filter off.
    const Setting* gain = nullptr;      ///< Null for a pass filter.
    const Setting* q = nullptr;         ///< Only a bell has one.

    bool isOn(const Settings& settings) const;
};

/// From the lowest to the highest.
std::span<const EqualiserBand> equaliserBands();
std::span<const Setting> equaliserSettings();

/// That of analogue sections, at any sample rate: fourth-order Butterworth filters, and shelves and
/// bells of the second order.
GainCurve equaliserCurve(const Settings& settings);

bool equaliserIsOn(const Settings& settings);

} // namespace recitar
