#pragma once

#include "analysis/base/progress.h"
#include "analysis/track/track.h"

#include <complex>

namespace recitar {

/// A speed that rises and falls once a turn. At the time t of the recording it is
/// 1 + Re(z(t) e^(2πi hz t)), where z changes slowly. Flutter adds a quicker term of that kind, and
/// drift a slow one whose mean is 0.
struct Wow {
    double hz = 0; ///< 0 if there is none.
    double stepSeconds = 1;
    std::vector<std::complex<double>> depths; ///< z at each multiple of the step.

    double flutterHz = 0;                            ///< 0 if there is none.
    std::vector<std::complex<double>> flutterDepths; ///< At each multiple of half the step.
    /// At each multiple of the step: what drift adds to the speed, and its integral. Empty if there
    /// is none.
    std::vector<double> drift;
    std::vector<double> driftLeads;

    explicit operator bool() const { return hz > 0 || flutterHz > 0 || !drift.empty(); }
    /// The usual |z|: 0.01 for a pitch that swings by 1 % either way.
    double depth() const;
    double flutterDepth() const;
    double speedAt(double seconds) const;
    /// How far the music is ahead of the recording's clock at that time.
    double leadAt(double seconds) const;
};

/// Finds the wow of an off-centre disc or an uneven cylinder, from 0.5 to 3.2 Hz, in the partials
/// that are held. The steadier a partial is otherwise, the more it counts, so vibrato does not.
Wow measureWow(const Audio& audio, const Progress& progress = {});

/// The audio at a steady speed, and as long as it was.
Audio withoutWow(Audio audio, const Wow& wow, const Progress& progress = {});

/// Where a moment goes when the wow is taken out or, if not `takenOut`, put back.
double timeAcrossWow(double seconds, const Wow& wow, bool takenOut);

} // namespace recitar
