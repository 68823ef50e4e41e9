#include "analysis/pitch/residual/pitch_marks.h"

#include "analysis/pitch/residual/prediction_error.h"
#include "analysis/signal/resample.h"

namespace recitar {
namespace {

/// The pulses are a sample wide, so they are looked for at this many times their rate.
constexpr int markOversampling = 4;
/// A step between marks may be this part of a period too long or too short.
constexpr double widestStray = 0.3;
/// Straying that far costs this, against 1 for the highest peak of a period. More keeps the marks
/// evener, and less keeps them on the pulses.
constexpr double strayCost = 3;

/// The chain of samples, about a period apart, whose heights have the greatest sum.
std::vector<Index> strongestChain(std::span<const float> pulses, std::span<const double> periods)
{
    const Index count = std::ssize(pulses);
    std::vector<double> scores(count);
    std::vector<Index> origins(count, -1);
    Index last = 0;
    for (Index n = 0; n < count; ++n) {
        const double period = periods[n];
        const Index reach = std::llround(period);
        const Range around = Range{n - reach / 2, n + reach / 2 + 1}.within({0, count});
        const Range from = Range{n - std::llround((1 + widestStray) * period),
                                 n - std::llround((1 - widestStray) * period) + 1}
                               .within({0, n});
        // Only the first period may start a chain.
        double best = n < reach || from.empty() ? 0 : -HUGE_VAL;
        for (Index before = from.begin; before < from.end; ++before) {
            const double stray = (static_cast<double>(n - before) / period - 1) / widestStray;
            if (const double score = scores[before] - strayCost * stray * stray; score > best) {
                best = score;
                origins[n] = before;
            }
        }
        const float highest = std::ranges::max(pulses.subspan(around.begin, around.size()));
        scores[n] = best + std::max(pulses[n], 0.0F) / std::max(highest, 1e-20F);
        last = n + reach <= count || scores[n] > scores[last] ? n : last;
    }
    std::vector<Index> chain;
    for (Index n = last; n >= 0; n = origins[n]) {
        chain.push_back(n);
    }
    std::ranges::reverse(chain);
    return chain;
}

} // namespace

std::vector<double> pitchMarks(const Recording& recording, const PitchTrack& track,
                               const Progress& progress)
{
    return pitchMarks(predictionError(recording, progress.part(0, 0.3)), track,
                      progress.part(0.3, 1));
}

std::vector<double> pitchMarks(const Audio& error, const PitchTrack& track,
                               const Progress& progress)
{
    constexpr int rate = markOversampling * predictionErrorRate;
    // The pulses point up or down, as the microphone was wired.
    double skew = 0;
    for (Index n = 0; n < error.size(); ++n) {
        const double sample = error.samples[n];
        const bool voiced =
            frameOrSilence(track, frameAt(static_cast<double>(n) / error.rate)).voiced();
        skew += voiced ? sample * sample * sample : 0;
    }
    std::vector<double> marks;
    for (const FrameRange run : runsOf(track, Voicing::Voiced)) {
        progress.report(static_cast<double>(run.begin) / static_cast<double>(track.size()));
        const SampleRange span =
            error.range().within({error.sampleAt(frameTime(run.begin) - frameSeconds / 2),
                                  error.sampleAt(frameTime(run.end) - frameSeconds / 2)});
        if (span.empty()) {
            continue;
        }
        std::vector<float> pulses =
            resample(shifted(readerOf(error.samples), span.begin), span.size(), error.rate, rate);
        const auto timeOf = [&](Index n) {
            return static_cast<double>(markOversampling * span.begin + n) / rate;
        };
        std::vector<double> periods(pulses.size());
        for (Index n = 0; n < std::ssize(pulses); ++n) {
            pulses[n] *= skew < 0 ? -1 : 1;
            const double seconds =
                std::clamp(timeOf(n), frameTime(run.begin), frameTime(run.end - 1));
            periods[n] =
                rate / std::clamp(pitchAt(track, seconds), lowestPitchHz, error.rate / 2.0);
        }
        std::ranges::transform(strongestChain(pulses, periods), std::back_inserter(marks), timeOf);
    }
    return marks;
}

} // namespace recitar
