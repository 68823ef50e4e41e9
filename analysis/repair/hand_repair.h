#pragma once

#include <string_view>
#include <vector>

namespace recitar {

/// One place that a person has mended, in seconds and hertz of the recording at its speed.
struct HandRepair {
    enum class Kind {
        Mend,     ///< The span is interpolated from both sides.
        TurnDown, ///< The box is turned down by `gainDb`.
        Fill,     ///< The box is made like what surrounds it.
        TakeBack, ///< The automatic repairs that touch the span are undone.
        Accept,   ///< Nothing changes, but the span is no longer offered as damage.
        LeftWall, ///< The span is taken from that channel of the transfer alone.
        RightWall,
        CutOut, ///< The span is left out of what is heard and exported.
    };

    Kind kind = Kind::Mend;
    double fromSeconds = 0;
    double toSeconds = 0;
    double lowHz = 0; ///< This and the next are for the two kinds of box.
    double highHz = 0;
    double gainDb = 0;

    bool isBox() const { return kind == Kind::TurnDown || kind == Kind::Fill; }
    bool operator==(const HandRepair&) const = default;
};

/// Each works on the result of those before it.
using HandRepairs = std::vector<HandRepair>;

inline constexpr double longestMendSeconds = 0.1;
inline constexpr double longestBoxSeconds = 30;

/// As projects have it: "mend", "turn down", "fill", "take back", "accept", "left wall", "right
/// wall" or "cut out".
std::string_view nameOf(HandRepair::Kind kind);

/// Throws Error, naming the cause, for one that is empty, back to front or far too long.
void checkRepair(const HandRepair& repair);

} // namespace recitar
