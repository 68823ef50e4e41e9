#include "analysis/io/audio/transfer/gap_finder.h"

#include "analysis/signal/math/kernels.h"

namespace recitar {
namespace {

using Missing = MissingSamples::Kind;

constexpr double shortestDropoutSeconds = 0.0005;
constexpr double longestDropoutSeconds = 0.06;
constexpr Index shortestDropout = 6;
/// A note that fades has far less at its edge than in the sound beside that. Most of a channel's
/// runs must have more, or none is a dropout.
constexpr double edgeSeconds = 0.001;
constexpr double besideSeconds = 0.015;
constexpr float leastEdgeShare = 0.03F;
/// In steps of the file's depth. Fainter sound has runs of equal samples by chance.
constexpr float leastSteps = 6;
constexpr double longestWrapSeconds = 0.005;
constexpr float leastLeap = 1.3F;
/// Two equal samples may lie on either side of any peak.
constexpr Index leastClippedRun = 3;
constexpr Index leastCorners = 3;
/// More than this is a square wave.
constexpr double mostClippedShare = 0.2;

float meanSquareOf(const Excerpt& sound)
{
    return dot(sound.samples, sound.samples.data()) / static_cast<float>(sound.samples.size());
}

} // namespace

GapFinder::GapFinder(int rate, int channels)
    : m_rate(rate), m_margin(std::llround((longestDropoutSeconds + besideSeconds) * rate) + 2),
      m_channels(channels, {.held = Excerpt(SampleRange{-m_margin, 0})})
{
}

void GapFinder::add(std::span<const float> interleaved)
{
    const Index count = std::ssize(m_channels);
    for (Index first = 0; Channel & channel : m_channels) {
        std::vector<float>& samples = channel.held.samples;
        const Index before = std::ssize(samples);
        samples.resize(before + std::ssize(interleaved) / count);
        for (Index n = before, i = first++; n < std::ssize(samples); ++n, i += count) {
            samples[n] = interleaved[i];
        }
        scan(channel, channel.held.range().end - m_margin);
        channel.held = channel.held.part({channel.next - m_margin, channel.held.range().end});
    }
}

void GapFinder::judgeZeros(Channel& channel, SampleRange run) const
{
    const auto samples = [&](double seconds) { return std::llround(seconds * m_rate); };
    const Excerpt& held = channel.held;
    if (run.size() < std::max<Index>(shortestDropout, samples(shortestDropoutSeconds)) ||
        run.size() > samples(longestDropoutSeconds) || held[run.begin] != 0) {
        return;
    }
    // The power at an edge against that beside it; 0 where there is hardly any sound.
    const auto edgeShare = [&](SampleRange edge, SampleRange beside) {
        const float least = leastSteps * channel.leastStep;
        const float power = meanSquareOf(held.part(edge));
        const Excerpt sound = held.part(beside);
        return power > least * least && std::ranges::count(sound.samples, 0.0F) < beside.size() / 8
                   ? power / meanSquareOf(sound)
                   : 0;
    };
    const Index edge = samples(edgeSeconds);
    const Index beside = samples(besideSeconds);
    const float share =
        std::min(edgeShare({run.begin - edge, run.begin}, {run.begin - beside, run.begin}),
                 edgeShare({run.end, run.end + edge}, {run.end, run.end + beside}));
    if (share > 0) {
        channel.found.push_back({Missing::Dropout, run});
        channel.plainDropouts += share > leastEdgeShare ? 1 : 0;
    }
}

/// The first sample that is right again, or `first` if that has not wrapped.
Index GapFinder::endOfWrap(const Excerpt& held, Index first) const
{
    const float sign = held[first - 1] > 0 ? 1 : -1;
    const float slope = sign * (held[first - 1] - held[first - 2]);
    const float overshoot = 2 - sign * (held[first - 1] - held[first]);
    // Put back on top, the sample goes on as the wave was going.
    if (slope <= 0 || overshoot <= 0 || overshoot > 2 * slope + 0.05F) {
        return first;
    }
    for (Index n = first + 1; n < first + std::llround(longestWrapSeconds * m_rate); ++n) {
        if (sign * (held[n] - held[n - 1]) > leastLeap) {
            return n;
        }
    }
    return first;
}

void GapFinder::scan(Channel& channel, Index end) const
{
    const Excerpt& held = channel.held;
    for (Index& n = channel.next; n < end;) {
        const float value = held[n];
        const float step = std::abs(value - held[n - 1]);
        channel.leastStep = step > 0 ? std::min(channel.leastStep, step) : channel.leastStep;
        if (const Index right = step > leastLeap ? endOfWrap(held, n) : n; right > n) {
            channel.found.push_back({Missing::Wrapped, {n, right}});
            n = right + 1;
            continue;
        }
        SampleRange run{n, n + 1};
        while (run.end < n + m_margin && held[run.end] == value) {
            ++run.end;
        }
        n = run.end;
        if (Extreme& extreme = channel.extremes.at(value < 0 ? 1 : 0);
            value != 0 && std::abs(value) >= extreme.level) {
            if (std::abs(value) > extreme.level) {
                extreme = {std::abs(value)};
            }
            extreme.runs.push_back(run);
            extreme.corners +=
                run.size() >= leastClippedRun &&
                std::abs(value - held[run.begin - 2]) > 2 * leastSteps * channel.leastStep &&
                std::abs(value - held[run.begin - 2]) > 0.002F * extreme.level;
        } else if (run.size() >= shortestDropout) {
            judgeZeros(channel, run);
        }
    }
}

std::vector<MissingSamples> GapFinder::finish(std::span<const float> weights)
{
    const Index length = m_channels.front().held.range().end;
    add(std::vector<float>(m_margin * m_channels.size()));
    std::vector<MissingSamples> all;
    for (std::size_t i = 0; i < m_channels.size(); ++i) {
        if (weights[i] == 0) {
            continue;
        }
        std::vector<MissingSamples>& found = m_channels[i].found;
        if (2 * m_channels[i].plainDropouts <=
            std::ranges::count(found, Missing::Dropout, &MissingSamples::kind)) {
            std::erase_if(found,
                          [](const MissingSamples& each) { return each.kind == Missing::Dropout; });
        }
        std::ranges::copy(found, std::back_inserter(all));
        for (bool above = weights[i] > 0; const Extreme& extreme : m_channels[i].extremes) {
            Index clipped = 0;
            for (const SampleRange run : extreme.runs) {
                clipped += run.size();
            }
            if (extreme.corners >= leastCorners &&
                static_cast<double>(clipped) < mostClippedShare * static_cast<double>(length)) {
                for (const SampleRange run : extreme.runs) {
                    all.push_back({above ? Missing::ClippedAbove : Missing::ClippedBelow, run});
                }
            }
            above = !above;
        }
    }
    std::ranges::stable_sort(all, {}, [](const MissingSamples& each) { return each.span.begin; });
    // The channels mostly lack the same samples.
    std::vector<MissingSamples> merged;
    for (const MissingSamples& each : all) {
        if (!merged.empty() && merged.back().span.end > each.span.begin &&
            merged.back().kind == each.kind) {
            merged.back().span = merged.back().span.joined(each.span);
        } else {
            merged.push_back(each);
        }
    }
    return merged;
}

std::vector<MissingSamples> missingIn(const Audio& audio)
{
    constexpr Index blockSize = 1 << 16;
    GapFinder finder(audio.rate, 1);
    for (Index first = 0; first < audio.size(); first += blockSize) {
        finder.add(
            std::span(audio.samples).subspan(first, std::min(blockSize, audio.size() - first)));
    }
    return finder.finish(std::array{1.0F});
}

} // namespace recitar
