#pragma once

#include "analysis/envelope/estimator.h"

#include <span>
#include <vector>

// Changes that a person makes to the envelope of a voice, and the gestures that give them.

namespace recitar {

/// What the envelope has at `fromHz` goes to `toHz`, and is raised by `gainDb`.
struct EnvelopePoint {
    double fromHz = 0;
    double toHz = 0;
    double gainDb = 0;

    bool operator==(const EnvelopePoint&) const = default;
};

/// They ascend in both frequencies, and straight lines join them. Nothing changes below the first
/// or above the last.
using EnvelopePoints = std::vector<EnvelopePoint>;

/// The same change to each frame of a span, whatever its own envelope is.
struct EnvelopeEdit {
    double fromSeconds = 0;
    double toSeconds = 0;
    EnvelopePoints points;

    bool operator==(const EnvelopeEdit&) const = default;
};

/// Each works on the result of those before it.
using EnvelopeEdits = std::vector<EnvelopeEdit>;

inline constexpr double mostEnvelopeGainDb = 60;

/// Throws Error, naming the cause, unless the span and the points are as described above.
void checkEnvelopeEdit(const EnvelopeEdit& edit);

/// With a `share` of the change in dB.
Spectrum edited(const Spectrum& envelope, const EnvelopePoints& points, double share = 1);

struct FormantChange {
    double moveHz = 0;
    double gainDb = 0;
    double widthRatio = 1;
};

/// Changes crest number `which` of an envelope, as far as its neighbours leave room. They stay as
/// they are.
EnvelopePoints formantPoints(const Spectrum& envelope, std::span<const EnvelopePeak> crests,
                             std::size_t which, FormantChange change);

/// Brings an envelope to a line that was drawn over it. Where the `stroke` doubles back, the last
/// pass counts. Empty if it covers next to nothing.
EnvelopePoints drawnPoints(const Spectrum& envelope, std::span<const EnvelopePeak> stroke);

} // namespace recitar
