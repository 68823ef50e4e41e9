#include "analysis/signal/grid.h"
#include "analysis/track/notes.h"
#include "analysis/track/review.h"
#include "analysis/track/speech.h"

#include <functional>
#include <numbers>
#include <numeric>

namespace recitar {
namespace {

using namespace notes;

/// Doubts that are nearer than this, a quarter of a second, are heard as one.
constexpr Index joiningGap = 40;
/// A joined span can still be judged in one view.
constexpr Index longestJoined = 500;
/// Every syllable of speech is a short note with weak ends, so less than one is not listed there.
constexpr double leastWrongInSpeech = 0.15;

double meanOf(std::span<const float> powers, FrameRange frames)
{
    frames = frames.within({0, std::ssize(powers)});
    return std::accumulate(powers.begin() + frames.begin, powers.begin() + frames.end, 0.0) /
           static_cast<double>(std::max<Index>(frames.size(), 1));
}

/// Short silences inside one note, in which the record is no quieter than on both sides. Longer
/// ones are judged by their confidence.
void addBreaks(const PitchTrack& track, std::span<const float> powers,
               std::vector<DoubtfulSpan>& spans)
{
    const auto allVoiced = [&](FrameRange frames) {
        return frames.begin >= 0 && frames.end <= std::ssize(track) &&
               std::all_of(track.begin() + frames.begin, track.begin() + frames.end,
                           std::mem_fn(&PitchFrame::voiced));
    };
    for (const FrameRange gap : runsOf(track, Voicing::Silent)) {
        const FrameRange before{gap.begin - shortestNote, gap.begin};
        const FrameRange after{gap.end, gap.end + shortestNote};
        if (gap.size() < shortestNote && allVoiced(before) && allVoiced(after) &&
            std::none_of(&track[gap.begin], &track[gap.end], std::mem_fn(&PitchFrame::manual)) &&
            std::abs(centsBetween(track[gap.begin - 1].pitchHz, track[gap.end].pitchHz)) <
                leapCents &&
            2 * meanOf(powers, gap) > std::min(meanOf(powers, before), meanOf(powers, after))) {
            spans.push_back({gap, Doubt::Break, wrongSecondsOf(track, gap, 0.8F)});
        }
    }
}

/// A note that is doubtful from end to end, as a tracker leaves them all over a band's passage.
bool isScrap(const PitchTrack& track, const DoubtfulSpan& span)
{
    return (span.reason == Doubt::VeryShort || span.reason == Doubt::Weak ||
            span.reason == Doubt::Scattered) &&
           !continuesInto(track, span.frames.begin) && !continuesInto(track, span.frames.end);
}

/// The reason for two doubts as one, if one answer would do for both and for what lies between.
std::optional<Doubt> jointReason(const PitchTrack& track, const DoubtfulSpan& first,
                                 const DoubtfulSpan& second)
{
    const FrameRange gap{first.frames.end, second.frames.begin};
    if (gap.size() > joiningGap || second.frames.end - first.frames.begin > longestJoined) {
        return std::nullopt;
    }
    bool rest = true;
    bool held = continuesInto(track, gap.end);
    for (Index i = gap.begin; i < gap.end; ++i) {
        rest = rest && !track[i].manual && !track[i].voiced();
        held = held && !track[i].manual && continuesInto(track, i);
    }
    if (rest && isScrap(track, first) && isScrap(track, second)) {
        return Doubt::Scattered;
    }
    return held && first.reason == Doubt::Weak && second.reason == Doubt::Weak
               ? std::optional(Doubt::Weak)
               : std::nullopt;
}

std::vector<DoubtfulSpan> joined(const PitchTrack& track, std::vector<DoubtfulSpan> spans)
{
    std::ranges::sort(spans, {}, [](const DoubtfulSpan& span) { return span.frames.begin; });
    std::vector<DoubtfulSpan> result;
    for (const DoubtfulSpan& span : spans) {
        // Between two scraps, a doubtful rest goes with them.
        const auto last =
            std::find_if(result.rbegin(), result.rend(), [](const DoubtfulSpan& earlier) {
                return earlier.reason != Doubt::MaybeSung && earlier.reason != Doubt::Break;
            });
        if (const auto reason =
                last != result.rend() ? jointReason(track, *last, span) : std::nullopt) {
            result.erase(last.base(), result.end());
            result.back() = {result.back().frames.joined(span.frames), *reason,
                             result.back().wrongSeconds + span.wrongSeconds};
        } else {
            result.push_back(span);
        }
    }
    return result;
}

} // namespace

std::vector<float> framePowers(const Audio& audio)
{
    // Two one-pole filters keep rumble and hiss from counting as loudness.
    const auto pole = [&](double hz) {
        return 1 - std::exp(-2 * std::numbers::pi * hz / audio.rate);
    };
    const double lowPole = pole(250);
    const double highPole = pole(3000);
    double low = 0;
    double high = 0;
    std::vector<float> powers(frameCount(audio));
    for (Index i = 0; i < std::ssize(powers); ++i) {
        const SampleRange span =
            audio.range().within({audio.sampleAt(frameTime(i) - frameSeconds / 2),
                                  audio.sampleAt(frameTime(i) + frameSeconds / 2)});
        double sum = 0;
        for (Index n = span.begin; n < span.end; ++n) {
            // The offset keeps the filters out of denormal numbers in digital silence.
            const double sample = audio.samples[n] + 1e-12;
            low += lowPole * (sample - low);
            high += highPole * (sample - high);
            sum += (high - low) * (high - low);
        }
        powers[i] = static_cast<float>(sum / static_cast<double>(std::max<Index>(span.size(), 1)));
    }
    return powers;
}

std::vector<DoubtfulSpan> audibleDoubts(const PitchTrack& track, std::span<const float> powers)
{
    // A click or a fortissimo must not outweigh every longer error.
    constexpr double heaviest = 3;
    std::vector<DoubtfulSpan> spans = doubtfulSpans(track);
    addBreaks(track, powers, spans);
    std::vector<float> sung;
    for (std::size_t i = 0; i < std::min(track.size(), powers.size()); ++i) {
        if (track[i].voiced()) {
            sung.push_back(powers[i]);
        }
    }
    const double usual =
        sung.empty() ? meanOf(powers, {0, std::ssize(powers)}) : quantile(sung, 0.5);
    for (DoubtfulSpan& span : spans) {
        if (usual > 0) {
            span.wrongSeconds *= std::min(std::sqrt(meanOf(powers, span.frames) / usual), heaviest);
        }
    }
    spans = joined(track, std::move(spans));
    if (isSpoken(track)) {
        std::erase_if(
            spans, [](const DoubtfulSpan& span) { return span.wrongSeconds < leastWrongInSpeech; });
    }
    std::ranges::stable_sort(spans, std::greater{}, &DoubtfulSpan::wrongSeconds);
    return spans;
}

} // namespace recitar
