#include "analysis/transform/frames/partials.h"

#include "analysis/pitch/periodicity.h"
#include "analysis/transform/frames/anchors.h"
#include "analysis/transform/frames/passage.h"

#include <numbers>
#include <numeric>
#include <utility>

namespace recitar::transform {
namespace {

constexpr double cycle = 2 * std::numbers::pi;
constexpr double unvoicedSpacingHz = 160;
/// The pitch is measured on the harmonics up to this one.
constexpr double highestMeasured = 8;
/// The part of its distance from the voice's common angle that a harmonic loses in a frame.
constexpr double pull = 0.08;

double wrapped(double radians)
{
    return radians - cycle * std::floor(radians / cycle + 0.5);
}

} // namespace

void PartialTracker::advance(const Grain& grain, double pitchHz)
{
    const std::vector<Partial> before = std::exchange(m_partials, {});
    findPartials(grain);
    const double hopSeconds =
        static_cast<double>(centreOf(grain.frame, m_rate) - centreOf(grain.frame - 1, m_rate)) /
        m_rate;
    const std::vector<double> advances = followPartials(before, hopSeconds);
    m_stepHz = grain.stepHz;

    // Least squares for the fundamental's frequency and advance, each partial by its power.
    m_spacingHz = pitchHz > 0 ? pitchHz : unvoicedSpacingHz;
    double advance = cycle * m_spacingHz * hopSeconds;
    double weights = 0;
    double sumHz = 0;
    double sumAdvance = 0;
    for (std::size_t i = 0; i < m_partials.size() && pitchHz > 0; ++i) {
        const Partial& partial = m_partials[i];
        const double number = std::round(partial.hz / pitchHz);
        if (number <= highestMeasured && std::abs(partial.hz / pitchHz - number) < 0.2) {
            weights += partial.power * number * number;
            sumHz += partial.power * number * partial.hz;
            sumAdvance += partial.power * number * advances[i];
        }
    }
    if (weights > 0) {
        m_spacingHz = sumHz / weights;
        advance = sumAdvance / weights;
    }
    const double kept = carryKept(grain.frame);
    const double carriedBefore = m_lead.carried;
    m_fundamental = {wrapped(m_fundamental.gathered + advance), m_fundamental.carried * kept};
    m_lead = {wrapped(m_lead.gathered + (m_ratio - 1) * advance), m_lead.carried * kept};
    lockHarmonics(pitchHz > 0, carriedBefore, kept);
    if (grain.frame == anchorAt(grain.frame)) {
        passAnchor(runUpTo(grain.frame) == grain.frame);
    }
}

double PartialTracker::turnBetween(Index from, Index to) const
{
    return static_cast<double>(to) * m_lead.radians() +
           static_cast<double>(to - from) * m_fundamental.radians();
}

void PartialTracker::findPartials(const Grain& grain)
{
    const Index count = std::ssize(grain.bins);
    m_power.resize(count);
    std::ranges::transform(grain.bins, m_power.begin(), [](std::complex<float> bin) {
        return bin.real() * bin.real() + bin.imag() * bin.imag();
    });
    // A peak is the highest within the width of a main lobe, which no side lobe is.
    const Index reach = 4 * (count - 1) / grain.length;
    const auto power = m_power.begin();
    Index previous = 0;
    for (Index k = 1; k < count - 1; ++k) {
        if (power[k] <= power[k - 1] || power[k] < power[k + 1] ||
            *std::max_element(power + std::max<Index>(k - reach, 0),
                              power + std::min(k + reach + 1, count)) > power[k]) {
            continue;
        }
        const Index valley =
            m_partials.empty() ? 0 : std::min_element(power + previous + 1, power + k) - power;
        if (!m_partials.empty()) {
            m_partials.back().bins.end = valley;
        }
        const std::array levels{std::log(power[k - 1] + 1e-30F), std::log(power[k] + 1e-30F),
                                std::log(power[k + 1] + 1e-30F)};
        m_partials.push_back(
            {.bins = {valley, count},
             .hz = (static_cast<double>(k - 1) + periodicity::summit(levels, 1)) * grain.stepHz,
             .phase = std::arg(grain.bins[k])});
        previous = k;
    }
    if (m_partials.empty()) {
        m_partials.push_back({.bins = {0, count}});
    }
    for (Partial& partial : m_partials) {
        partial.power = std::accumulate(power + partial.bins.begin, power + partial.bins.end, 0.0);
    }
}

/// Each partial continues the one whose bins it lies in. Returns how far their phases advanced.
std::vector<double> PartialTracker::followPartials(const std::vector<Partial>& before,
                                                   double hopSeconds)
{
    std::vector<double> advances(m_partials.size());
    auto earlier = before.begin();
    for (std::size_t i = 0; i < m_partials.size() && !before.empty(); ++i) {
        Partial& partial = m_partials[i];
        while (earlier + 1 != before.end() &&
               static_cast<double>(earlier->bins.end) * m_stepHz <= partial.hz) {
            ++earlier;
        }
        const double expected = cycle * (earlier->hz + partial.hz) / 2 * hopSeconds;
        advances[i] = expected + wrapped(partial.phase - earlier->phase - expected);
        partial.turn = {wrapped(earlier->turn.gathered + (m_ratio - 1) * advances[i]),
                        earlier->turn.carried};
    }
    return advances;
}

void PartialTracker::lockHarmonics(bool voiced, double carriedBefore, double kept)
{
    for (auto& [bins, hz, phase, power, turn] : m_partials) {
        const double number = std::round(hz / m_spacingHz);
        // The tolerance is narrow, so that an instrument beside a harmonic is left alone.
        if (!voiced || number < 1 || std::abs(hz - number * m_spacingHz) > 3 + 0.005 * hz) {
            turn.carried = wrapped(turn.carried) * kept;
            continue;
        }
        turn.gathered += pull * wrapped(number * m_lead.gathered - turn.gathered);
        turn.carried = number * m_lead.carried +
                       wrapped(turn.carried - number * carriedBefore) * (1 - pull) * kept;
    }
}

void PartialTracker::passAnchor(bool first)
{
    const auto carry = [first](Turn& turn) { turn = {0, first ? 0 : wrapped(turn.gathered)}; };
    carry(m_fundamental);
    carry(m_lead);
    for (Partial& partial : m_partials) {
        carry(partial.turn);
    }
}

} // namespace recitar::transform
