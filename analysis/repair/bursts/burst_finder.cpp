#include "analysis/repair/bursts/burst_finder.h"

#include "analysis/base/parallel.h"
#include "analysis/repair/bursts/interpolation.h"
#include "analysis/signal/math/kernels.h"
#include "analysis/signal/short_time.h"
#include "analysis/signal/spectrum.h"

namespace recitar {
namespace {

constexpr double windowSeconds = 0.024;
constexpr std::array edgesHz{20, 130, 250, 420, 630, 900, 1250, 1700, 2300, 3000, 4000, 5100, 6400};
constexpr Range lowBands{0, 2};
constexpr Range middleBands{2, 9};
/// A frame is compared with those this far before and after it, which a burst of 20 ms does not
/// reach.
constexpr Range asideFrames{5, 8};
/// The mean rise over the bands at which a frame is looked into. Lower finds fainter cracks,
/// slowly.
constexpr float leastRiseDb = 3;
constexpr double orderSeconds = 0.004;
/// Around the frame: where the burst may lie, and where the model is fitted.
constexpr double searchSeconds = 0.02;
constexpr double sideSeconds = 0.065;
constexpr double longestSeconds = 0.024;
constexpr double smoothingSeconds = 0.001;
constexpr double quietSeconds = 1.5;

/// A row for each frame, and a column for each band.
Grid bandPowers(const VoiceBand& band, Index length, const Progress& progress)
{
    const Index bands =
        std::ranges::count_if(edgesHz, [&](int hz) { return hz <= band.rate / 2; }) - 1;
    Grid power(std::ssize(band.samples) / (length / 4), bands);
    forEachPiece({0, power.rows()}, 1024, progress, [&](FrameRange piece) {
        ShortTime transform(band.rate, length);
        const Excerpt signal(band.samples, transform.samplesUnder(piece));
        for (Index frame = piece.begin; frame < piece.end; ++frame) {
            const auto bins = transform.analyse(signal, frame);
            for (Index i = 0; i < bands; ++i) {
                const Range own{std::llround(edgesHz[i] / transform.binHz()),
                                std::llround(edgesHz[i + 1] / transform.binHz())};
                const std::span parts(reinterpret_cast<const float*>(&bins[own.begin]),
                                      2 * own.size());
                power(frame, i) = dot(parts, parts.data());
            }
        }
    });
    return power;
}

/// The power of a band on the louder side of a frame.
float aside(const Grid& power, Index frame, Index band)
{
    float before = 0;
    float after = 0;
    for (Index away = asideFrames.begin; away < asideFrames.end; ++away) {
        before += power(frame - away, band);
        after += power(frame + away, band);
    }
    return std::max(before, after) / static_cast<float>(asideFrames.size()) + 1e-24F;
}

float riseDb(const Grid& power, Index frame, Range bands)
{
    bands = bands.within({0, power.columns()});
    double product = 1;
    for (Index band = bands.begin; band < bands.end; ++band) {
        product *= std::clamp(power(frame, band) / aside(power, frame, band), 1.0F, 1e6F);
    }
    return bands.empty()
               ? 0
               : static_cast<float>(10 * std::log10(product) / static_cast<double>(bands.size()));
}

/// The power that a frame has beyond what its louder side explains.
float addedAt(const Grid& power, Index frame)
{
    float added = 0;
    for (Index band = 0; band < power.columns(); ++band) {
        added += std::max(power(frame, band) - 2 * aside(power, frame, band), 0.0F);
    }
    return added;
}

std::array<float, 16> courseAt(const Grid& power, Index frame)
{
    const auto level = [&](Range frames, Range bands) {
        bands = bands.within({0, power.columns()});
        frames = frames.within({0, power.rows()});
        float total = 1e-24F;
        for (Index row = frames.begin; row < frames.end && !bands.empty(); ++row) {
            total += sum(power.row(row).subspan(bands.begin, bands.size())) /
                     static_cast<float>(frames.size());
        }
        return total;
    };
    const Range before{frame - asideFrames.end + 1, frame - asideFrames.begin + 1};
    const Range own{frame - 1, frame + 2};
    const Range all{0, power.columns()};
    std::array<float, 16> course{};
    auto* next = course.begin();
    for (const Range bands : {lowBands, Range{2, 5}, Range{5, 9}, Range{9, all.end}}) {
        const float earlier = level(before, bands);
        for (const Range frames :
             {own, Range{frame + 5, frame + 8}, Range{frame + 11, frame + 15}}) {
            *next++ = powerToDb(level(frames, bands) / earlier);
        }
        *next++ = powerToDb(std::abs(level(own, bands) - earlier) / level(own, all) + 1e-5F);
    }
    return course;
}

/// A note that starts or stops at once spills a little into every band.
bool isEdgeOfNote(const Grid& power, Index frame)
{
    const float before = sum(power.row(frame - asideFrames.begin));
    const float after = sum(power.row(frame + asideFrames.begin));
    const auto [softer, louder] = std::minmax(before, after);
    return louder > 16 * softer && addedAt(power, frame) < louder / 10;
}

float meanOver(const Excerpt& values, SampleRange span)
{
    return sum(values.part(span).samples) / static_cast<float>(span.size()) + 1e-24F;
}

/// The squared errors of predicting a span from the past and from the future. The one starts with
/// a burst, and the other ends with it.
struct Errors {
    Excerpt forward;
    Excerpt backward;
    Excerpt both; ///< The lesser of the two, smoothed.
};

Errors errorsAround(const VoiceBand& band, Index centre)
{
    const auto samples = [&](double seconds) { return std::llround(seconds * band.rate); };
    const Index order = samples(orderSeconds);
    const SampleRange search = SampleRange{centre, centre}.widened(samples(searchSeconds));
    const SampleRange wide = SampleRange{centre, centre}.widened(samples(sideSeconds));
    const Excerpt signal(band.samples, wide.widened(order));
    const SharedPredictor model = burgOverRuns({signal.part({wide.begin, search.begin}).samples,
                                                signal.part({search.end, wide.end}).samples},
                                               order);
    std::vector<float> taps(model.filter.begin(), model.filter.end());
    Errors errors{Excerpt(wide), Excerpt(wide), Excerpt(wide)};
    correlate(errors.backward.samples, &signal.samples[order], taps);
    std::ranges::reverse(taps);
    correlate(errors.forward.samples, signal.samples.data(), taps);
    const std::vector<float> mean(2 * (samples(smoothingSeconds) / 2) + 1,
                                  1 / static_cast<float>(samples(smoothingSeconds)));
    for (Excerpt* own : {&errors.forward, &errors.backward}) {
        std::ranges::transform(own->samples, own->samples.begin(), [](float e) { return e * e; });
        std::vector<float> smooth(wide.size());
        correlate(smooth, own->part(wide.widened(std::ssize(mean) / 2)).samples.data(), mean);
        for (Index n = 0; n < wide.size(); ++n) {
            errors.both.samples[n] =
                own == &errors.forward ? smooth[n] : std::min(smooth[n], errors.both.samples[n]);
        }
    }
    return errors;
}

/// How far from `peak`, in the direction `step`, the error is likelier that of a burst of power
/// `level` than the `usual` one.
Index edgeOf(const Excerpt& error, Index peak, Index step, Index most, float usual, float level)
{
    // The likelihood ratio of two normal densities, bounded so that a click aside adds little.
    const float ratio = std::clamp(level / usual, 3.0F, 100.0F);
    Index edge = peak;
    float score = 0;
    float best = 0;
    for (Index n = peak + step; std::abs(n - peak) <= most; n += step) {
        score += std::min(error[n] / usual * (1 - 1 / ratio), 25.0F) - std::log(ratio);
        if (score > best) {
            best = score;
            edge = n;
        }
    }
    return edge;
}

/// Fills in its span, and what the prediction error tells.
Burst burstNear(const VoiceBand& band, Index centre)
{
    const auto samples = [&](double seconds) { return std::llround(seconds * band.rate); };
    const Errors errors = errorsAround(band, centre);
    const SampleRange wide = errors.both.range();
    const SampleRange search = SampleRange{centre, centre}.widened(samples(searchSeconds));
    const Excerpt near = errors.both.part(search.widened(-samples(searchSeconds / 2)));
    const Index peak = near.start + (std::ranges::max_element(near.samples) - near.samples.begin());
    const float before = meanOver(errors.forward, {wide.begin, search.begin});
    const float after = meanOver(errors.backward, {search.end, wide.end});
    const float usual = std::max(before, after);
    const Index most = samples(longestSeconds);
    const float level = errors.both[peak] / 2;
    const SampleRange span{edgeOf(errors.forward, peak, -1, most, usual, level),
                           edgeOf(errors.backward, peak, 1, most, usual, level) + 1};
    std::vector<float> core = errors.forward.part(span).samples;
    std::ranges::transform(core, core.begin(),
                           [&](float power) { return power / (level + 1e-24F) + 1e-6F; });
    const Index middle = span.begin + (span.size() + 1) / 2;
    const SampleRange following = SampleRange{span.end, span.end + samples(0.04)}.within(wide);
    return {.fromSeconds = static_cast<double>(span.begin) / band.rate,
            .toSeconds = static_cast<double>(span.end) / band.rate,
            .coreSeconds = 3 * std::pow(sum(core), 2) / (dot(core, core.data()) * band.rate),
            .decay = powerToDb(meanOver(errors.backward, {span.begin, middle})) -
                     powerToDb(meanOver(errors.backward, {middle - 1, span.end})),
            .aftermath = powerToDb(meanOver(errors.backward, following)) - powerToDb(before)};
}

} // namespace

std::vector<Burst> findBursts(const VoiceBand& band, const Progress& progress)
{
    const Index length = shortTimeLength(band.rate, windowSeconds);
    const Grid power = bandPowers(band, length, progress.part(0, 0.4));
    // A file's abrupt start and end are no damage.
    const FrameRange frames = FrameRange{0, power.rows()}.widened(-asideFrames.end - 4);
    if (frames.empty()) {
        return {};
    }
    std::vector<float> rises(power.rows());
    std::vector<float> totals(power.rows());
    for (Index frame = frames.begin; frame < frames.end; ++frame) {
        rises[frame] = riseDb(power, frame, {0, power.columns()});
        totals[frame] = sum(power.row(frame));
    }
    std::vector<float> sorted = totals;
    const float loud = quantile(sorted, 0.9);
    const auto quietFrames = std::llround(quietSeconds * band.rate) / (length / 4);
    std::vector<Index> peaks;
    for (Index frame = frames.begin; frame < frames.end; ++frame) {
        const auto near = std::span(rises).subspan(frame - 3, 7);
        if (rises[frame] > leastRiseDb && std::ranges::max_element(near) == near.begin() + 3 &&
            !isEdgeOfNote(power, frame)) {
            peaks.push_back(frame);
        }
    }
    std::vector<Burst> bursts(peaks.size());
    forEachPiece({0, std::ssize(peaks)}, 16, progress.part(0.4, 1), [&](Range piece) {
        for (Index i = piece.begin; i < piece.end; ++i) {
            const Index frame = peaks[i];
            Burst& burst = bursts[i] = burstNear(band, frame * length / 4);
            burst.low = riseDb(power, frame, lowBands);
            burst.middle = riseDb(power, frame, middleBands);
            burst.high = riseDb(power, frame, {middleBands.end, power.columns()});
            burst.course = courseAt(power, frame);
            // A Hann window of 24 ms weighs as 9 ms do.
            burst.size = powerToDb(addedAt(power, frame)) - powerToDb(loud);
            const FrameRange near = FrameRange{frame, frame}.widened(quietFrames).within(frames);
            burst.quiet =
                powerToDb(std::ranges::min(std::span(totals).subspan(near.begin, near.size()))) -
                powerToDb(loud);
        }
    });
    return bursts;
}

} // namespace recitar
