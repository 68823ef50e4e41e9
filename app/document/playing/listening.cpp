#include "app/document/playing/listening.h"

#include "analysis/signal/math/kernels.h"

#include <numbers>

namespace recitar {
namespace {

/// The pitch at the start and the end of the stretch from one frame to the next.
std::pair<double, double> glideFrom(const PitchTrack& track, Index frame)
{
    const double from = frameOrSilence(track, frame).pitchHz;
    const double to = frameOrSilence(track, frame + 1).pitchHz;
    return {from > 0 ? from : to, to > 0 ? to : from};
}

Excerpt toneOver(const PitchTrack& track, int rate, SampleRange span, double amplitude)
{
    const double samplesPerFrame = frameSeconds * rate;
    const auto firstSample = [&](Index frame) {
        return static_cast<Index>(std::ceil(static_cast<double>(frame) * samplesPerFrame));
    };
    // The phase is counted from the start of the note, so any span can be made alone.
    auto frame = static_cast<Index>(static_cast<double>(span.begin) / samplesPerFrame);
    while (frameOrSilence(track, frame).voiced()) {
        --frame;
    }
    Excerpt tone(span);
    for (double cycles = 0; firstSample(frame) < span.end; ++frame) {
        const bool startsVoiced = frameOrSilence(track, frame).voiced();
        const bool endsVoiced = frameOrSilence(track, frame + 1).voiced();
        const auto [fromHz, toHz] = glideFrom(track, frame);
        cycles = startsVoiced ? cycles : 0;
        const SampleRange part = span.within({firstSample(frame), firstSample(frame + 1)});
        for (Index n = part.begin; n < part.end && fromHz > 0; ++n) {
            const double t = static_cast<double>(n) / samplesPerFrame - static_cast<double>(frame);
            const double phase = 2 * std::numbers::pi *
                                 (cycles + frameSeconds * t * (fromHz + (toHz - fromHz) * t / 2));
            double sum = 0;
            for (int k = 1; k <= 6 && k * std::max(fromHz, toHz) < 0.48 * rate; ++k) {
                sum += std::sin(k * phase) / k;
            }
            const double fade = (startsVoiced ? 1 - t : 0) + (endsVoiced ? t : 0);
            tone[n] = static_cast<float>(amplitude * fade * sum);
        }
        cycles += frameSeconds * (fromHz + toHz) / 2;
    }
    return tone;
}

struct Loudness {
    double power = 0;
    double peak = 0;
};

Loudness measure(const LazyAudio& sound, SampleRange span, const Progress& progress)
{
    constexpr Index stretches = 6;
    const Index length = std::min(ceilDivide(span.size(), stretches), Index{2} * sound.rate);
    const Index block = std::max<Index>(std::min<Index>(sound.rate / 5, length), 1);
    Loudness loudness;
    std::vector<double> powers;
    for (Index i = 0; i < stretches; ++i) {
        const Index first = span.begin + span.size() * i / stretches;
        const std::vector<float> samples = sound.read({first, first + length}, progress).samples;
        for (Index at = 0; at + block <= length; at += block) {
            const auto part = std::span(samples).subspan(at, block);
            powers.push_back(dot(part, part.data()) / static_cast<double>(block));
        }
        for (const float sample : samples) {
            loudness.peak = std::max<double>(loudness.peak, std::abs(sample));
        }
    }
    const auto meanAbove = [&](double gate) {
        double sum = 0;
        int count = 0;
        for (const double power : powers) {
            sum += power > gate ? power : 0;
            count += power > gate ? 1 : 0;
        }
        return count > 0 ? sum / count : 0;
    };
    loudness.power = meanAbove(meanAbove(1e-10) / 10);
    return loudness;
}

} // namespace

LazyAudio pitchTone(const std::shared_ptr<const PitchTrack>& track, int rate, Index length,
                    double amplitude)
{
    return {rate, length, [=](SampleRange span, const Progress&) {
                return toneOver(*track, rate, span.within({0, length}), amplitude).part(span);
            }};
}

LazyAudio sumOf(const LazyAudio& one, const LazyAudio& other)
{
    return {one.rate, one.length, [one, other](SampleRange span, const Progress& progress) {
                Excerpt sum = one.read(span, progress);
                sum.add(span.begin, other.read(span, progress).samples);
                return sum;
            }};
}

double matchingGain(const LazyAudio& sound, const LazyAudio& reference, SampleRange span,
                    const Progress& progress)
{
    constexpr double highestGain = 31.6;
    const Loudness own = measure(sound, span, progress);
    const Loudness wanted = measure(reference, span, progress);
    if (own.power <= 0 || wanted.power <= 0) {
        return 1;
    }
    return std::min(
        {std::sqrt(wanted.power / own.power), std::max(1 / own.peak, 1.0), highestGain});
}

} // namespace recitar
