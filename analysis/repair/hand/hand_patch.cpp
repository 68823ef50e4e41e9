#include "analysis/repair/hand/hand_patch.h"

#include "analysis/repair/bursts/interpolation.h"
#include "analysis/repair/clicks.h"
#include "analysis/signal/math/kernels.h"
#include "analysis/signal/short_time.h"
#include "analysis/signal/spectrum.h"

#include <optional>

namespace recitar {
namespace {

/// A box gets the window that blurs its two pairs of edges alike, within these bounds.
constexpr double shortestWindowSeconds = 0.008;
constexpr double longestWindowSeconds = 0.056;
/// What a box is made like: this many frames or bins on each side, which its own do not overlap.
constexpr Range aside{3, 7};
/// A frame with less than this share of the power that it should have is a dropout.
constexpr float dropoutShare = 0.1F;
constexpr double wallFadeSeconds = 0.01;
constexpr float tiny = 1e-30F;

double windowFor(const HandRepair& repair)
{
    const double seconds = repair.toSeconds - repair.fromSeconds;
    // To be made like its surroundings, it must part their partials.
    return repair.kind == HandRepair::Kind::Fill && seconds > longestMendSeconds
               ? longestWindowSeconds
               : std::clamp(std::sqrt(4 * seconds / (repair.highHz - repair.lowHz)),
                            shortestWindowSeconds, longestWindowSeconds);
}

/// A box among the cells of a short-time transform.
struct Box {
    Box(const HandRepair& repair, SampleRange span, int rate)
        : transform(rate, shortTimeLength(rate, windowFor(repair))),
          frames(transform.framesOver(span).widened(-1))
    {
        const auto binAt = [&](double hz) {
            return std::llround(std::min<double>(hz, rate) / transform.binHz());
        };
        bins = Range{binAt(repair.lowHz) - 1, binAt(repair.highHz) + 2}.within(
            {0, transform.binCount()});
    }

    /// The cells of `taken` that are in the box, as sound. Its first row is frame `first`.
    Excerpt sound(ComplexGrid taken, Index first)
    {
        for (Index cell = 0; cell < taken.size(); ++cell) {
            if (!bins.contains(cell % taken.columns()) ||
                !frames.contains(first + cell / taken.columns())) {
                taken[cell] = 0;
            }
        }
        return transform.synthesise(taken, first, transform.samplesUnder(frames));
    }

