#include "analysis/io/tracks/assumptions.h"

#include "analysis/base/error.h"
#include "analysis/base/text.h"

#include <numeric>

namespace recitar {
namespace {

constexpr float leastConfidence = 0.5F;

bool isWhole(double value)
{
    return value == std::round(value) && std::abs(value) < 1e15;
}

} // namespace

double secondsPerUnitOf(std::span<const double> times, const TableLayout& layout,
                        const LazyAudio& audio, Warnings& warnings)
{
    const bool whole = !times.empty() && std::ranges::all_of(times, isWhole);
    const double last = whole ? std::ranges::max(times) : 0;
    // Rows that only count 0, 1, 2 say nothing of their times.
    const bool counting =
        whole && times.size() > 2 && last - times.front() <= static_cast<double>(times.size());
    if (layout.inSamples && counting) {
        throw Error("numbers its frames, but has no column of times");
    }
    if (layout.inSamples && !whole && !times.empty()) {
        throw Error("counts its times in samples, but they are not all whole numbers");
    }
    if (!layout.inSamples &&
        (counting || layout.secondsPerUnit != 1 || last <= 2 * audio.seconds() + 60)) {
        return layout.secondsPerUnit;
    }
    // Trackers step by a power of two samples, or by a round number of milliseconds.
    Index step = 0;
    for (const double time : times) {
        step = std::gcd(step, static_cast<Index>(time - times.front()));
    }
    if (!layout.inSamples && last <= 1000 * audio.seconds() + 250 &&
        (step == 0 || step % 32 != 0)) {
        warnings.emplace_back("its times are taken as milliseconds");
        return 1e-3;
    }
    warnings.push_back(std::string("its times are taken as samples at ")
                           .append(std::to_string(audio.rate))
                           .append(" Hz"));
    return 1.0 / audio.rate;
}

void silenceDoubtfulPoints(std::vector<PitchPoint>& points, Warnings& warnings)
{
    const auto doubtful = [](const PitchPoint& point) {
        return point.frame.voiced() && point.frame.confidence < leastConfidence;
    };
    const Index count = std::ranges::count_if(points, doubtful);
    const Index rests = std::ranges::count_if(
        points, [](const PitchPoint& point) { return !point.frame.voiced(); });
    if (count == 0) {
        return;
    }
    const std::string which = "a pitch with a confidence under " + formatFloat(leastConfidence) +
                              " (" + counted(count, "row") + ") is taken as ";
    // A few rows without a pitch may be digital silence, in which no tracker finds one.
    if (10 * rests >= count) {
        warnings.push_back(which + "sung, since the file marks its rests itself");
        return;
    }
    for (PitchPoint& point : points) {
        if (doubtful(point)) {
            point.frame = {.voicing = Voicing::Silent, .confidence = 1 - point.frame.confidence};
        }
    }
    warnings.push_back(which + "a rest");
}

PointSpacing spacingToJoinBy(const std::vector<PitchPoint>& points, bool pitchTier,
                             Warnings& warnings)
{
    PointSpacing spacing = spacingOf(points);
    Index gaps = 0;
    for (std::size_t i = 1; i < points.size(); ++i) {
        gaps += points[i].seconds - points[i - 1].seconds > spacing.gap &&
                        points[i].frame.voiced() && points[i - 1].frame.voiced()
                    ? 1
                    : 0;
    }
    // A tracker gives a note many points, at most a long period apart.
    constexpr Index fewestInNote = 8;
    constexpr double longestPeriod = 0.025;
    const bool sparse = spacing.step > longestPeriod;
    if (gaps == 0 ||
        (std::ssize(points) >= fewestInNote * (gaps + 1) && (spacing.onGrid || !sparse))) {
        return spacing;
    }
    if (sparse && pitchTier) {
        spacing.gap = HUGE_VAL;
        warnings.emplace_back("has few points, as a stylised tier does, so all are joined as in "
                              "Praat; labels can mark the rests");
    } else {
        warnings.push_back(
            "is silent in " + counted(gaps, "gap") +
            " between its points; if one is a held note, as in a stylised tier, label it voiced");
    }
    return spacing;
}

PitchTrack trackFromNotes(std::vector<ListedNote> notes, const LazyAudio& audio, Warnings& warnings)
{
    std::ranges::stable_sort(notes, {}, [](const ListedNote& note) { return note.start.seconds; });
    // The top of a piano. A song all of whose notes lay under that many hertz would be a rarity.
    constexpr float highestKey = 108;
    if (std::ranges::all_of(
            notes, [](const ListedNote& note) { return note.start.frame.pitchHz <= highestKey; })) {
        const bool keys = std::ranges::all_of(
            notes, [](const ListedNote& note) { return isWhole(note.start.frame.pitchHz); });
        warnings.emplace_back(keys ? "its pitches are taken as MIDI note numbers"
                                   : "its pitches are low, but are taken as hertz");
        for (ListedNote& note : notes) {
            if (float& pitch = note.start.frame.pitchHz; keys && pitch > 0) {
                pitch = 440 * std::exp2((pitch - 69) / 12);
            }
        }
    }
    std::vector<PitchPoint> starts;
    std::ranges::transform(notes, std::back_inserter(starts), &ListedNote::start);
    checkPitches(starts, audio);
    PitchTrack track(frameCount(audio));
    const auto frameFrom = [&](double seconds) {
        return std::clamp<Index>(std::llround(std::ceil(seconds / frameSeconds - 1e-6)), 0,
                                 std::ssize(track));
    };
    for (const ListedNote& note : notes) {
        std::fill(track.begin() + frameFrom(note.start.seconds),
                  track.begin() + frameFrom(note.endSeconds), note.start.frame);
    }
    return track;
}

} // namespace recitar
