#pragma once

#include "analysis/base/setting.h"
#include "analysis/finish/horn/extension.h"
#include "analysis/finish/remaster/colour.h"

namespace recitar::horn {

/// The curve that takes a side's colour out of its music, and the band that it does so in. Beyond
/// the edges it falls again.
class Tone {
public:
    /// It is flat unless horn.tone is on.
    Tone(const Colour& colour, const Settings& settings);

    /// Those that were found, or that a person has set.
    const Edges& edges() const { return m_edges; }
    /// Where sound is invented. That begins a little inside the edges, so that no hole is left.
    MissingEnds missingEnds(const Settings& settings) const;
    bool isFlat() const { return m_share == 0; }
    /// Against the mean from 400 Hz to 2 kHz.
    double shapeDb(double hz) const;
    /// The same at the level that keeps the side about as loud as it was.
    double gainDb(double hz) const { return shapeDb(hz) + m_levelDb; }

private:
    Edges m_edges;
    FineLevels m_correctionDb{};
    double m_share = 0;
    double m_levelDb = 0;
};

} // namespace recitar::horn
