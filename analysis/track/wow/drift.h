#pragma once

#include "analysis/track/speed.h"
#include "analysis/track/wow.h"
#include "analysis/track/wow/held_partials.h"

// What the steady partials say of the tuning. Those of instruments count most.

namespace recitar {

/// Of all of them, against the scale whose A is `referenceHz`; nothing if under three seconds have
/// any.
std::optional<Tuning> tuningOf(const HeldPartials& held, double referenceHz);

/// Gives `wow` the drift under which the tuning of a recording of so many `seconds` is evenest, if
/// that is 12 cents or more and no chance. It is a parabola in cents. A step in the tuning, as
/// between two sides, is no drift.
void addDrift(Wow& wow, const HeldPartials& held, double seconds);

} // namespace recitar
