#include "analysis/finish/horn/first_levels.h"

namespace recitar::horn {
namespace {

/// The model ends at 7.6 kHz, and a voice falls about so much from there.
constexpr double topSlopeDbPerHz = -0.005;
/// What lies less than this under its prediction is still voice, and tells of its own level.
constexpr double deepestTraceDb = 30;

} // namespace

std::optional<BandLevels> FirstLevels::predict(const HarmonicFrame& harmonics,
                                               Index /*frame*/) const
{
    return std::ranges::any_of(harmonics.powers, [](float power) { return power > 0; })
               ? std::optional(m_predictor.predict(harmonics))
               : std::nullopt;
}

double FirstLevels::wantedDb(const HarmonicFrame& harmonics, const BandLevels& predicted,
                             Index place, double hz) const
{
    const double deficit = levelAt(m_held.deficitDb, hz);
    const double trust =
        harmonics.voiced() ? 0.7 * std::clamp(3 * (1 - deficit / deepestTraceDb), 0.0, 1.0) : 0;
    const double expected = levelAt(predicted, hz) + levelAt(m_held.offsetDb, hz);
    // Noise in a quiet frame is no trace of the voice.
    const double traced = std::min(harmonics.densityDb(place) + deficit, expected + 10);
    return std::lerp(expected, traced, trust) +
           topSlopeDbPerHz * std::max(hz - bandEdgeHz(bandCount), 0.0);
}

} // namespace recitar::horn
