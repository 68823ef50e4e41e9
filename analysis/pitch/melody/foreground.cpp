#include "analysis/pitch/melody/foreground.h"

#include "analysis/signal/resample.h"
#include "analysis/signal/short_time.h"

namespace recitar {
namespace {

constexpr double heldWindowSeconds = 0.256;
constexpr double heldFrames = 2;
constexpr double sideBins = 1;
constexpr float sideGain = 3;
constexpr float heldShare = 0.8F;
constexpr float leastGain = 0.15F;

Index windowLength()
{
    return shortTimeLength(searchRate, heldWindowSeconds);
}

/// For each cell, the highest level that its bin keeps up through a stretch around it.
Grid heldLevel(const Grid& level)
{
    const auto reach = static_cast<Index>(heldFrames);
    const auto extreme = [&](const Grid& values, auto pick) {
        Grid result = values;
        for (Index row = 0; row < values.rows(); ++row) {
            const Range near = Range{row, row + 1}.widened(reach).within({0, values.rows()});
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

} // namespace

Excerpt searchSignal(const Recording& recording, SampleRange span)
{
    // Whole tenths of a second start on a sample at nearly every rate.
    constexpr Index tenth = searchRate / 10;
    const VoiceBand& band = recording.voiceBand();
    const Index first = floorDivide(span.begin - 200, tenth) * tenth;
    const auto inBand = [&](Index n) {
        return std::llround(static_cast<double>(n) * band.rate / searchRate);
    };
    const Index offset = inBand(first);
    Excerpt signal;
    signal.start = first;
    signal.samples = resample(
        [&](SampleRange part) {
            Excerpt read(band.samples, {part.begin + offset, part.end + offset});
            read.start = part.begin;
            return read;
        },
        inBand(span.end + 200) - offset, band.rate, searchRate);
    return signal.part(span);
}

SampleRange foregroundInput(SampleRange span)
{
    return span.widened(windowLength() + 2 * static_cast<Index>(heldFrames) * windowLength() / 4);
}

Excerpt foregroundOf(const Excerpt& signal, SampleRange span)
{
    ShortTime transform(searchRate, windowLength());
    ShortTime finer(searchRate * oversampling, windowLength() * oversampling);
    const FrameRange frames =
        transform.framesOver(span).widened(2 * static_cast<Index>(heldFrames));
    const ComplexGrid bins = transform.analyse(signal, frames);
    Grid level = powerOf(bins);
    for (Index cell = 0; cell < level.size(); ++cell) {
        level[cell] = std::sqrt(level[cell]);
    }
    const Grid held = heldLevel(level);
    ComplexGrid kept(bins.rows(), finer.binCount());
    const auto side = static_cast<Index>(sideBins);
    for (Index row = 0; row < bins.rows(); ++row) {
        for (Index bin = 2 * side; bin < bins.columns() - 2 * side; ++bin) {
            const float beside =
                std::min(std::max(level(row, bin - side), level(row, bin - side - 1)),
                         std::max(level(row, bin + side), level(row, bin + side + 1)));
            const float here = level(row, bin) + 1e-20F;
            const float thin = std::min(1.0F, sideGain * beside / here);
            const float moving = 1 - heldShare * held(row, bin) / here;
            kept(row, bin) = bins(row, bin) * std::max(leastGain, thin * moving);
        }
    }
    return finer.synthesise(kept, frames.begin,
                            {span.begin * oversampling, span.end * oversampling});
}

} // namespace recitar
