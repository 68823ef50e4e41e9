#include "analysis/pitch/melody/tracker.h"

#include "analysis/base/memory.h"
#include "analysis/pitch/melody/consonants.h"
#include "analysis/pitch/melody/decision.h"
#include "analysis/pitch/melody/evidence.h"
#include "analysis/pitch/melody/forward_backward.h"
#include "analysis/pitch/melody/model/learned_steps.h"
#include "analysis/pitch/melody/model/lone_tone.h"
#include "analysis/pitch/melody/search.h"
#include "analysis/pitch/melody/sensitivity.h"

#include <numeric>

namespace recitar {
namespace {

constexpr Setting lowestSetting{
    .name = "melody.lowest",
    .label = "Lowest pitch",
    .stage = Stage::Pitch,
    .unit = "Hz",
    .minimum = 50,
    .maximum = 1000,
    .initial = "65",
    .appliesWhen = "tracker=melody",
    .help = "No lower note is looked for",
};

constexpr Setting highestSetting{
    .name = "melody.highest",
    .label = "Highest pitch",
    .stage = Stage::Pitch,
    .unit = "Hz",
    .minimum = 100,
    .maximum = 2200,
    .initial = "1600",
    .appliesWhen = "tracker=melody",
    .help = "No higher note is looked for",
    .inOlderProjects = "1400",
    .exceeds = &lowestSetting,
};

constexpr std::array allOfMelody{melodyModelSetting, lowestSetting, highestSetting,
                                 melodySensitivitySetting, melodyVoicesSetting};

/// The limits are those of notes, and vibrato swings a semitone beyond them.
constexpr double vibratoRatio = 1.06;
/// Steps that are further apart than this are two notes, with no pitch between them.
constexpr float glideCents = 200;

Grid raised(Grid logOdds, double by)
{
    for (Index cell = 0; cell < logOdds.size(); ++cell) {
        logOdds[cell] += static_cast<float>(by);
    }
    return logOdds;
}

PitchFrame between(const PitchFrame& one, const PitchFrame& other)
{
    PitchFrame frame = one.confidence >= other.confidence ? one : other;
    frame.confidence = (one.confidence + other.confidence) / 2;
    if (one.voiced() && other.voiced() &&
        std::abs(centsBetween(one.pitchHz, other.pitchHz)) < glideCents) {
        frame.pitchHz = std::sqrt(one.pitchHz * other.pitchHz);
    }
    return frame;
}

/// The best peaks of a step as seen from a frame, which may lie half a step later.
Candidates candidatesOf(std::span<const PitchPeak> peaks, std::span<const float> scores,
                        bool halfway)
{
    std::array<std::size_t, peaksPerStep> order{};
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {},
                      [&](std::size_t place) { return std::pair(-scores[place], place); });
    Candidates candidates;
    for (std::size_t i = 0; i < candidates.size() && peaks[order[i]].exists(); ++i) {
        const PitchPeak& peak = peaks[order[i]];
        candidates[i] = {.pitchHz = peak.pitchHz() * std::exp2(halfway ? peak.glide / 3000 : 0),
                         .strength = scores[order[i]] / scores[order[0]]};
    }
    return candidates;
}

/// `shares` has, for each peak, how much its salience is raised in the order of the candidates.
PitchAnalysis analysisOf(const PitchPeaks& peaks, const Grid& shares,
                         std::span<const PitchFrame> steps, Index frames)
{
    PitchAnalysis analysis{.track = framesOfSteps(steps, frames)};
    for (Index frame = 0; frame < frames; ++frame) {
        const Index step = frame / framesPerStep;
        std::array<float, peaksPerStep> scores{};
        for (Index place = 0; place < peaksPerStep; ++place) {
            scores[place] = peaks(step, place).salience * (1 + shares(step, place));
        }
        analysis.candidates.push_back(
            candidatesOf(peaks.row(step), scores, frame % framesPerStep == 1));
    }
    return analysis;
}

std::vector<PitchFrame> stepsByCues(const PitchPeaks& peaks, double sensitivity,
                                    const Progress& progress)
{
    const Cues cues(peaks);
    const Grid first = peakPosteriors(peaks, raised(evidenceOfAnySinger(cues), sensitivity));
    progress.report(0.5);
    const Grid odds = raised(evidenceOfThisSinger(peaks, cues, first), sensitivity);
    progress.check();
    return decideSteps(peaks, odds, peakPosteriors(peaks, odds));
}

PitchAnalysis trackByCues(const Recording& recording, const PitchPeaks& peaks,
                          std::span<const PitchFrame> steps, const Progress& progress)
{
    PitchAnalysis analysis = analysisOf(peaks, Grid(peaks.rows(), peaksPerStep), steps,
                                        frameCount(recording.recorded()));
    markConsonants(recording, analysis.track, progress);
    return analysis;
}

PitchAnalysis trackWithoutModel(const Recording& recording, PitchLimits limits, double sensitivity,
                                const Progress& progress)
{
    const PitchPeaks peaks =
        findPitchPeaks(recording, stepCount(recording.recorded()), limits, progress.part(0, 0.85));
    return trackByCues(recording, peaks, stepsByCues(peaks, sensitivity, progress.part(0.85, 0.95)),
                       progress.part(0.95, 1));
}

PitchAnalysis trackWithModel(const Recording& recording, PitchLimits limits, double sensitivity,
                             const Progress& progress)
{
    MelodyFeatures features =
        measureMelody(recording, stepCount(recording.recorded()), limits, progress.part(0, 0.6));
    const PitchPeaks& peaks = features.peaks;
    if (onePitchLasts(peaks)) {
        // To the network a steady tone is an instrument, but there is nothing to tell it from.
        const std::vector<PitchFrame> steps = stepsByCues(peaks, sensitivity, progress.quiet());
        if (isLoneTone(peaks, steps)) {
            return trackByCues(recording, peaks, steps, progress.part(0.6, 1));
        }
    }
    returnFreedMemory();
    const MelodyJudgement judged =
        MelodyNetwork::builtIn(recording.modelsVersion()).judge(features, progress.part(0.6, 0.95));
    // A long side's memory peaks here.
    features.ofSteps = features.links = {};
    returnFreedMemory();
    const std::vector<PitchFrame> steps =
        learnedSteps(features, judged, static_cast<float>(sensitivity));
    features.ofPeaks = {};
    Grid shares = judged.peaks;
    for (Index step = 0; step < shares.rows(); ++step) {
        network::softmax(shares.row(step));
    }
    return analysisOf(peaks, shares, steps, frameCount(recording.recorded()));
}

} // namespace

std::span<const Setting> melodySettings()
{
    return allOfMelody;
}

Settings withFirstHighestPitch(Settings settings)
{
    settings.set(highestSetting, highestSetting.inOlderProjects);
    return settings;
}

PitchLimits searchLimits(const Settings& settings)
{
    checkRange(highestSetting, settings);
    return {settings.number(lowestSetting) / vibratoRatio,
            settings.number(highestSetting) * vibratoRatio};
}

PitchTrack framesOfSteps(std::span<const PitchFrame> steps, Index frames)
{
    PitchTrack track(frames);
    for (Index frame = 0; frame < frames; ++frame) {
        const Index step = frame / framesPerStep;
        track[frame] =
            frame % framesPerStep == 1 ? between(steps[step], steps[step + 1]) : steps[step];
    }
    return track;
}

PitchAnalysis trackMelody(const Recording& recording, const Settings& settings,
                          const Progress& progress)
{
    const auto track = settings.isOn(melodyModelSetting) ? trackWithModel : trackWithoutModel;
    return track(recording, searchLimits(settings), settings.number(melodySensitivitySetting),
                 progress);
}

} // namespace recitar
