#include "analysis/track/review.h"

#include "analysis/signal/grid.h"
#include "analysis/track/notes.h"

namespace recitar {
namespace {

using namespace recitar::notes;

constexpr Index shortestSteady = 40;
/// No singer holds a pitch as still as this.
constexpr double steadyCents = 2.5;
/// A major third: a singer's quick turn, sampled by frames, stays below it.
constexpr double suddenCents = 400;
constexpr double octaveToleranceCents = 120;
/// Notes further apart than this are not compared.
constexpr Index longestGap = 8;
constexpr Index framesInLeap = 2;
/// Less than this is not worth a person's time.
constexpr double leastWrongSeconds = 0.015;

/// Each tracker has its own scale of confidence, so a note is also weak if it is this many times
/// as doubtful as the usual one, and at least as doubtful as the second figure.
constexpr float unusualDoubtRatio = 3;
constexpr float leastUnusualDoubt = 0.12F;

/// Breaths leave many rests somewhat in doubt, so a rest needs less confidence than a note.
bool isSure(const PitchFrame& frame)
{
    return frame.confidence >= (frame.voiced() ? 0.75F : 0.55F);
}

/// Runs of frames that are alike: of one class, set by the same hand, and without a leap.
std::vector<FrameRange> notesOf(const PitchTrack& track)
{
    std::vector<FrameRange> notes;
    for (Index i = 0; i < std::ssize(track); ++i) {
        const PitchFrame& frame = track[i];
        const PitchFrame before = frameOrSilence(track, i - 1);
        const bool goesOn =
            i > 0 && frame.voiced() == before.voiced() && frame.manual == before.manual &&
            (frame.voiced() ? continuesInto(track, i) : isSure(frame) == isSure(before));
        if (goesOn) {
            ++notes.back().end;
        } else {
            notes.push_back({i, i + 1});
        }
    }
    return notes;
}

/// How a note meets a longer voiced one beside it. Of the two sides of a jump, the shorter is more
/// often the wrong one.
struct Step {
    double cents = 0; ///< 0 if there is no such note.
    Index gap = 0;
};

Step stepToLonger(const PitchTrack& track, std::span<const FrameRange> notes, Index place,
                  Index direction)
{
    const FrameRange note = notes[place];
    const Index edge = direction > 0 ? note.end - 1 : note.begin;
    for (Index next = place + direction; next >= 0 && next < std::ssize(notes); next += direction) {
        const Index facing = direction > 0 ? notes[next].begin : notes[next].end - 1;
        if (std::abs(facing - edge) > longestGap) {
            break;
        }
        // A smoothed track takes a frame or two over a leap, and these are no note.
        if (track[facing].voiced() &&
            (notes[next].size() > framesInLeap || note.size() <= framesInLeap)) {
            return notes[next].size() < note.size()
                       ? Step()
                       : Step{std::abs(centsBetween(track[edge].pitchHz, track[facing].pitchHz)),
                              std::abs(facing - edge) - 1};
        }
    }
    return {};
}

bool isOctave(Step step)
{
    return std::abs(step.cents - 1200) < octaveToleranceCents;
}

/// A voice takes 50 ms or more over a wide interval. But trackers also jump to a note that the
/// singer did take, so one that holds is suspect only if the line jumps away from it too.
bool isStray(FrameRange note, Step back, Step on)
{
    const auto sudden = [](Step step) {
        return step.cents > suddenCents && step.gap <= framesInLeap;
    };
    return note.size() < shortestSteady
               ? sudden(back) || sudden(on)
               : note.size() < 3 * shortestSteady && sudden(back) && sudden(on);
}

/// The median of one less the confidence, over the voiced frames that the tracker found.
float usualDoubt(const PitchTrack& track, FrameRange frames)
{
    std::vector<float> doubts;
    for (Index i = frames.begin; i < frames.end; ++i) {
        if (track[i].voiced() && !track[i].manual) {
            doubts.push_back(1 - track[i].confidence);
        }
    }
    return doubts.empty() ? 0 : quantile(doubts, 0.5);
}

/// The median change over 50 ms, which a change of note does not disturb.
bool isSteady(const PitchTrack& track, FrameRange note)
{
    constexpr Index lag = 8;
    if (note.size() < shortestSteady) {
        return false;
    }
    std::vector<float> changes;
    for (Index i = note.begin + lag; i < note.end; ++i) {
        changes.push_back(
            static_cast<float>(std::abs(centsBetween(track[i - lag].pitchHz, track[i].pitchHz))));
    }
    return quantile(changes, 0.5) < steadyCents;
}

/// The frames of `note` from its first doubtful one to its last.
FrameRange doubtfulPart(const PitchTrack& track, FrameRange note)
{
    while (!note.empty() && isSure(track[note.begin])) {
        ++note.begin;
    }
    while (!note.empty() && isSure(track[note.end - 1])) {
        --note.end;
    }
    return note;
}

/// Adds the stretches of low confidence within a note that is otherwise sound.
void addWeakParts(const PitchTrack& track, FrameRange note, std::vector<DoubtfulSpan>& spans)
{
    const Doubt reason = track[note.begin].voiced() ? Doubt::Weak : Doubt::MaybeSung;
    for (note = doubtfulPart(track, note); !note.empty(); note = doubtfulPart(track, note)) {
        FrameRange part{note.begin, note.begin + 1};
        for (Index i = part.end; i < note.end && i < part.end + 2 * longestGap; ++i) {
            part.end = isSure(track[i]) ? part.end : i + 1;
        }
        if (part.size() >= shortestNote) {
            spans.push_back({part, reason, wrongSecondsOf(track, part, 0)});
        }
        note.begin = part.end;
    }
}

} // namespace

std::string_view doubtName(Doubt doubt)
{
    constexpr std::array names{"octave jump",
                               "steady like an instrument",
                               "weak",
                               "very short",
                               "perhaps sung",
                               "sudden leap",
                               "break in a note",
                               "scattered notes",
                               "voices swapped?"};
    return names.at(static_cast<std::size_t>(doubt));
}

std::vector<DoubtfulSpan> doubtfulSpans(const PitchTrack& track)
{
    std::vector<DoubtfulSpan> spans;
    const std::vector<FrameRange> notes = notesOf(track);
    const float unusual =
        std::max(unusualDoubtRatio * usualDoubt(track, {0, std::ssize(track)}), leastUnusualDoubt);
    for (Index place = 0; place < std::ssize(notes); ++place) {
        const FrameRange note = notes[place];
        if (track[note.begin].manual) {
            continue;
        }
        const bool voiced = track[note.begin].voiced();
        // What a correction leaves of a longer note is no short one.
        const bool whole = !continuesInto(track, note.begin) && !continuesInto(track, note.end);
        const Step back = voiced ? stepToLonger(track, notes, place, -1) : Step();
        const Step on = voiced ? stepToLonger(track, notes, place, 1) : Step();
        if (isOctave(back) || isOctave(on)) {
            spans.push_back({note, Doubt::OctaveJump, wrongSecondsOf(track, note, 0.35F)});
        } else if (whole && isStray(note, back, on)) {
            spans.push_back({note, Doubt::Leap, wrongSecondsOf(track, note, 0.9F)});
        } else if (voiced && isSteady(track, note)) {
            spans.push_back({note, Doubt::Steady, wrongSecondsOf(track, note, 0.3F)});
        } else if (voiced && whole && note.size() < shortestNote) {
            spans.push_back({note, Doubt::VeryShort, wrongSecondsOf(track, note, 0.5F)});
        } else if (voiced && whole && note.size() < shortestSteady &&
                   usualDoubt(track, note) > unusual) {
            spans.push_back({note, Doubt::Weak, wrongSecondsOf(track, note, 0.3F)});
        } else {
            addWeakParts(track, note, spans);
        }
    }
    std::erase_if(spans, [](const auto& span) { return span.wrongSeconds < leastWrongSeconds; });
    std::ranges::stable_sort(spans, std::greater{}, &DoubtfulSpan::wrongSeconds);
    return spans;
}

} // namespace recitar
