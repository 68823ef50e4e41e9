#pragma once

#include "analysis/track/wow.h"
#include "analysis/track/wow/held_partials.h"

namespace recitar {

struct SwingRates {
    double lowestHz = 0;
    double highestHz = 0;
};

/// The regular swing that steadies the partials of so many `seconds` most, as the wow of the
/// result; none if none steadies them enough.
Wow fitSwing(const HeldPartials& held, double seconds, SwingRates rates, const Progress& progress);

} // namespace recitar
