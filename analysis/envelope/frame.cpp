#include "analysis/envelope/frame.h"

#include "analysis/base/parallel.h"
#include "analysis/envelope/measures.h"
#include "analysis/envelope/peaks.h"
#include "analysis/pitch/periodicity.h"

#include <numbers>

namespace recitar {
namespace {

constexpr Setting windowSetting{
    .name = "envelope.window",
    .label = "Window",
    .stage = Stage::Envelope,
    .unit = "s",
    .minimum = 0.004,
    .maximum = 0.2,
    .words = "auto",
    .initial = "auto",
    .help = "Length of the frame that an envelope describes; auto is four pitch periods",
};
constexpr Setting spacingSetting{
    .name = "envelope.spacing",
    .label = "Spacing without a pitch",
    .stage = Stage::Envelope,
    .unit = "Hz",
    .minimum = 50,
    .maximum = 1000,
    .words = "auto",
    .initial = "auto",
    .help = "Stands in for the pitch where the track has none; lower gives more detail. Where the "
            "track is silent, auto takes the rate at which the sound repeats, or else 160 Hz",
    .numberForWord = 160,
};
constexpr Setting bandSetting{
    .name = "envelope.band",
    .label = "Band",
    .stage = Stage::Envelope,
    .unit = "Hz",
    .minimum = 1000,
    .maximum = 48000,
    .words = "auto",
    .initial = "auto",
    .help = "Highest frequency that is modelled; auto is where the sound ends, at most 24 kHz",
};
constexpr std::array settings{windowSetting, spacingSetting, bandSetting};

/// With four periods, a harmonic's main lobe ends half way to the next.
constexpr double periodsInWindow = 4;
constexpr double coarsestStepHz = 20;
/// How far below its strongest bin a frame is followed.
constexpr float depthDb = 110;

/// The first even size from `count` on that has only the factors that FFTW has fast code for.
Index smoothSize(Index count)
{
    for (Index size = count + count % 2;; size += 2) {
        Index rest = size;
        for (const Index factor : {2, 3, 5, 7, 11}) {
            while (rest % factor == 0) {
                rest /= factor;
            }
        }
        if (rest == 1) {
            return size;
        }
    }
}

EnvelopeFrame frameLayout(const EnvelopeInput& input, double seconds)
{
    EnvelopeFrame frame{.seconds = seconds, .pitchHz = pitchAt(input.track, seconds)};
    // At least one harmonic has to fit, well clear of its mirror image.
    const double highestHz = 0.35 * input.audio.rate;
    if (frame.pitchHz > highestHz) {
        frame.pitchHz = 0;
    }
    double spacingHz = frame.pitchHz;
    // It is only a spacing, and no pitch: the partials of a bell or a chord lie between its
    // multiples.
    if (frameOrSilence(input.track, frameAt(seconds)).voicing == Voicing::Silent &&
        input.settings.is(spacingSetting, "auto")) {
        spacingHz = periodicity::repetitionHz(input.audio, seconds);
    }
    frame.spacingHz = spacingHz > 0 && spacingHz <= highestHz
                          ? std::max(spacingHz, lowestPitchHz)
                          : input.settings.number(spacingSetting);
    frame.windowSeconds = input.settings.numberOr(windowSetting, periodsInWindow / frame.spacingHz);
    return frame;
}

SpectrumAnalyser analyserFor(const EnvelopeFrame& frame, int rate)
{
    const double stepHz = std::min(coarsestStepHz, frame.spacingHz / 8);
    return {rate, frame.windowSeconds, std::max(2.0, 1 / (stepHz * frame.windowSeconds))};
}

/// Where the sound ends: at the floor, or sooner at a cliff with next to nothing beyond it. A
/// smooth curve that had to follow the cliff would overshoot at the last harmonics.
double soundEndHz(const EnvelopeFrame& frame, const Spectrum& whole)
{
    const std::vector<float>& levels = whole.levelDb;
    const Index count = std::ssize(levels);
    std::vector<float> beyond = levels;
    for (Index k = count - 2; k >= 0; --k) {
        beyond[k] = std::max(beyond[k], beyond[k + 1]);
    }
    const auto highestFrom = [&](Index k) { return k < count ? beyond[k] : frame.floorLevelDb; };
    const double spacing = frame.spacingHz / whole.stepHz;
    const auto near = static_cast<Index>(0.75 * spacing);
    const auto far = static_cast<Index>(4 * spacing);
    Index end = 0;
    for (Index k = 1; k + near < count; ++k) {
        if (levels[k] == beyond[k] && levels[k] >= levels[k - 1] &&
            levels[k] - highestFrom(k + near) > 30 && beyond[0] - highestFrom(k + far) > 65) {
            end = k;
        }
    }
    if (end == 0) {
        end = std::ranges::count_if(beyond, [&](float db) { return db > frame.floorLevelDb; });
    }
    return static_cast<double>(end) * whole.stepHz + frame.spacingHz / 2;
}

} // namespace

std::span<const Setting> envelopeFrameSettings()
{
    return settings;
}

Spectrum frameSpectrum(const EnvelopeInput& input, double seconds)
{
    return analyserFor(frameLayout(input, seconds), input.audio.rate)
        .spectrum(input.audio.samples, input.audio.sampleAt(seconds));
}

EnvelopeFrame envelopeFrame(const EnvelopeInput& input, double seconds)
{
    EnvelopeFrame frame = frameLayout(input, seconds);
    SpectrumAnalyser analyser = analyserFor(frame, input.audio.rate);
    const std::span<const float> power =
        analyser.power(input.audio.samples, input.audio.sampleAt(seconds));
    frame.floorLevelDb = std::max(powerToDb(std::ranges::max(power)) - depthDb, floorDb);
    const float least = std::pow(10.0F, frame.floorLevelDb / 10);
    frame.power.resize(power.size());
    frame.spectrum = {analyser.stepHz(), std::vector<float>(power.size())};
    for (Index k = 0; k < std::ssize(power); ++k) {
        frame.power[k] = std::max(power[k], least);
        frame.spectrum.levelDb[k] = power[k] > least ? powerToDb(power[k]) : frame.floorLevelDb;
    }
    const double wantedHz = input.settings.is(bandSetting, "auto")
                                ? std::min(soundEndHz(frame, frame.spectrum), 24000.0)
                                : input.settings.number(bandSetting);
    frame.bandHz = std::min(std::max(wantedHz, 1.5 * frame.spacingHz), frame.topHz());
    const auto bins = static_cast<Index>(std::ceil(frame.bandHz / analyser.stepHz()));
    frame.spectrum.levelDb.resize(std::min(smoothSize(2 * bins) / 2 + 1, frame.points()));
    return frame;
}

std::vector<double> frameSamples(const Audio& audio, const EnvelopeFrame& frame,
                                 Index beforeSamples)
{
    const Index length = std::max<Index>(std::llround(frame.windowSeconds * frame.rate()), 4);
    const Index centre = audio.sampleAt(frame.seconds);
    if (frame.points() == std::ssize(frame.power)) {
        std::vector<float> samples(beforeSamples + length);
        readPadded(audio.samples, centre - length / 2 - beforeSamples, samples);
        return {samples.begin(), samples.end()};
    }
    // Dropping the upper bins of a longer stretch changes the rate by the exact ratio of the grids.
    const Index size = 2 * (frame.points() - 1);
    const Index copies = ceilDivide(3 * (length + 2 * beforeSamples), 2 * size);
    RealFft wide(copies * 2 * (std::ssize(frame.power) - 1));
    RealFft narrow(copies * size);
    const std::span<float> stretch = wide.time();
    readPadded(audio.samples, centre - wide.size() / 2, stretch);
    const Index fade = wide.size() / 6;
    for (Index n = 0; n < fade; ++n) {
        const float turn = static_cast<float>(n) / static_cast<float>(fade);
        const float gain = 0.5F - 0.5F * std::cos(std::numbers::pi_v<float> * turn);
        stretch[n] *= gain;
        stretch[wide.size() - 1 - n] *= gain;
    }
    wide.forward();
    const float scale = static_cast<float>(narrow.size()) / static_cast<float>(wide.size());
    for (Index k = 0; k < narrow.size() / 2; ++k) {
        narrow.bins()[k] = wide.bins()[k] * scale;
    }
    narrow.inverse();
    const auto samples = narrow.time().subspan(narrow.size() / 2 - length / 2 - beforeSamples,
                                               beforeSamples + length);
    return {samples.begin(), samples.end()};
}

std::vector<float> levelsWithoutHoles(const EnvelopeFrame& frame)
{
    std::vector<float> levels = frame.spectrum.levelDb;
    const auto binAt = [&](double hz) {
        return levels.begin() +
               std::clamp<Index>(std::llround(hz / frame.spectrum.stepHz), 0, frame.points() - 1);
    };
    const auto last = std::max_element(binAt(frame.bandHz - frame.spacingHz), binAt(frame.bandHz));
    std::fill(last, levels.end(), *last);
    if (frame.pitchHz > 0) {
        const auto first = std::max_element(binAt(0.7 * frame.pitchHz), binAt(1.3 * frame.pitchHz));
        std::fill(levels.begin(), first, *first);
    }
    return levels;
}

void repeatIntoHoles(std::span<float> values, const EnvelopeFrame& frame)
{
    const Index count = std::ssize(values);
    const Index spacing = std::llround(frame.spacingHz / frame.spectrum.stepHz);
    for (Index k = frame.pitchHz > 0 ? spacing / 2 : -1; k >= 0; --k) {
        values[k] = values[std::min(k + spacing, count - 1)];
    }
    const Index edge = std::llround(frame.bandHz / frame.spectrum.stepHz);
    for (Index k = std::max(edge + 1, spacing); k < count; ++k) {
        values[k] = values[k - spacing];
    }
}

double meanBetween(std::span<const float> power, double from, double to)
{
    const Index last = std::ssize(power) - 1;
    const auto at = [&](Index k) {
        k = k >= 0 && k <= last ? k : std::abs(k) % (2 * last);
        return double{power[k <= last ? k : 2 * last - k]};
    };
    // Bin k stands for k - 1/2 to k + 1/2.
    const auto first = static_cast<Index>(std::floor(from + 0.5));
    const auto final = static_cast<Index>(std::floor(to + 0.5));
    if (first >= final) {
        return at(first);
    }
    double sum = at(first) * (static_cast<double>(first) + 0.5 - from) +
                 at(final) * (to - static_cast<double>(final) + 0.5);
    for (Index k = first + 1; k < final; ++k) {
        sum += at(k);
    }
    return sum / (to - from);
}

Envelope completed(Envelope envelope, const EnvelopeFrame& frame)
{
    const double stepHz = frame.spectrum.stepHz;
    envelope.spacingHz = frame.spacingHz;
    envelope.bandHz = frame.bandHz;
    envelope.curve.stepHz = stepHz;
    std::vector<float>& levels = envelope.curve.levelDb;
    for (float& level : levels) {
        level = std::max(level, floorDb);
    }
    const Index count = std::ssize(frame.power);
    const Index edge =
        std::min(static_cast<Index>(frame.bandHz / stepHz + 1e-6), frame.points() - 1);
    levels.resize(count);
    // From the edge, straight lines join the levels of bands one spacing wide.
    const Index width = std::llround(frame.spacingHz / stepHz);
    for (Index from = edge; from < count - 1; from += width) {
        const auto middle = static_cast<double>(from + width);
        const double half = static_cast<double>(width) / 2;
        const double mean = meanBetween(frame.power, middle - half, middle + half);
        const float next = powerToDb(static_cast<float>(mean * frame.meanToHarmonic()));
        const float slope = (next - levels[from]) / static_cast<float>(width);
        for (Index k = from + 1; k <= std::min(from + width, count - 1); ++k) {
            levels[k] = levels[from] + slope * static_cast<float>(k - from);
        }
    }
    if (frame.floorLevelDb <= floorDb && std::ranges::max(frame.spectrum.levelDb) <= floorDb) {
        std::ranges::fill(levels, floorDb);
    }
    envelope.errorAtPeaksDb = errorAtPeaksDb(envelope.curve, peaksOf(frame));
    return envelope;
}

std::vector<Envelope> estimateFrames(FrameMethod method, const EnvelopeInput& input,
                                     std::span<const double> seconds)
{
    std::vector<Envelope> envelopes(seconds.size());
    forEachPiece({0, std::ssize(seconds)}, 8, input.progress, [&](Range piece) {
        for (Index i = piece.begin; i < piece.end; ++i) {
            const EnvelopeFrame frame = envelopeFrame(input, seconds[i]);
            envelopes[i] = completed(method(frame, input), frame);
        }
    });
    return envelopes;
}

} // namespace recitar
