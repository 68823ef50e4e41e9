#include "analysis/repair/hand_repair.h"

#include "analysis/base/error.h"
#include "analysis/base/text.h"

#include <array>

namespace recitar {
namespace {

/// How many times longer a change of speed can make a repair.
constexpr double mostStretch = 16;

} // namespace

std::string_view nameOf(HandRepair::Kind kind)
{
    constexpr std::array names{"mend",   "turn down", "fill",       "take back",
                               "accept", "left wall", "right wall", "cut out"};
    return names.at(static_cast<std::size_t>(kind));
}

void checkRepair(const HandRepair& repair)
{
    const double longest = repair.kind == HandRepair::Kind::Mend ? longestMendSeconds
                           : repair.isBox()                      ? longestBoxSeconds
                                                                 : 1e6;
    // Each is false for NaN.
    const bool timesFit =
        repair.fromSeconds >= 0 && repair.toSeconds > repair.fromSeconds && repair.toSeconds < 1e7;
    const bool bandFits = repair.lowHz >= 0 && repair.highHz > repair.lowHz;
    if (!timesFit) {
        throw Error("its end must come after its start, and that not before 0 s");
    }
    if (repair.toSeconds - repair.fromSeconds > mostStretch * longest) {
        throw Error("it is far longer than " + formatNumber(longest) + " s");
    }
    if (repair.isBox() && !bandFits) {
        throw Error("its highest frequency must be above its lowest, and that not below 0 Hz");
    }
    if (repair.kind == HandRepair::Kind::TurnDown && !(repair.gainDb < 0)) {
        throw Error("its gain must be below 0 dB");
    }
}

} // namespace recitar
