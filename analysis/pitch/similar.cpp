#include "analysis/pitch/similar.h"

#include "analysis/pitch/melody/model/learned_steps.h"
#include "analysis/pitch/melody/model/phrases.h"
#include "analysis/pitch/melody/search.h"
#include "analysis/signal/math/discriminant.h"
#include "analysis/track/notes.h"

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
/// Log odds of the network, which reach 4.6.
constexpr float plainlySung = 3;
/// Spans are joined across a breath, and a blip is not worth a row in a list.
constexpr double longestGapSeconds = 1;
constexpr double shortestSeconds = 0.15;

/// The leading line of a recording, and what the network makes of it.
struct Heard {
    Heard(const Recording& recording, const Settings& settings, const Progress& progress)
        : features(measureMelody(recording, stepCount(recording.recorded()), searchLimits(settings),
                                 progress.part(0, 0.6))),
          judged(MelodyNetwork::builtIn(recording.modelsVersion())
                     .judge(features, progress.part(0.6, 1))),
          line(features, judged, lineBias)
    {
    }

    MelodyFeatures features;
    MelodyJudgement judged;
    LeadLine line;
};

/// The line's timbre, and the network's opinion beside it; then the same of any line `beneath`.
Grid descriptionOf(const Heard& heard, const Heard* beneath)
{
    const Index steps = heard.line.timbre.rows();
    Grid description(beneath != nullptr ? 2 * steps : steps, heard.line.timbre.columns() + 1);
    for (Index first = 0; first < description.rows(); first += steps) {
        const Heard& each = first == 0 ? heard : *beneath;
        const std::vector<float> opinion = smoothed(each.judged.sung, sungSteps);
        for (Index step = 0; step < steps; ++step) {
            *std::ranges::copy(each.line.timbre.row(step), description.row(first + step).begin())
                 .out = opinion[step];
        }
    }
    return description;
}

/// For each step, the log odds that it is like the correction.
///
/// Its opposites are the steps that still have the other class. Those that a person set surely are.
/// The rest hold what is looked for too, so they count as far as the network agrees with their
/// class, and a second round leaves out those that the first found.
///
/// The odds of the steps of a line `beneath` it follow, which teach nothing.
std::vector<float> likenessOdds(const Heard& heard, const Heard* beneath, const PitchTrack& track,
                                FrameRange corrected, Voicing voicing)
{
    const LeadLine& line = heard.line;
    const std::span<const float> sung = heard.judged.sung;
    const bool silenced = voicing == Voicing::Silent;
    const Grid description = descriptionOf(heard, beneath);
    std::vector<float> example(description.rows());
    std::vector<float> opposite(description.rows());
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
    const std::vector<float> second = oddsAgainst(opposite);
    std::vector<float> odds = oddsByPhrase(std::span(second).first(sung.size()), line.voiced);
    if (beneath != nullptr) {
        std::ranges::copy(
            oddsByPhrase(std::span(second).subspan(sung.size()), beneath->line.voiced),
            std::back_inserter(odds));
    }
    return odds;
}

/// Where another line sounds `beneath` the one that is `silenced`, it takes that one's place, if
/// the network hears a singer in it and it is unlike the instrument, or plainly sung. `odds` are
/// those of both lines.
void keepSingerBeneath(const PitchTrack& silenced, const Heard& beneath,
                       std::span<const float> odds, PitchTrack& proposed)
{
    const Index frames = std::ssize(silenced);
    const Index steps = std::ssize(odds) / 2;
    const PitchTrack sung =
        framesOfSteps(learnedSteps(beneath.features, beneath.judged, 0), frames);
    for (const FrameRange note : runsOf(sung, Voicing::Voiced)) {
        Index apart = 0;
        float likeness = 0;
        float opinion = 0;
        for (Index i = note.begin; i < note.end; ++i) {
            apart += silenced[i].voiced() && !notes::inUnison(silenced[i], sung[i]);
            likeness += odds[steps + i / framesPerStep];
            opinion += beneath.judged.sung[i / framesPerStep] / static_cast<float>(note.size());
        }
        const bool isSinger = likeness < 0 || opinion > plainlySung;
        // What lies on the silenced line is what the fit has left of it.
        for (Index i = note.begin; i < note.end && isSinger && 4 * apart > note.size(); ++i) {
            proposed[i] = silenced[i].voiced() ? sung[i] : proposed[i];
        }
    }
}

/// The silenced note may itself be the singer's, and be like the example only for the instrument
/// `beneath` it. It then stays.
void keepSingerAbove(const PitchTrack& silenced, const Heard& heard, const Heard& beneath,
                     std::span<const float> odds, PitchTrack& proposed)
{
    const Index steps = std::ssize(odds) / 2;
    const PitchTrack played = framesOfSteps(
        stepsAlong(beneath.features.peaks, beneath.judged, beneath.line, odds.subspan(steps)),
        std::ssize(silenced));
    for (const FrameRange note : notes::notesIn(silenced)) {
        Index apart = 0;
        float sung = 0;
        for (Index i = note.begin; i < note.end; ++i) {
            apart += played[i].voiced() && !notes::inUnison(silenced[i], played[i]);
            sung += heard.judged.sung[i / framesPerStep];
        }
        if (sung > 0 && 2 * apart > note.size()) {
            std::copy_n(&silenced[note.begin], note.size(), &proposed[note.begin]);
        }
    }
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
                                           const Progress& progress, const WithoutLine& without)
{
    const std::optional<Voicing> voicing = correctionIn(track, corrected);
    if (!voicing) {
        return {};
    }
    const Heard heard(recording, settings, progress.part(0, 0.5));
    const std::vector<float> odds = likenessOdds(heard, nullptr, track, corrected, *voicing);
    const Index frames = frameCount(recording.recorded());
    const PitchTrack found =
        *voicing == Voicing::Voiced
            ? framesOfSteps(stepsAlong(heard.features.peaks, heard.judged, heard.line, odds),
                            frames)
            : PitchTrack(frames);
    PitchTrack proposed = track;
    for (Index i = 0; i < std::min(frames, std::ssize(track)); ++i) {
        const bool changes = *voicing == Voicing::Voiced ? found[i].voicing > track[i].voicing
                                                         : track[i].voicing != Voicing::Silent;
        if (changes && !track[i].manual && odds[i / framesPerStep] > 0) {
            proposed[i] = found[i];
        }
    }
    if (*voicing == Voicing::Silent && without && proposed != track) {
        PitchTrack silenced(track.size());
        for (std::size_t i = 0; i < track.size(); ++i) {
            silenced[i] = proposed[i] == track[i] ? PitchFrame() : track[i];
        }
        const Heard beneath(without(silenced, progress.part(0.5, 0.6)), settings,
                            progress.part(0.6, 1));
        const std::vector<float> both = likenessOdds(heard, &beneath, track, corrected, *voicing);
        keepSingerBeneath(silenced, beneath, both, proposed);
        keepSingerAbove(silenced, heard, beneath, both, proposed);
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
