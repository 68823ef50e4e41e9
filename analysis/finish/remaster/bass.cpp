#include "analysis/finish/remaster/missing_band.h"
#include "analysis/finish/remaster/steady_partials.h"
#include "analysis/signal/short_time.h"
#include "analysis/signal/spectrum.h"

#include <numbers>

namespace recitar::horn {
namespace {

/// Parts the semitones from 200 Hz up.
constexpr double bassWindowSeconds = 0.16;
/// The notes are the semitones from C2, at 65 Hz, to B4. Anything lower would be rumble.
constexpr double lowestNoteHz = 65.406;
constexpr Index noteCount = 36;
/// The fifth harmonic of the highest is the last that is read.
constexpr Index semitoneCount = noteCount + 28;
/// The notes share out what is lacking in each of these runs of bands.
constexpr std::array<Range, 4> bassGroups{{{0, 2}, {2, 4}, {4, 6}, {6, 8}}};
/// A note with so much of the amplitude of the strongest partial gets half of what it could.
constexpr float doubtfulShare = 0.07F;
/// The levels are averaged over so long to either side, so that they add no sidebands.
constexpr double bassSmoothingSeconds = 0.02;

struct Scale {
    double firstHz;

    double hzOf(Index note) const { return firstHz * std::exp2(static_cast<double>(note) / 12); }
    std::size_t groupOf(Index note) const
    {
        return std::clamp<Index>(bandOf(hzOf(note)) / 2, 0, std::ssize(bassGroups) - 1);
    }
};

/// For each note, its share of the power of its group. Those of a group sum to less than 1.
void shareOut(std::span<const SteadyPartial> partials, float tonality, const Scale& scale,
              const Tone& tone, std::span<float> shares)
{
    std::array<float, semitoneCount> sizes{};
    for (const SteadyPartial& partial : partials) {
        const double place = 12 * std::log2(partial.hz / scale.firstHz);
        if (const Index nearest = std::llround(place); nearest >= 0 && nearest < semitoneCount) {
            // What lies between two semitones is no note of this scale.
            const double inTune =
                std::min(4 - 8 * std::abs(place - static_cast<double>(nearest)), 1.0);
            // The horn has weakened the low ones.
            const double size =
                partial.amplitude * inTune * dbToGain(std::max(tone.shapeDb(partial.hz), 0.0));
            sizes.at(nearest) = std::max(sizes.at(nearest), static_cast<float>(size));
        }
    }
    const float strongest = std::ranges::max(sizes) + 1e-20F;
    std::array<float, bassGroups.size()> totals{};
    totals.fill(std::pow(doubtfulShare, 4.0F));
    for (Index note = 0; note < noteCount; ++note) {
        const auto at = [&](Index semitones) { return sizes.at(note + semitones) / strongest; };
        const float even = at(12) + 0.5F * at(24);
        const float odd = 3 * at(0) + at(19) + 0.3F * at(28);
        totals.at(scale.groupOf(note)) += shares[note] = even * odd * even * odd;
    }
    for (Index note = 0; note < noteCount; ++note) {
        shares[note] *= tonality / totals.at(scale.groupOf(note));
    }
}

/// The power that each group lacks after the tone's curve.
std::array<double, bassGroups.size()> lackingAt(const Accompaniment& band, double seconds)
{
    std::array<double, bassGroups.size()> lacking{};
    for (const double offset : {-1.0, -0.33, 0.33, 1.0}) {
        const BandLevels clean = band.levels.at(seconds + offset * bassSmoothingSeconds);
        const BandLevels real = band.levels.recordedAt(seconds + offset * bassSmoothingSeconds);
        for (Index place = 0; place < bassGroups.back().end; ++place) {
            const double from = bandEdgeHz(place);
            const double to = bandEdgeHz(place + 1);
            const double realDb = real.at(place) + band.tone.shapeDb(std::sqrt(from * to));
            lacking.at(place / 2) +=
                (to - from) / 4 * (std::pow(10, clean.at(place) / 10) - std::pow(10, realDb / 10));
        }
    }
    return lacking;
}

/// Adds a sine whose phase is 0 at the start of the side, and whose amplitude runs evenly.
void addSine(Excerpt& sound, SampleRange span, double cyclesInSample, double from, double to)
{
    constexpr double turn = 2 * std::numbers::pi;
    std::complex<double> phase =
        std::polar(1.0, turn * std::fmod(cyclesInSample * static_cast<double>(span.begin), 1.0));
    const std::complex<double> step = std::polar(1.0, turn * cyclesInSample);
    const double slope = (to - from) / static_cast<double>(span.size());
    for (Index n = span.begin; n < span.end; ++n, phase *= step) {
        sound[n] +=
            static_cast<float>((from + slope * static_cast<double>(n - span.begin)) * phase.imag());
    }
}

} // namespace

Excerpt missingBass(const Accompaniment& band, double tuningCents, SampleRange span)
{
    if (band.ends.lowGain == 0 || span.empty()) {
        return Excerpt(span);
    }
    const Scale scale{lowestNoteHz * std::exp2(tuningCents / 1200)};
    ShortTime transform(band.rate, shortTimeLength(band.rate, bassWindowSeconds));
    const FrameRange frames{floorDivide(span.begin, transform.hop()),
                            ceilDivide(span.end, transform.hop()) + 1};
    const ComplexGrid bins = transform.analyse(band.sound, frames.widened(1));
    const double topHz = scale.hzOf(semitoneCount);
    Grid shares(frames.size(), noteCount);
    for (Index row = 0; row < frames.size(); ++row) {
        const std::vector<SteadyPartial> partials =
            steadyPartials(bins, row + 1, 1, transform.binHz(), lowestNoteHz, topHz);
        shareOut(partials,
                 tonalityOf(partials, bins.row(row + 1), transform.binHz(), lowestNoteHz, topHz),
                 scale, band.tone, shares.row(row));
    }

    // The amplitudes are set twice in each frame.
    const auto sampleOf = [&](Index half) {
        return frames.begin * transform.hop() + half * transform.hop() / 2;
    };
    Grid amplitudes(2 * frames.size() - 1, noteCount);
    for (Index half = 0; half < amplitudes.rows(); ++half) {
        const auto lacking = lackingAt(band, static_cast<double>(sampleOf(half)) / band.rate);
        for (Index note = 0; note < noteCount; ++note) {
            const double hz = scale.hzOf(note);
            const double share = (shares(half / 2, note) + shares((half + 1) / 2, note)) / 2;
            // Fainter notes than this only make the chord muddy.
            const double power = std::max(share - 0.03, 0.0) * lacking.at(scale.groupOf(note));
            amplitudes(half, note) = static_cast<float>(
                power > 0 ? std::sqrt(2 * power) * band.ends.gainAt(hz, band.rate) /
                                dbToGain(band.tone.shapeDb(hz))
                          : 0);
        }
    }
    Excerpt sound(SampleRange{sampleOf(0), sampleOf(amplitudes.rows() - 1)});
    for (Index half = 0; half + 1 < amplitudes.rows(); ++half) {
        for (Index note = 0; note < noteCount; ++note) {
            if (amplitudes(half, note) + amplitudes(half + 1, note) > 0) {
                addSine(sound, {sampleOf(half), sampleOf(half + 1)}, scale.hzOf(note) / band.rate,
                        amplitudes(half, note), amplitudes(half + 1, note));
            }
        }
    }
    return sound.part(span);
}

} // namespace recitar::horn
