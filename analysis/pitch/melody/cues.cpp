#include "analysis/pitch/melody/cues.h"

#include "analysis/pitch/melody/contours.h"

namespace recitar {
namespace {

constexpr double nearSeconds = 0.05;
constexpr double farSeconds = 0.3;
constexpr double middleHz = 280;
constexpr float stillCents = 3;
constexpr float mostCents = 60;
constexpr float agreedCents = 2;
constexpr float faintest = 0.001F;
constexpr Index stepsPerBlock = 400;
constexpr Index blocksAround = 6;
/// In a long interlude the loudest sound must not pass for the singer's level.
constexpr float wholeFileShare = 0.3F;
constexpr float tiny = 1e-24F;

/// For each step, a high quantile of a measure of the strongest peaks around it.
std::vector<float> usualTop(const PitchPeaks& peaks, float PitchPeak::* measure, double fraction)
{
    const auto over = [&](Range steps) {
        std::vector<float> values;
        for (Index step = steps.begin; step < steps.end; ++step) {
            values.push_back(peaks[step * peaksPerStep].*measure);
        }
        return quantile(values, fraction);
    };
    const Range all{0, peaks.rows()};
    const float least = wholeFileShare * over(all) + tiny;
    std::vector<float> usual(peaks.rows());
    for (Index first = 0; first < all.end; first += stepsPerBlock) {
        const Range block = Range{first, first + stepsPerBlock}.within(all);
        const float value = over(block.widened(blocksAround * stepsPerBlock).within(all));
        std::fill_n(&usual[first], block.size(), std::max(value, least));
    }
    return usual;
}

float brightnessOf(const PitchPeak& peak)
{
    float centre = 0;
    for (Index band = 0; band < timbreBands; ++band) {
        centre += static_cast<float>(band * peak.timbre[band]);
    }
    return centre / (255 * 4);
}

} // namespace

Cues::Cues(const PitchPeaks& peaks)
{
    const Contours contours(peaks);
    const auto each = [&](auto measure) {
        Grid values(peaks.rows(), peaksPerStep);
        for (Index cell = 0; cell < peaks.size(); ++cell) {
            values[cell] = measure(peaks[cell], cell);
        }
        return values;
    };
    const std::vector<float> usualPower = usualTop(peaks, &PitchPeak::power, 0.9);
    const std::vector<float> usualSalience = usualTop(peaks, &PitchPeak::salience, 0.8);
    const auto middle = static_cast<float>(centsBetween(1, middleHz));

    octaves = each([&](const PitchPeak& peak, Index) { return (peak.cents - middle) / 1200; });
    level = each([&](const PitchPeak& peak, Index cell) {
        return std::log(peak.power / usualPower[cell / peaksPerStep] + faintest);
    });
    salience = each([&](const PitchPeak& peak, Index cell) {
        return std::log(peak.salience / usualSalience[cell / peaksPerStep] + 0.05F);
    });
    coverage = each([](const PitchPeak& peak, Index) { return std::log(peak.coverage + 0.001F); });
    kept = each(
        [](const PitchPeak& peak, Index) { return std::log(std::clamp(peak.kept, 0.02F, 3.0F)); });
    brightness = each([](const PitchPeak& peak, Index) { return brightnessOf(peak); });

    const Grid share = each([&](const PitchPeak& peak, Index cell) {
        return peak.salience / (peaks[cell - cell % peaksPerStep].salience + 0.001F);
    });
    const Grid weight =
        each([&](const PitchPeak&, Index cell) { return share[cell] * share[cell] + 0.001F; });
    const Grid moved = each([&](const PitchPeak&, Index cell) {
        const float cents =
            peaks[contours.along(cell, 2)].cents - peaks[contours.along(cell, -2)].cents;
        return std::log(std::min(std::abs(cents), mostCents) + stillCents);
    });
    const Grid disagreed = each(
        [](const PitchPeak& peak, Index) { return std::log(peak.mismatchCents + agreedCents); });
    const Grid odd =
        each([](const PitchPeak& peak, Index) { return std::min(peak.oddShare, 0.5F); });
    const Grid support = contours.total(weight, farSeconds);

    nearMovement = contours.mean(moved, weight, nearSeconds);
    nearMismatch = contours.mean(disagreed, weight, nearSeconds);
    length =
        each([&](const PitchPeak&, Index cell) { return std::log(support[cell] + weight[cell]); });
    lastingSalience = contours.mean(salience, weight, farSeconds);
    dominance = contours.mean(share, weight, farSeconds);
    movement = contours.mean(moved, weight, farSeconds);
    mismatch = contours.mean(disagreed, weight, farSeconds);
    oddShare = contours.mean(odd, weight, farSeconds);
}

} // namespace recitar
