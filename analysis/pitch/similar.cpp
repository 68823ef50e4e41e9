#include "analysis/pitch/similar.h"

#include "analysis/pitch/melody/model/learned_steps.h"
#include "analysis/pitch/melody/model/phrases.h"
#include "analysis/pitch/melody/search.h"
#include "analysis/signal/math/discriminant.h"

namespace recitar {
namespace {

/// The line is followed this much more readily than the tracker does, since the person has shown
/// that the tracker is wrong about this sound.
constexpr float lineBias = 1;
/// An example is short, so only broad differences are learned from it. Lower finds less.
constexpr double ridge = 2;
/// A step is alike if it scores more than this, where the example has 1 and its opposites −1.
constexpr float leastScore = -0.2F;
constexpr float oddsPerScore = 5;
/// What a step counts as an opposite of the example where the network says that it is none.
constexpr float leastOpposite = 0.02F;
/// What a step counts in which no line sounds.
constexpr float backgroundWeight = 0.1F;
constexpr double sungSteps = 7;
/// Spans are joined across a breath, and a blip is not worth a row in a list.
constexpr double longestGapSeconds = 1;
constexpr double shortestSeconds = 0.15;

/// The line's timbre, and the network's opinion beside it.
Grid descriptionOf(const LeadLine& line, std::span<const float> sung)
{
    const std::vector<float> opinion = smoothed(sung, sungSteps);
    Grid description(line.timbre.rows(), line.timbre.columns() + 1);
    for (Index step = 0; step < description.rows(); ++step) {
        *std::ranges::copy(line.timbre.row(step), description.row(step).begin()).out =
            opinion[step];
    }
    return description;
}

/// For each step, the log odds that it is like the correction.
///
/// Its opposites are the steps that still have the other class. Those that a person set surely are.
/// The rest hold what is looked for too, so they count as far as the network agrees with their
/// class, and a second round leaves out those that the first found.
std::vector<float> likenessOdds(const LeadLine& line, std::span<const float> sung,
                                const PitchTrack& track, FrameRange corrected, Voicing voicing)
{
    const bool silenced = voicing == Voicing::Silent;
    std::vector<float> example(sung.size());
    std::vector<float> opposite(sung.size());
    const auto frameOf = [&](std::size_t step) { return static_cast<Index>(step) * framesPerStep; };
    for (std::size_t step = 0; step < sung.size(); ++step) {
        const PitchFrame frame = frameOrSilence(track, frameOf(step));
        const float weight = line.voiced[step] + backgroundWeight;
        if (frame.voicing == voicing && frame.manual && corrected.contains(frameOf(step))) {
            example[step] = weight;
        } else if (frame.voicing == (silenced ? Voicing::Voiced : Voicing::Silent)) {
            opposite[step] =
                weight * (frame.manual ? 1
                                       : network::logistic(silenced ? sung[step] : -sung[step]) +
                                             leastOpposite);
        }
    }
    const Grid description = descriptionOf(line, sung);
    const auto oddsAgainst = [&](std::span<const float> others) {
        std::vector<float> odds = discriminantScores(description, example, others, ridge);
        for (float& score : odds) {
            score = oddsPerScore * (score - leastScore);
        }
        return odds;
    };
    const std::vector<float> first = oddsAgainst(opposite);
    for (std::size_t step = 0; step < sung.size(); ++step) {
        opposite[step] *=
            frameOrSilence(track, frameOf(step)).manual ? 1 : network::logistic(-first[step]);
    }
    return oddsByPhrase(oddsAgainst(opposite), line.voiced);
}

/// The frames in which `proposed` differs from `track`, as spans that no kept note interrupts.
std::vector<TrackPatch> patchesBetween(const PitchTrack& track, const PitchTrack& proposed)
{
    std::vector<FrameRange> spans;
    Index lastKept = -1;
    for (Index i = 0; i < std::ssize(track); ++i) {
        if (proposed[i] == track[i]) {
            lastKept = track[i].voiced() || track[i].manual ? i : lastKept;
        } else if (!spans.empty() && lastKept < spans.back().end &&
                   frameTime(i - spans.back().end) < longestGapSeconds) {
            spans.back().end = i + 1;
        } else {
            spans.push_back({i, i + 1});
        }
    }
    std::vector<TrackPatch> patches;
    for (const FrameRange span : spans) {
        if (frameTime(span.size()) >= shortestSeconds) {
            patches.push_back(acceptFrames(proposed, span));
        }
    }
    return patches;
}

} // namespace

std::optional<Voicing> correctionIn(const PitchTrack& track, FrameRange frames)
{
    const std::vector<PitchFrame> within = copyFrames(track, frames).frames;
    const auto count = [&](Voicing voicing) {
        return std::ranges::count_if(within, [&](const PitchFrame& frame) {
            return frame.manual && frame.voicing == voicing;
        });
    };
    const Index silent = count(Voicing::Silent);
    const Index voiced = count(Voicing::Voiced);
    if (silent + voiced == 0) {
        return {};
    }
    return silent > voiced ? Voicing::Silent : Voicing::Voiced;
}

std::vector<TrackPatch> similarCorrections(const Recording& recording, const PitchTrack& track,
                                           FrameRange corrected, const Settings& settings,
                                           const Progress& progress)
{
    const std::optional<Voicing> voicing = correctionIn(track, corrected);
    if (!voicing) {
        return {};
    }
    const MelodyFeatures features = measureMelody(recording, stepCount(recording.audio()),
                                                  searchLimits(settings), progress.part(0, 0.6));
    const MelodyJudgement judged =
        MelodyNetwork::builtIn(recording.modelsVersion()).judge(features, progress.part(0.6, 0.95));
    const LeadLine line(features, judged, lineBias);
    const std::vector<float> odds = likenessOdds(line, judged.sung, track, corrected, *voicing);
    const Index frames = frameCount(recording.audio());
    const PitchTrack found =
        *voicing == Voicing::Voiced
            ? framesOfSteps(stepsAlong(features.peaks, judged, line, odds), frames)
            : PitchTrack(frames);
    PitchTrack proposed = track;
    for (Index i = 0; i < std::min(frames, std::ssize(track)); ++i) {
        const bool changes = *voicing == Voicing::Voiced ? found[i].voicing > track[i].voicing
                                                         : track[i].voicing != Voicing::Silent;
        if (changes && !track[i].manual && odds[i / framesPerStep] > 0) {
            proposed[i] = found[i];
        }
    }
    return patchesBetween(track, proposed);
}

TrackPatch joinPatches(const PitchTrack& track, std::span<const TrackPatch> patches)
{
    FrameRange all;
    for (const TrackPatch& patch : patches) {
        all = all.joined(patch.range());
    }
    PitchTrack patched = track;
    for (const TrackPatch& patch : patches) {
        applyPatch(patched, patch);
    }
    return copyFrames(patched, all);
}

} // namespace recitar
