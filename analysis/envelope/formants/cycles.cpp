#include "analysis/envelope/formants/cycles.h"

#include "analysis/signal/math/offset.h"
#include "analysis/track/edits.h"

#include <numbers>
#include <utility>

namespace recitar {
namespace {

/// Praat's usual window for harmonicity: one period of 75 Hz.
constexpr double windowSeconds = 1.0 / 75;
/// A period is looked for within this part of the track's.
constexpr double widestStray = 0.15;
/// The correlation between two whole lags is interpolated from so many on each side.
constexpr Index sincReach = 24;
/// Under this correlation the track's own pitch is the better guess, and a cycle does not count.
constexpr double leastCorrelation = 0.3;
/// As in Praat, neighbours that differ by more than these factors are a break, not jitter or
/// shimmer.
constexpr double widestPeriodFactor = 1.3;
constexpr double widestAmplitudeFactor = 1.6;

struct Match {
    double lag = 0; ///< In samples.
    double correlation = 0;
};

/// Where the `length` samples from `first` come again, about `period` later.
Match bestMatch(const Audio& audio, Index first, Index length, double period)
{
    const Range near{std::llround((1 - widestStray) * period),
                     std::llround((1 + widestStray) * period) + 1};
    const Range lags = near.widened(sincReach + 1);
    Excerpt sound(audio.samples,
                  {first + std::min<Index>(lags.begin, 0), first + length + lags.end});
    const float mean = meanOf(sound.part({first, first + std::llround(period)}).samples);
    std::ranges::for_each(sound.samples, [mean](float& sample) { sample -= mean; });
    const auto product = [&](Index one, Index other) {
        return std::inner_product(&sound[first + one], &sound[first + one] + length,
                                  &sound[first + other], 0.0, std::plus(),
                                  std::multiplies<double>());
    };
    const double energy = product(0, 0);
    std::vector<double> alike;
    for (Index lag = lags.begin; lag < lags.end; ++lag) {
        alike.push_back(product(0, lag) / std::sqrt(energy * product(lag, lag) + 1e-60));
    }
    const auto between = [&](double lag) {
        double sum = 0;
        for (Index k = std::llround(lag) - sincReach; k <= std::llround(lag) + sincReach; ++k) {
            const double angle = std::numbers::pi * (lag - static_cast<double>(k));
            const double taper = 0.5 + 0.5 * std::cos(angle / (sincReach + 0.5));
            sum += alike[k - lags.begin] * (angle == 0 ? 1 : taper * std::sin(angle) / angle);
        }
        return sum;
    };
    const auto whole =
        std::max_element(&alike[near.begin - lags.begin], &alike[near.end - lags.begin]);
    Match best{static_cast<double>(lags.begin + (whole - alike.data())), *whole};
    for (double step = 0.5; step > 1e-4; step /= 2) {
        for (const double lag : {best.lag - step, best.lag + step}) {
            if (const double correlation = between(lag); correlation > best.correlation) {
                best = {lag, correlation};
            }
        }
    }
    return best;
}

/// The RMS under a Hann window that reaches a fifth of a period to either side.
double amplitudeAt(const Audio& audio, double centre, double period)
{
    const double reach = std::max(0.2 * period, 2.0);
    const Index first = std::llround(centre - period / 2);
    Excerpt cycle(audio.samples, {first, first + std::llround(period) + 1});
    removeMean(cycle.samples);
    double power = 0;
    double weights = 1e-30;
    for (Index n = cycle.start; n < cycle.range().end; ++n) {
        const double away = (static_cast<double>(n) - centre) / reach;
        const double weight =
            std::abs(away) < 1 ? 0.5 + 0.5 * std::cos(std::numbers::pi * away) : 0;
        power += std::pow(weight * cycle[n], 2);
        weights += weight * weight;
    }
    return std::sqrt(power / weights);
}

/// The mean difference between neighbouring values, over their mean.
class Perturbation {
public:
    explicit Perturbation(double widestFactor) : m_widestFactor(widestFactor) {}

    /// A value of 0 is a break.
    void add(double value)
    {
        const double last = std::exchange(m_last, value);
        if (value > 0 && last > 0 && std::max(value / last, last / value) <= m_widestFactor) {
            m_differences += std::abs(value - last);
            m_sum += (value + last) / 2;
        }
    }

    std::optional<double> value() const
    {
        return m_sum > 0 ? std::optional(m_differences / m_sum) : std::nullopt;
    }

private:
    double m_widestFactor;
    double m_last = 0;
    double m_differences = 0;
    double m_sum = 0;
};

} // namespace

Cycles measureCycles(const AnalysisInput& input, FrameRange frames)
{
    const Audio& audio = input.audio;
    Cycles cycles{copyFrames(input.track, frames).frames};
    Perturbation periods(widestPeriodFactor);
    Perturbation amplitudes(widestAmplitudeFactor);
    double sumDb = 0;
    double count = 0;
    for (const FrameRange voiced : runsOf(cycles.track, Voicing::Voiced)) {
        const FrameRange run{frames.begin + voiced.begin, frames.begin + voiced.end};
        const auto periodAt = [&](double sample) {
            const Index frame = std::clamp(frameAt(sample / audio.rate), run.begin, run.end - 1);
            return std::max(
                audio.rate / std::max<double>(input.track[frame].pitchHz, lowestPitchHz), 4.0);
        };
        for (Index frame = run.begin; frame < run.end; ++frame) {
            input.progress.check();
            const double centre = frameTime(frame) * audio.rate;
            const double period = periodAt(centre);
            const double length = std::max(windowSeconds * audio.rate, period);
            const Match match = bestMatch(audio, std::llround(centre - (length + period) / 2),
                                          std::llround(length), period);
            if (match.correlation > leastCorrelation) {
                cycles.track[frame - frames.begin].pitchHz =
                    static_cast<float>(audio.rate / match.lag);
            }
            if (match.correlation > 0) {
                const double r = std::min(match.correlation, 1 - 1e-9);
                sumDb += 10 * std::log10(r / (1 - r));
                ++count;
            }
        }
        // The cycles are followed from the highest peak of one, and from a new one after a break.
        const double end =
            std::min(frameTime(run.end - 1) * audio.rate, static_cast<double>(audio.size()));
        bool following = false;
        for (double place = frameTime(run.begin) * audio.rate; place + 2 * periodAt(place) < end;) {
            input.progress.check();
            const double period = periodAt(place);
            if (!following) {
                Excerpt cycle(audio.samples, {std::llround(place), std::llround(place + period)});
                removeMean(cycle.samples);
                const auto peak = std::ranges::max_element(
                    cycle.samples, {}, [](float sample) { return std::abs(sample); });
                place = static_cast<double>(cycle.start + (peak - cycle.samples.begin()));
            }
            const Match match =
                bestMatch(audio, std::llround(place - period / 2), std::llround(period), period);
            following = match.correlation > leastCorrelation;
            periods.add(following ? match.lag : 0);
            amplitudes.add(following ? amplitudeAt(audio, place, period) : 0);
            place += following ? match.lag : period;
        }
        periods.add(0);
        amplitudes.add(0);
    }
    cycles.harmonicsToNoiseDb = count > 0 ? std::optional(sumDb / count) : std::nullopt;
    cycles.jitter = periods.value();
    cycles.shimmer = amplitudes.value();
    return cycles;
}

} // namespace recitar
