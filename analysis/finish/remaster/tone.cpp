#include "analysis/finish/remaster/tone.h"

#include "analysis/finish/horn/settings.h"

namespace recitar::horn {
namespace {

/// More brings up what is left of the noise, and less leaves the edges dull.
constexpr double mostBoostDb = 15;
constexpr double mostCutDb = 12;
/// An octave beyond an edge, the gain has fallen to this. Traces of the music lie there, among
/// noise and distortion.
constexpr double beyondDb = 9;
/// The invented sound begins this far inside each edge.
constexpr double overlap = 1.2;

/// Near enough to the weighting of ITU-R BS.1770.
double loudnessWeight(double hz)
{
    return (1 + 1.5 / (1 + std::pow(1600 / hz, 4))) / (1 + std::pow(60 / hz, 2));
}

} // namespace

Tone::Tone(const Colour& colour, const Settings& settings)
    : m_edges{settings.numberOr(lowEdgeSetting, colour.edges.lowHz),
              settings.numberOr(highEdgeSetting, colour.edges.highHz)}
{
    if (!settings.isOn(toneSetting) || (!colour.metHorn && m_edges == Edges())) {
        return;
    }
    m_share = settings.number(amountSetting) / 100;
    std::ranges::transform(smoothed(colour.responseDb, 0.8), m_correctionDb.begin(), [](double db) {
        return static_cast<float>(std::clamp(-db, -mostCutDb, mostBoostDb));
    });
    double before = 1e-30;
    double after = 1e-30;
    for (Index band = 0; band < fineBandCount; ++band) {
        const double hz = fineBandHz(static_cast<double>(band) + 0.5);
        const double power = colour.musicDensity.at(band) * hz * loudnessWeight(hz);
        before += power;
        after += power * std::pow(10, shapeDb(hz) / 10);
    }
    m_levelDb = 10 * std::log10(before / after);
}

MissingEnds Tone::missingEnds(const Settings& settings) const
{
    return {.lowHz = m_edges.lowHz * overlap,
            .highHz = std::min(m_edges.highHz, highEdgeSetting.maximum) / overlap,
            .lowGain = m_edges.lacksLows() ? inventedGain(settings, extendLowSetting) : 0,
            .highGain = m_edges.lacksHighs() ? inventedGain(settings, extendHighSetting) : 0};
}

double Tone::shapeDb(double hz) const
{
    const double audible = std::max(hz, 1.0);
    const double inside = std::clamp(audible, m_edges.lowHz, m_edges.highHz);
    const double beyond = std::min(std::abs(std::log2(audible / inside)), 1.0);
    const double atEdge = fineLevelAt(m_correctionDb, inside);
    // Outside the measured bands lie rumble and hiss.
    const double known = std::clamp(
        std::min(2 * audible / fineBandHz(0) - 1, 2 - audible / fineBandHz(fineBandCount)), 0.0,
        1.0);
    return m_share *
           std::lerp(atEdge, std::min(atEdge, beyondDb), beyond * beyond * (3 - 2 * beyond)) *
           known;
}

} // namespace recitar::horn
