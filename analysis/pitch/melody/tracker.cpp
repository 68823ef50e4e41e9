#include "analysis/pitch/melody/tracker.h"

#include "analysis/base/error.h"
#include "analysis/pitch/melody/consonants.h"
#include "analysis/pitch/melody/evidence.h"
#include "analysis/pitch/melody/path.h"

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
    .initial = "1400",
    .appliesWhen = "tracker=melody",
    .help = "No higher note is looked for",
};

constexpr Setting sensitivitySetting{
    .name = "melody.sensitivity",
    .label = "Sensitivity",
    .stage = Stage::Pitch,
    .minimum = -5,
    .maximum = 5,
    .initial = "0",
    .appliesWhen = "tracker=melody",
    .help = "Higher finds more of a faint voice, and takes more instruments for it",
};

constexpr std::array allOfMelody{lowestSetting, highestSetting, sensitivitySetting};

/// Peaks this close are the same answer.
constexpr float sameCents = 50;
/// Steps that are further apart than this are two notes, with no pitch between them.
constexpr float glideCents = 200;
constexpr double secondPasses = 1;
/// The path counts every step's evidence in full, although steps overlap, and so it is too sure.
constexpr float confidenceTrust = 0.3F;

Grid scaled(Grid values, float gain, double offset)
{
    for (Index cell = 0; cell < values.size(); ++cell) {
        values[cell] = gain * (values[cell] + static_cast<float>(offset));
    }
    return values;
}

/// The chance of the pitch of one peak, or of no voice if there is none.
float chanceOf(const PitchPeak* chosen, std::span<const PitchPeak> peaks,
               std::span<const float> chances)
{
    float total = 0;
    for (std::size_t i = 0; i < peaks.size(); ++i) {
        const bool counts =
            chosen == nullptr || std::abs(peaks[i].cents - chosen->cents) < sameCents;
        total += counts ? chances[i] : 0;
    }
    return std::clamp(chosen == nullptr ? 1 - total : total, 0.0F, 1.0F);
}

/// The likeliest answer for a step, with the confidence that `doubts` give it.
PitchFrame decide(std::span<const PitchPeak> peaks, std::span<const float> chances,
                  std::span<const float> doubts)
{
    const PitchPeak* best = nullptr;
    float most = chanceOf(nullptr, peaks, chances);
    for (std::size_t i = 0; i < peaks.size() && peaks[i].exists(); ++i) {
        if (const float chance = chanceOf(&peaks[i], peaks, chances) + 0.001F * chances[i];
            chance > most) {
            most = chance;
            best = &peaks[i];
        }
    }
    return {.pitchHz = best != nullptr ? best->pitchHz() : 0,
            .voicing = best != nullptr ? Voicing::Voiced : Voicing::Silent,
            .confidence = chanceOf(best, peaks, doubts)};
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

/// The peaks of a step as seen from a frame, which may lie half a step later.
Candidates candidatesOf(std::span<const PitchPeak> peaks, bool halfway)
{
    Candidates candidates;
    for (std::size_t i = 0; i < candidates.size() && peaks[i].exists(); ++i) {
        candidates[i] = {.pitchHz =
                             peaks[i].pitchHz() * std::exp2(halfway ? peaks[i].glide / 3000 : 0),
                         .strength = peaks[i].salience / peaks[0].salience};
    }
    return candidates;
}

} // namespace

std::span<const Setting> melodySettings()
{
    return allOfMelody;
}

PitchAnalysis trackMelody(const Recording& recording, const Settings& settings,
                          const Progress& progress)
{
    const PitchLimits limits{settings.number(lowestSetting), settings.number(highestSetting)};
    if (limits.lowHz >= limits.highHz) {
        throw UsageError("melody.lowest (" + settings.text(lowestSetting) +
                         " Hz) must lie below melody.highest (" + settings.text(highestSetting) +
                         " Hz)");
    }
    const Index frames = frameCount(recording.audio());
    const PitchPeaks peaks =
        findPitchPeaks(recording, frames / framesPerStep + 1, limits, progress.part(0, 0.85));
    const Cues cues(peaks);
    const double sensitivity = settings.number(sensitivitySetting);
    Grid odds = scaled(evidenceOfAnySinger(cues), 1, sensitivity);
    for (int pass = 0; pass < secondPasses; ++pass) {
        progress.check();
        odds =
            scaled(evidenceOfThisSinger(peaks, cues, chancesOfPeaks(peaks, odds)), 1, sensitivity);
    }
    progress.report(0.9);
    const Grid chances = chancesOfPeaks(peaks, odds);
    const Grid doubts = chancesOfPeaks(peaks, scaled(odds, confidenceTrust, 0));

    const auto answer = [&](Index step) {
        return decide(peaks.row(step), chances.row(step), doubts.row(step));
    };
    PitchAnalysis analysis;
    for (Index frame = 0; frame < frames; ++frame) {
        const Index step = frame / framesPerStep;
        const bool halfway = frame % framesPerStep == 1;
        analysis.track.push_back(halfway ? between(analysis.track.back(), answer(step + 1))
                                         : answer(step));
        analysis.candidates.push_back(candidatesOf(peaks.row(step), halfway));
    }
    markConsonants(recording, analysis.track, progress.part(0.95, 1));
    return analysis;
}

} // namespace recitar
