#include "analysis/finish/horn/extension.h"

#include "analysis/signal/math/random.h"

#include <numbers>

namespace recitar::horn {
namespace {

using Complex = std::complex<float>;

constexpr double fullTurn = 2 * std::numbers::pi;
/// Levels and phases are averaged over this many frames to either side. More is smoother, and
/// blunts the start of a note.
constexpr Index neighbours = 2;
/// Frames whose pitches differ by more than this belong to different notes.
constexpr double widestStep = 0.08;
/// Higher harmonics turn too far in a frame, if the track is a little off.
constexpr double highestSteeringHz = 2500;
/// A trace of the real harmonic gives the new one its phase from this share of its amplitude on, so
/// that the two never cancel.
constexpr float traceShare = 0.1F;
constexpr std::uint64_t noiseSeed = 1973;

Complex unit(Complex value)
{
    const float size = std::abs(value);
    return size > 1e-30F ? value / size : Complex();
}

bool continues(const HarmonicFrame& one, const HarmonicFrame& next)
{
    return one.voicing == next.voicing && one.count() > 0 &&
           std::abs(next.spacingHz / one.spacingHz - 1) < widestStep;
}

/// The angle by which the fundamental turns from one frame to the next: that of the track,
/// corrected by what the harmonics did.
double advanceBetween(const HarmonicFrame& one, const HarmonicFrame& next, double seconds)
{
    const double expected = fullTurn * seconds * (one.spacingHz + next.spacingHz) / 2;
    double sum = 0;
    double weights = 1e-30;
    for (Index place = 0; one.voiced() && place < std::min(one.count(), next.count()) &&
                          one.hzOf(place) < highestSteeringHz;
         ++place) {
        const auto number = static_cast<double>(place + 1);
        const Complex turn = next.amplitudes[place] * std::conj(one.amplitudes[place]);
        sum +=
            std::abs(turn) * number * std::remainder(std::arg(turn) - number * expected, fullTurn);
        weights += std::abs(turn) * number * number;
    }
    return expected + sum / weights;
}

/// Adds Re Σ amplitudes[k − 1] e^(ikφ) under a triangle from one neighbouring frame's centre to the
/// other's. φ is the parabola through −before, 0 and after.
void addGrain(Excerpt& sound, std::span<const Complex> amplitudes, std::array<Index, 3> centres,
              double before, double after)
{
    const Index length = centres[2] - centres[0];
    const auto back = static_cast<double>(centres[1] - centres[0]);
    const auto ahead = static_cast<double>(centres[2] - centres[1]);
    const double bend = (after / ahead - before / back) / (ahead + back);
    std::vector<Complex> carrier(length);
    std::vector<float> grain(length);
    for (Index n = 0; n < length; ++n) {
        const double time = static_cast<double>(n) - back;
        carrier[n] =
            std::polar(1.0F, static_cast<float>(time * (after / ahead + bend * (time - ahead))));
        grain[n] = static_cast<float>(1 - std::max(-time / back, time / ahead));
    }
    std::vector<Complex> sum(length);
    for (Index place = std::ssize(amplitudes); place-- > 0;) {
        for (Index n = 0; n < length; ++n) {
            sum[n] = (sum[n] + amplitudes[place]) * carrier[n];
        }
    }
    for (Index n = 0; n < length; ++n) {
        grain[n] *= sum[n].real();
    }
    sound.add(centres[0], grain);
}

} // namespace

struct Extension::Moment {
    HarmonicFrame frame;
    std::optional<BandLevels> predicted;
    /// advanceBetween() this frame and the next, if that continues it.
    std::optional<double> advance;
};

SampleRange Extension::reachOf(SampleRange span) const
{
    return span.widened(
        std::llround((frameTime(neighbours + 2) + HarmonicAnalyser::reachSeconds) * m_rate) + 2);
}

double MissingEnds::gainAt(double hz, int rate) const
{
    // Each end fades in over a tenth of its frequency, so that vibrato does not switch it.
    const auto ramp = [](double ratio) { return std::clamp(10 * (ratio - 1) + 0.5, 0.0, 1.0); };
    const double belowNyquist = std::clamp((0.49 * rate - hz) / (0.01 * rate), 0.0, 1.0);
    return belowNyquist * (lowGain * ramp(lowHz / hz) + highGain * ramp(hz / highHz));
}

/// The real harmonics at the middle frame, with less of what does not turn with the voice.
Extension::Amplitudes Extension::steadyAmplitudes(std::span<const Moment> around)
{
    Amplitudes sum = around[neighbours].frame.amplitudes;
    float weights = 1;
    for (const Index side : {-1, 1}) {
        double angle = 0;
        for (Index step = 1; step <= neighbours; ++step) {
            const Moment& other = around[neighbours + side * step];
            const std::optional<double> advance =
                side < 0 ? other.advance : around[neighbours + step - 1].advance;
            if (!advance) {
                break;
            }
            angle -= static_cast<double>(side) * *advance;
            const float weight = 1 - static_cast<float>(step) / (neighbours + 1);
            const std::complex<double> turn = std::polar(1.0, angle);
            std::complex<double> turned = weight;
            for (Index place = 0; place < std::min(std::ssize(sum), other.frame.count()); ++place) {
                sum[place] += other.frame.amplitudes[place] * Complex(turned *= turn);
            }
            weights += weight;
        }
    }
    for (Complex& each : sum) {
        each /= weights;
    }
    return sum;
}

/// Of size 1, for each harmonic outside the held band.
Extension::Amplitudes Extension::lockedPhases(const HarmonicFrame& frame,
                                              const Amplitudes& real) const
{
    // The higher a real harmonic, the fewer times its errors are multiplied on the way up.
    Amplitudes sources(real.size());
    Range held;
    for (Index place = 0; place < frame.count() && frame.hzOf(place) < m_ends.highHz; ++place) {
        const double inside = std::min(8 * (1 - frame.hzOf(place) / m_ends.highHz), 1.0);
        sources[place] = real[place] * static_cast<float>(inside * frame.hzOf(place) / 1000);
        held = {0, place + 1};
    }
    Amplitudes phases(real.size());
    for (Index place = 0; place < frame.count(); ++place) {
        Complex sum;
        if (frame.hzOf(place) < bandEdgeHz(coreBands.begin + 1)) {
            for (Index lower = 0; lower + place + 1 < held.end; ++lower) {
                sum += real[lower + place + 1] * std::conj(real[lower]);
            }
        } else {
            for (Index one = 0; one < std::min(place, held.end); ++one) {
                const Index other = place - one - 1;
                sum += sources[one] * (held.contains(other) ? unit(real[other]) : phases[other]);
            }
        }
        phases[place] = unit(sum);
    }
    return phases;
}

double Extension::targetPower(std::span<const Moment> around, const VoiceLevels& levels,
                              Index place)
{
    const HarmonicFrame& frame = around[neighbours].frame;
    double sum = 0;
    double weights = 0;
    for (Index i = neighbours - 1; i <= neighbours + 1; ++i) {
        const auto& [other, predicted, advance] = around[i];
        if (predicted && (i == neighbours || (continues(frame, other) && place < other.count()))) {
            const double weight = i == neighbours ? 2 : 1;
            sum += weight * levels.wantedDb(other, *predicted, place, frame.hzOf(place));
            weights += weight;
        }
    }
    return frame.spacingHz * std::pow(10, sum / weights / 10);
}

Extension::Amplitudes Extension::additions(std::span<const Moment> around,
                                           const VoiceLevels& levels, Index frame) const
{
    const HarmonicFrame& now = around[neighbours].frame;

    const Amplitudes real = now.voiced() ? steadyAmplitudes(around) : Amplitudes();
    Amplitudes made = now.voiced() ? lockedPhases(now, real) : Amplitudes(now.count());
    for (Index place = 0; place < now.count(); ++place) {
        const double hz = now.hzOf(place);
        const double amount =
            now.voiced() || hz > m_ends.highHz / 2 ? m_ends.gainAt(hz, m_rate) : 0;
        // Squared amplitudes, which are twice the powers.
        const double lacking =
            amount > 0 ? 2 * std::max(targetPower(around, levels, place) - now.powers[place], 0.0)
                       : 0;
        const double noisy =
            now.voiced() ? levels.noise().breathShare * std::clamp(hz / 4000 - 1, 0.0, 1.0) : 1;
        Complex value;
        if (now.voiced() && lacking > 0) {
            const auto size = static_cast<float>(std::sqrt((1 - noisy) * lacking));
            const Complex phase = unit(real[place] + traceShare * size * made[place]);
            const float trace = std::max((real[place] * std::conj(phase)).real(), 0.0F);
            value = phase * (std::hypot(size, trace) - trace);
        }
        if (noisy * lacking > 0) {
            // Triangles that are not in phase overlap to two thirds of the power.
            const double angle = fullTurn * randomUniform(noiseSeed + place, frame);
            value += Complex(std::polar(std::sqrt(1.5 * noisy * lacking), angle));
        }
        made[place] = value * static_cast<float>(amount);
    }
    while (!made.empty() && made.back() == Complex()) {
        made.pop_back();
    }
    return made;
}

Excerpt Extension::added(const Excerpt& voice, const VoiceLevels& levels, SampleRange span) const
{
    Excerpt sound(span);
    if (m_ends.lowGain == 0 && m_ends.highGain == 0) {
        return sound;
    }
    HarmonicAnalyser analyser(m_rate);
    const auto frameOf = [&](Index n) { return frameAt(static_cast<double>(n) / m_rate); };
    const FrameRange frames = FrameRange{frameOf(span.begin), frameOf(span.end) + 1}.widened(1);
    const FrameRange read = frames.widened(neighbours);
    const auto secondsAfter = [&](Index frame) {
        return static_cast<double>(analyser.centreOf(frame + 1) - analyser.centreOf(frame)) /
               m_rate;
    };
    std::vector<Moment> moments(read.size());
    for (Index i = 0; i < read.size(); ++i) {
        const HarmonicFrame& now = moments[i].frame =
            analyser.analyse(voice, levels.pitchAt(read.begin + i), read.begin + i);
        if (now.count() > 0) {
            moments[i].predicted = levels.predict(now, read.begin + i);
        }
        if (i > 0 && continues(moments[i - 1].frame, now)) {
            moments[i - 1].advance =
                advanceBetween(moments[i - 1].frame, now, secondsAfter(read.begin + i - 1));
        }
    }
    for (Index frame = frames.begin; frame < frames.end; ++frame) {
        const auto around = std::span(moments).subspan(frame - frames.begin, 2 * neighbours + 1);
        const Moment& now = around[neighbours];
        if (now.predicted) {
            const double speed = fullTurn * now.frame.spacingHz;
            const double scatter = now.frame.voiced() ? 0 : levels.noise().scatter;
            const double detuning = 1 + scatter * (2 * randomUniform(noiseSeed - 1, frame) - 1);
            addGrain(sound, additions(around, levels, frame),
                     {analyser.centreOf(frame - 1), analyser.centreOf(frame),
                      analyser.centreOf(frame + 1)},
                     detuning *
                         around[neighbours - 1].advance.value_or(speed * secondsAfter(frame - 1)),
                     detuning * now.advance.value_or(speed * secondsAfter(frame)));
        }
    }
    return sound;
}

} // namespace recitar::horn
