#include "analysis/track/wow/drift.h"
#include <algorithm>
#include <map>
#include <numbers>

namespace recitar {
namespace {

using Phasor = std::complex<double>;

/// Tunings lie on a circle whose turn is a semitone.
constexpr double radiansInCent = 2 * std::numbers::pi / 100;
constexpr double centsInLog = 1200 / std::numbers::ln2;
/// Evidence is counted by moments, because the partials of one chord all say the same.
constexpr double chordSeconds = 0.75;
/// A partial that scatters this much counts half.
constexpr double halfScatterCents = 5;
constexpr std::size_t leastTuned = 4;
constexpr std::size_t leastDrifting = 16;
/// From the middle to an end, and the bend; with the steps of the search.
constexpr int mostSlopeCents = 120;
constexpr int mostBendCents = 48;
constexpr double leastDriftCents = 12;
/// What the drift must add to the squared resultant, in units of what scattered notes give it.
constexpr double leastDriftEvidence = 8;
/// What a bend must add to a straight line. Less follows the players' own intonation.
constexpr double leastBendEvidence = 12;
/// Under less, the notes are not tempered enough to tell anything.
constexpr double leastDriftAgreement = 0.35;

struct Chord {
    double seconds = 0;
    Phasor tuning; ///< Its size is at most 1, and less if its partials disagree or are few.
};

std::vector<Chord> chordsOf(const HeldPartials& held, double referenceHz)
{
    std::map<Index, std::pair<Phasor, double>> sums;
    for (const HeldPartial& partial : held.partials) {
        const auto [mean, scatter] = partial.meanAndScatter();
        const double length = static_cast<double>(partial.logHz.size()) * held.hopSeconds;
        const double weight = length / (1 + std::pow(scatter * centsInLog / halfScatterCents, 2));
        const double middle =
            static_cast<double>(partial.firstFrame) * held.hopSeconds + length / 2;
        auto& [total, weights] = sums[static_cast<Index>(middle / chordSeconds)];
        total += std::polar(weight, (mean - std::log(referenceHz)) * centsInLog * radiansInCent);
        weights += weight;
    }
    std::vector<Chord> chords;
    chords.reserve(sums.size());
    for (const auto& [place, own] : sums) {
        chords.push_back(
            {(static_cast<double>(place) + 0.5) * chordSeconds, own.first / (own.second + 0.3)});
    }
    return chords;
}

/// In cents, from −1 at the first chord to 1 at the last.
struct Parabola {
    double slope = 0;
    double bend = 0;
    double resultant = 0;

    double at(double place) const { return slope * place + bend * place * place; }
};

double placeAmong(std::span<const Chord> chords, double seconds)
{
    return std::clamp(2 * (seconds - chords.front().seconds) /
                              (chords.back().seconds - chords.front().seconds) -
                          1,
                      -1.0, 1.0);
}

/// The best within so many steps of another.
Parabola bestNear(std::span<const Chord> chords, Parabola centre, double stepCents, int slopes,
                  int bends)
{
    Parabola best;
    for (int bend = -bends; bend <= bends; ++bend) {
        const Parabola first{centre.slope - slopes * stepCents, centre.bend + bend * stepCents};
        std::vector<Phasor> totals(2 * slopes + 1);
        for (const Chord& chord : chords) {
            const double place = placeAmong(chords, chord.seconds);
            const Phasor step = std::polar(1.0, -stepCents * place * radiansInCent);
            Phasor turned = chord.tuning * std::polar(1.0, -first.at(place) * radiansInCent);
            for (Phasor& total : totals) {
                total += turned;
                turned *= step;
            }
        }
        for (double slope = first.slope; const Phasor total : totals) {
            best = std::abs(total) > best.resultant ? Parabola{slope, first.bend, std::abs(total)}
                                                    : best;
            slope += stepCents;
        }
    }
    return best;
}

/// The resultant if the tuning may step once.
double resultantWithStep(std::span<const Chord> chords, Phasor all)
{
    double best = 0;
    Phasor before;
    for (const Chord& chord : chords) {
        before += chord.tuning;
        best = std::max(best, std::abs(before) + std::abs(all - before));
    }
    return best;
}

struct Totals {
    explicit Totals(std::span<const Chord> chords)
    {
        for (const Chord& chord : chords) {
            tuning += chord.tuning;
            sizes += std::abs(chord.tuning);
            squares += std::norm(chord.tuning);
        }
    }

    Phasor tuning;
    double sizes = 1e-30;
    double squares = 1e-30;
};

std::optional<Parabola> driftOf(std::span<const Chord> chords)
{
    const Totals totals(chords);
    const auto evidence = [&](double better, double worse) {
        return (better * better - worse * worse) / totals.squares;
    };
    const Parabola line = bestNear(chords, {}, 1, mostSlopeCents, 0);
    const Parabola bent =
        bestNear(chords, bestNear(chords, {}, 4, mostSlopeCents / 4, mostBendCents / 4), 1, 3, 3);
    const Parabola best =
        evidence(bent.resultant, line.resultant) > leastBendEvidence ? bent : line;
    const auto [lowest, highest] =
        std::minmax({best.at(-1), best.at(-0.5), 0.0, best.at(0.5), best.at(1)});
    const bool holds = highest - lowest >= leastDriftCents &&
                       best.resultant > leastDriftAgreement * totals.sizes &&
                       evidence(best.resultant, std::abs(totals.tuning)) > leastDriftEvidence &&
                       best.resultant > 0.99 * resultantWithStep(chords, totals.tuning);
    return holds ? std::optional(best) : std::nullopt;
}

} // namespace

std::optional<Tuning> tuningOf(const HeldPartials& held, double referenceHz)
{
    const std::vector<Chord> chords = chordsOf(held, referenceHz);
    const Totals totals(chords);
    return chords.size() < leastTuned
               ? std::nullopt
               : std::optional(Tuning{std::arg(totals.tuning) / radiansInCent,
                                      std::abs(totals.tuning) / totals.sizes});
}

void addDrift(Wow& wow, const HeldPartials& held, double seconds)
{
    const std::vector<Chord> chords = chordsOf(held, 440);
    const std::optional<Parabola> cents =
        chords.size() >= leastDrifting ? driftOf(chords) : std::nullopt;
    if (!cents) {
        return;
    }
    const auto steps = static_cast<std::size_t>(seconds / wow.stepSeconds) + 2;
    const auto timeOf = [&](std::size_t step) {
        return static_cast<double>(step) * wow.stepSeconds;
    };
    Wow alone{.stepSeconds = wow.stepSeconds};
    for (std::size_t step = 0; step < steps; ++step) {
        alone.drift.push_back(speedFromCents(cents->at(placeAmong(chords, timeOf(step)))) - 1);
        alone.driftLeads.push_back(
            step == 0 ? 0
                      : alone.driftLeads.back() +
                            wow.stepSeconds * (alone.drift[step - 1] + alone.drift[step]) / 2);
    }
    // The side keeps its length, and so its mean speed.
    const double mean = 1 + alone.leadAt(seconds) / seconds;
    for (std::size_t step = 0; step < steps; ++step) {
        wow.drift.push_back((1 + alone.drift[step]) / mean - 1);
        wow.driftLeads.push_back((timeOf(step) + alone.driftLeads[step]) / mean - timeOf(step));
    }
}

} // namespace recitar
