#include "analysis/pitch/melody/salience/foreground.h"

#include "analysis/signal/math/kernels.h"
#include "analysis/signal/resample.h"
#include "analysis/signal/short_time.h"

namespace recitar {
namespace {

/// Longer than a cycle of vibrato, which therefore spreads. Longer makes held lines thinner, but
/// spreads short notes too.
constexpr double heldWindowSeconds = 0.256;
/// A level is held if it lasts this many frames to both sides. More spares sung notes; fewer
/// catches short notes of instruments.
constexpr Index heldFrames = 2;

/// A bin is cut to this many times the bins beside it. Lower cuts lines deeper, and a straight
/// voice with them.
constexpr float sideGain = 3;
/// How much of the held level goes. Higher mutes more accompaniment, and more of a long sung note.
constexpr float heldShare = 0.8F;
/// −16 dB. Lower hides instruments better; higher keeps a steady voice above the noise.
constexpr float leastGain = 0.15F;

Index windowLength()
{
    return shortTimeLength(searchRate, heldWindowSeconds);
}

/// For each cell, the highest level that its bin keeps up through a stretch around it.
Grid heldLevel(const Grid& level)
{
    const auto extreme = [&](const Grid& values, auto pick) {
        Grid result = values;
        for (Index row = 0; row < values.rows(); ++row) {
            const Range near = Range{row, row + 1}.widened(heldFrames).within({0, values.rows()});
            for (Index other = near.begin; other < near.end; ++other) {
                std::ranges::transform(result.row(row), values.row(other), result.row(row).begin(),
                                       pick);
            }
        }
        return result;
    };
    return extreme(extreme(level, [](float a, float b) { return std::min(a, b); }),
                   [](float a, float b) { return std::max(a, b); });
}

/// Turns down the bins that are held, and those that are a thin line.
RECITAR_VECTORISED void turnDownHeld(std::span<const std::complex<float>> bins, const float* level,
                                     const float* held, std::complex<float>* out)
{
    for (Index bin = 2; bin < std::ssize(bins) - 2; ++bin) {
        const float beside = std::min(std::max(level[bin - 1], level[bin - 2]),
                                      std::max(level[bin + 1], level[bin + 2]));
        const float inverse = 1 / (level[bin] + 1e-20F);
        const float broad = std::min(1.0F, sideGain * beside * inverse);
        const float moving = 1 - heldShare * held[bin] * inverse;
        out[bin] = bins[bin] * std::max(leastGain, broad * moving);
    }
}

} // namespace

Excerpt searchSignal(const Recording& recording, SampleRange span)
{
    // Whole tenths of a second start on a sample at nearly every rate.
    constexpr Index tenth = searchRate / 10;
    constexpr Index margin = 200;
    const VoiceBand& band = recording.voiceBand();
    const Index first = floorDivide(span.begin - margin, tenth) * tenth;
    const auto inBand = [&](Index n) {
        return std::llround(static_cast<double>(n) * band.rate / searchRate);
    };
    const Index offset = inBand(first);
    Excerpt signal;
    signal.start = first;
    const auto read = [&](SampleRange part, const Progress&) {
        return recording.inVoiceBand(part);
    };
    signal.samples =
        resample(shifted(read, offset), inBand(span.end + margin) - offset, band.rate, searchRate);
    return signal.part(span);
}

SampleRange foregroundInput(SampleRange span)
{
    return span.widened(windowLength() + 2 * heldFrames * windowLength() / 4);
}

Excerpt foregroundOf(const Excerpt& signal, SampleRange span)
{
    ShortTime transform(searchRate, windowLength());
    ShortTime finer(searchRate * oversampling, windowLength() * oversampling);
    const FrameRange frames = transform.framesOver(span).widened(2 * heldFrames);
    const ComplexGrid bins = transform.analyse(signal, frames);
    Grid level = powerOf(bins);
    for (Index cell = 0; cell < level.size(); ++cell) {
        level[cell] = std::sqrt(level[cell]);
    }
    const Grid held = heldLevel(level);
    ComplexGrid kept(bins.rows(), finer.binCount());
    for (Index row = 0; row < bins.rows(); ++row) {
        turnDownHeld(bins.row(row), &level(row, 0), &held[row * held.columns()], &kept(row, 0));
    }
    return finer.synthesise(kept, frames.begin,
                            {span.begin * oversampling, span.end * oversampling});
}

} // namespace recitar
