#pragma once

namespace recitar {

/// The same place in the sound played `ratio` times as fast.
HandRepair repairAtSpeed(HandRepair repair, double ratio);

} // namespace recitar
