#include "analysis/repair/bursts/needle.h"

#include "analysis/repair/bursts/excess.h"
#include "analysis/signal/math/kernels.h"
#include "analysis/signal/short_time.h"
#include "analysis/signal/spectrum.h"

namespace recitar {
namespace {

/// Where the thump may be, and the plain groove that it is compared with, from the edge inwards.
constexpr double outsideSeconds = 0.5;
constexpr double insideSeconds = 0.4;
constexpr double grooveSeconds = 0.9;
constexpr double boomHz = 130;
constexpr double musicHz = 250;
/// How far the boom must rise over the groove, and how much further the band of music may.
constexpr float leastBoomDb = 12;
constexpr float mostMusicDb = 6;

/// Music that an edit cuts off spills into the lowest band too, but stays further above that.
constexpr float mostUnderMusicDb = 9;

/// The highest powers of any frame.
struct Peaks {
    float boomDb = floorDb;
    float musicDb = floorDb;
};

Peaks peaksIn(const Excerpt& signal, SampleRange span, int rate)
{
    ShortTime transform(rate, shortTimeLength(rate, 0.048));
    const Grid power = powerOf(transform.analyse(signal, transform.framesOver(span).widened(-3)));
    const auto binAt = [&](double hz) { return std::llround(hz / transform.binHz()); };
    Peaks peaks;
    for (Index row = 0; row < power.rows(); ++row) {
        const std::span<const float> bins = power.row(row);
        peaks.boomDb = std::max(peaks.boomDb, powerToDb(sum(bins.first(binAt(boomHz)))));
        peaks.musicDb = std::max(peaks.musicDb, powerToDb(sum(bins.subspan(binAt(musicHz)))));
    }
    return peaks;
}

} // namespace

std::optional<Excerpt> needlePatch(const LazyAudio& audio, Index edge, int inwards,
                                   int repairVersion)
{
    const auto between = [&](double one, double other) {
        const Index first = edge + inwards * std::llround(one * audio.rate);
        const Index second = edge + inwards * std::llround(other * audio.rate);
        return SampleRange{std::min(first, second), std::max(first, second)}.within(audio.range());
    };
    const ExcessBox box{.span = between(-outsideSeconds, insideSeconds),
                        .highHz = audio.rate / 2.0,
                        .like = {between(insideSeconds + 0.05, grooveSeconds)}};
    const Excerpt signal = audio.read(excessInput(box, audio.rate), {});
    const Peaks thump = peaksIn(signal, box.span, audio.rate);
    const Peaks groove = peaksIn(signal, box.like.front(), audio.rate);
    const float boom = thump.boomDb - groove.boomDb;
    // A bass or a drum that opens the piece booms again soon.
    const Peaks later =
        peaksIn(audio.read(between(0, 6), {}), between(grooveSeconds, 6), audio.rate);
    const bool playing = thump.boomDb < later.boomDb + leastBoomDb / 2;
    const bool cutOff = thump.boomDb < thump.musicDb - mostUnderMusicDb;
    if (boom < leastBoomDb || thump.musicDb - groove.musicDb > boom + mostMusicDb || playing ||
        (cutOff && repairVersion > 1)) {
        return std::nullopt;
    }
    const Excerpt patch = excessIn(signal, box, audio.rate);
    return patch.part(patch.range().within(audio.range()));
}

} // namespace recitar