    ShortTime transform;
    FrameRange frames;
    Range bins;
};

/// The mean over these rows and columns, or nothing if none of them exists.
std::optional<float> meanOver(const Grid& power, Range rows, Range columns)
{
    columns = columns.within({0, power.columns()});
    float total = 0;
    for (Index row = rows.begin; row < rows.end && !columns.empty(); ++row) {
        total += sum(power.row(row).subspan(columns.begin, columns.size()));
    }
    return columns.empty()
               ? std::nullopt
               : std::optional(total / static_cast<float>(rows.size() * columns.size()));
}

/// The power that each cell of the box should have: between those before and after it, or, in a
/// box that is long and thin, between those below and above it.
Grid powersLikeAround(const Grid& power, Range rows, Range bins)
{
    const bool alongTime = rows.size() <= bins.size() || 2 * bins.size() > power.columns();
    const Range across = alongTime ? rows : bins;
    const Range before{across.begin - aside.end + 1, across.begin - aside.begin + 1};
    const Range after{across.end + aside.begin - 1, across.end + aside.end - 1};
    Grid wanted(power.rows(), power.columns());
    for (Index row = rows.begin; row < rows.end; ++row) {
        for (Index bin = bins.begin; bin < bins.end; ++bin) {
            const auto level = [&](Range side) {
                return alongTime ? meanOver(power, side, {bin, bin + 1})
                                 : meanOver(power, {row - 1, row + 2}, side);
            };
            const std::optional<float> first = level(before);
            const std::optional<float> last = level(after);
            const float share =
                (static_cast<float>((alongTime ? row : bin) - across.begin) + 0.5F) /
                static_cast<float>(across.size());
            wanted(row, bin) = std::pow(first.value_or(last.value_or(0)) + tiny, 1 - share) *
                               std::pow(last.value_or(first.value_or(0)) + tiny, share);
        }
    }
    return wanted;
}

/// What stands above its surroundings is turned down to them. In a dropout, the partials from
/// before it run on.
Excerpt fillPatch(const LazyAudio& audio, Box& box)
{
    const FrameRange wide = box.frames.widened(aside.end);
    ComplexGrid cells =
        box.transform.analyse(audio.read(box.transform.samplesUnder(wide), {}), wide);
    const Grid power = powerOf(cells);
    const Range rows{aside.end, aside.end + box.frames.size()};
    const Grid wanted = powersLikeAround(power, rows, box.bins);
    const Index last = rows.begin - aside.begin;
    for (Index row = rows.begin; row < rows.end; ++row) {
        const bool dropout = meanOver(power, {row, row + 1}, box.bins).value_or(0) <
                             dropoutShare * meanOver(wanted, {row, row + 1}, box.bins).value_or(0);
        for (Index bin = box.bins.begin; bin < box.bins.end; ++bin) {
            const float advance = std::arg(cells(last, bin) * std::conj(cells(last - 1, bin)));
            const float phase =
                std::arg(cells(last, bin)) + static_cast<float>(row - last) * advance;
            cells(row, bin) -=
                dropout
                    ? std::polar(std::sqrt(wanted(row, bin)), phase)
                    : cells(row, bin) *
                          std::sqrt(std::min(1.0F, wanted(row, bin) / (power(row, bin) + tiny)));
        }
    }
    return box.sound(std::move(cells), wide.begin);
}

Excerpt boxPatch(const LazyAudio& audio, const HandRepair& repair, SampleRange span)
{
    Box box(repair, span, audio.rate);
    if (repair.kind == HandRepair::Kind::TurnDown) {
        ComplexGrid cells = box.transform.analyse(
            audio.read(box.transform.samplesUnder(box.frames), {}), box.frames);
        const auto taken = static_cast<float>(1 - dbToGain(repair.gainDb));
        for (Index cell = 0; cell < cells.size(); ++cell) {
            cells[cell] *= taken;
        }
        return box.sound(std::move(cells), box.frames.begin);
    }
    if (repair.toSeconds - repair.fromSeconds > longestMendSeconds) {
        return fillPatch(audio, box);
    }
    // Short enough to interpolate, which keeps the phase of the partials.
    const Excerpt damage = damageIn(audio.read(interpolationInput(span, audio.rate), {}),
                                    audio.range(), span, audio.rate, false);
    box.frames = box.transform.framesOver(span);
    return box.sound(box.transform.analyse(damage, box.frames), box.frames.begin);
}

} // namespace

Excerpt handPatch(const LazyAudio& audio, const HandRepair& repair)
{
    const Index first = std::llround(repair.fromSeconds * audio.rate);
    const SampleRange span =
        SampleRange{first, std::max<Index>(std::llround(repair.toSeconds * audio.rate), first + 1)}
            .within(audio.range());
    if (span.empty()) {
        return {};
    }
    if (!repair.isBox()) {
        return damageIn(audio.read(interpolationInput(span, audio.rate), {}), audio.range(), span,
                        audio.rate, false);
    }
    const Excerpt patch = boxPatch(audio, repair, span);
    return patch.part(patch.range().within(audio.range()));
}

Excerpt wallPatch(const LazyAudio& audio, const LazyAudio& wall, SampleRange span,
                  std::optional<double> clickThresholdDb)
{
    const Index fade = std::llround(wallFadeSeconds * audio.rate);
    const SampleRange wide = span.widened(audio.rate / 2);
    const Excerpt sound = audio.read(wide, {});
    Excerpt other = wall.read(wide, {});
    if (clickThresholdDb) {
        other.start = 0;
        Clicks({audio.rate, wide.size(), readerOf(other.samples)}, *clickThresholdDb, {})
            .removeFrom(other);
        other.start = wide.begin;
    }
    const float gain = dot(sound.samples, other.samples.data()) /
                       (dot(other.samples, other.samples.data()) + tiny);
    Excerpt patch = sound.part(span.widened(fade).within(audio.range()));
    for (Index n = patch.start; n < patch.range().end; ++n) {
        const Index outside = std::max({span.begin - n, n + 1 - span.end, Index{0}});
        patch[n] = (patch[n] - gain * other[n]) *
                   (1 - static_cast<float>(outside) / static_cast<float>(fade + 1));
    }
    return patch;
}

} // namespace recitar
