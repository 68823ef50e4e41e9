#pragma once

#include "analysis/base/range.h"

#include <string>
#include <vector>

namespace recitar {

/// Cracks that come back with each turn of the disc or cylinder.
struct CrackRun {
    double fromSeconds = 0;
    double toSeconds = 0;
    double turnSeconds = 0;
};

/// A turn that the needle played again and again. Without this span, it is played once.
struct LockedGroove {
    double fromSeconds = 0;
    double toSeconds = 0;
    Index repeats = 0;
};

/// What the automatic repairs found in a recording. A step that is off finds nothing.
struct Findings {
    double offset = 0;
    double rumbleBelowHz = 0;
    double humHz = 0;
    Index clicks = 0;
    Index cracks = 0; ///< Those of the runs too.
    std::vector<CrackRun> crackRuns;
    std::vector<double> needleSeconds; ///< Where it drops or lifts.
    std::vector<double> joinSeconds;
    bool wornGroove = false;
    std::vector<double> tonesHz;
    Index dropouts = 0;
    Index clippedPeaks = 0;
    Index wrappedPeaks = 0;
    std::vector<LockedGroove> lockedGrooves; ///< They are left in, until a person cuts them out.
    /// Whether the noise floor is as high as that of a record, and no clean recording's.
    bool surfaceNoise = false;
};

/// For people, each such as "hum at 50 Hz" or "a crack once a turn from 1:20 to 1:32".
std::vector<std::string> describe(const Findings& findings);

} // namespace recitar
