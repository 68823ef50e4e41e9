#include "analysis/restore/miller/pulses.h"

#include <complex>
#include <numbers>

namespace recitar::miller {
namespace {

using std::numbers::pi;

/// The part of a period that has passed at `frame` since the recording's energy last peaked.
double recordedPhase(const Recording& recording, Index frame, double pitchHz)
{
    constexpr int mostHarmonics = 12;
    constexpr int steps = 1024;
    const double centre = frameTime(frame) * recording.rate();
    const double period = recording.rate() / pitchHz;
    const Excerpt sound =
        recording.cleaned({std::llround(centre - 2 * period), std::llround(centre + 2 * period)});
    std::vector<std::complex<double>> harmonics(
        std::min(mostHarmonics, static_cast<int>(period / 2)));
    for (Index n = sound.start; n < sound.range().end; ++n) {
        const double angle = 2 * pi * (static_cast<double>(n) - centre) / period;
        const std::complex<double> turn = std::polar(1.0, -angle);
        std::complex<double> term = sound[n] * (1 + std::cos(angle / 2));
        for (auto& harmonic : harmonics) {
            term *= turn;
            harmonic += term;
        }
    }
    // Neighbouring harmonics beat once a period. Unlike the highest peak of the waveform, their
    // beat cannot jump from one place to another, and it needs no fundamental.
    std::complex<double> beat = harmonics.empty() ? 0 : 0.1 * harmonics[0] * std::abs(harmonics[0]);
    for (std::size_t k = 1; k < harmonics.size(); ++k) {
        beat += harmonics[k] * std::conj(harmonics[k - 1]);
    }
    // Half steps keep a pulse from falling on an anchor, where both sides might claim it.
    return (std::floor(std::arg(beat) / (2 * pi) * steps) + 0.5) / steps;
}

/// The pulses of one voiced run within the frames from an anchor to the next, whose pitches are
/// `pitchesHz`. `run` counts from the first anchor.
void addRun(std::vector<double>& times, const Recording& recording, Index anchor,
            std::span<const double> pitchesHz, FrameRange run)
{
    const FrameRange nodes = run.widened(1).within({0, anchorFrames + 1});
    const auto pitchHz = [&](Index node) {
        return pitchesHz[std::clamp(node, run.begin, run.end - 1)];
    };
    std::array<double, anchorFrames + 1> cycles{};
    for (Index node = nodes.begin + 1; node < nodes.end; ++node) {
        cycles[node] = cycles[node - 1] + (pitchHz(node - 1) + pitchHz(node)) / 2 * frameSeconds;
    }
    const auto offsetAt = [&](Index node) {
        return recordedPhase(recording, anchor + node, pitchHz(node)) - cycles[node];
    };
    const bool reachesNext = run.end > anchorFrames;
    const double offset = offsetAt(reachesNext && run.begin > 0 ? anchorFrames : run.begin);
    const double drift = reachesNext && run.begin == 0
                             ? std::remainder(offsetAt(anchorFrames) - offset, 1) / anchorFrames
                             : 0;
    const auto phaseAt = [&](Index node) {
        return cycles[node] + offset + drift * static_cast<double>(node);
    };
    for (Index node = nodes.begin; node + 1 < nodes.end; ++node) {
        // Within a frame the phase is speed × x + change × x² / 2.
        const double speed = pitchHz(node) * frameSeconds + drift;
        const double change = (pitchHz(node + 1) - pitchHz(node)) * frameSeconds;
        const auto end = static_cast<Index>(std::ceil(phaseAt(node + 1)));
        for (auto pulse = static_cast<Index>(std::ceil(phaseAt(node))); pulse < end; ++pulse) {
            const double ahead = static_cast<double>(pulse) - phaseAt(node);
            const double root = std::sqrt(std::max(speed * speed + 2 * change * ahead, 0.0));
            times.push_back(frameTime(anchor + node) + 2 * ahead / (speed + root) * frameSeconds);
        }
    }
}

} // namespace

std::vector<double> pulseTimes(const Recording& recording, const PitchTrack& track,
                               const Fades& fades, FrameRange frames)
{
    std::vector<double> times;
    for (Index anchor = floorDivide(frames.begin - 1, anchorFrames) * anchorFrames;
         anchor < frames.end; anchor += anchorFrames) {
        std::array<double, anchorFrames + 1> pitchesHz{};
        for (Index node = 0; node <= anchorFrames; ++node) {
            pitchesHz[node] =
                std::min(cueAt(track, anchor + node, fades).pitchHz, recording.rate() / 2.0);
        }
        for (Index begin = 0; begin <= anchorFrames; ++begin) {
            Index end = begin;
            while (end <= anchorFrames && pitchesHz[end] > 0) {
                ++end;
            }
            if (end > begin) {
                addRun(times, recording, anchor, pitchesHz, {begin, end});
                begin = end;
            }
        }
    }
    return times;
}

void addPulse(std::span<float> out, double position, double height)
{
    // A sinc under a Hann window, cut off early enough that little folds back.
    constexpr double band = 0.945;
    const Index first = static_cast<Index>(position) - pulseReach + 1;
    const double start = static_cast<double>(first) - position;
    std::complex<double> wave = std::polar(1.0, pi * band * start);
    std::complex<double> window = std::polar(1.0, pi * start / pulseReach);
    const std::complex<double> waveTurn = std::polar(1.0, pi * band);
    const std::complex<double> windowTurn = std::polar(1.0, pi / pulseReach);
    for (Index n = 0; n < 2 * pulseReach; ++n) {
        const double x = start + static_cast<double>(n);
        const double sinc = std::abs(x) > 1e-6 ? wave.imag() / (pi * x) : band;
        out[first + n] += static_cast<float>(height * sinc * (1 + window.real()) / 2);
        wave *= waveTurn;
        window *= windowTurn;
    }
}

} // namespace recitar::miller
