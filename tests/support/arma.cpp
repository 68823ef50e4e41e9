#include "tests/support/arma.h"

#include "tests/support/sounds.h"

#include <complex>
#include <numbers>

namespace recitar::test {
namespace {

constexpr double pi = std::numbers::pi;

std::complex<double> response(const Arma& arma, double fraction)
{
    const std::complex<double> delay = std::polar(1.0, -pi * fraction);
    const auto pair = [&](double radius, double angle) {
        return 1.0 - 2 * radius * std::cos(pi * angle) * delay + radius * radius * delay * delay;
    };
    std::complex<double> value = 0.002;
    for (const int i : {0, 1}) {
        value *= pair(arma.zeroRadii[i], arma.zeroAngles[i]) /
                 pair(arma.poleRadii[i], arma.poleAngles[i]);
    }
    return value;
}

int harmonicCount(int rate, double pitchHz)
{
    return static_cast<int>(std::ceil(0.5 * rate / pitchHz)) - 1;
}

} // namespace

double Arma::levelDb(double fraction) const
{
    return 20 * std::log10(std::abs(response(*this, fraction)));
}

std::vector<Arma> armaEnvelopes()
{
    std::vector<Arma> all;
    for (const double pole : {0.7, 0.85, 0.95}) {
        for (const double zero : {0.6, 0.9}) {
            all.push_back({.poleRadii = {pole, pole}, .zeroRadii = {zero, zero}});
        }
    }
    return all;
}

Audio armaSound(const Arma& arma, int rate, double seconds, double pitchHz)
{
    Audio audio{rate, std::vector<float>(std::llround(seconds * rate))};
    for (int k = 1; k <= harmonicCount(rate, pitchHz); ++k) {
        const double fraction = 2 * k * pitchHz / rate;
        const std::complex<double> turn = std::polar(1.0, pi * fraction);
        std::complex<double> phasor = response(arma, fraction);
        for (float& sample : audio.samples) {
            sample += static_cast<float>(phasor.real());
            phasor *= turn;
        }
    }
    return audio;
}

EnvelopeError errorOf(const Spectrum& curve, const Arma& arma, int rate, double pitchHz)
{
    constexpr int points = 2000;
    const double lastHz = harmonicCount(rate, pitchHz) * pitchHz;
    double mean = 0;
    double square = 0;
    for (int i = 0; i < points; ++i) {
        const double hz = std::lerp(pitchHz, lastHz, i / (points - 1.0));
        const double difference = curve.at(hz) - arma.levelDb(2 * hz / rate);
        mean += difference / points;
        square += difference * difference / points;
    }
    return {std::sqrt(square), std::sqrt(std::max(square - mean * mean, 0.0))};
}

EnvelopeError errorOf(const Estimator& estimator, const Settings& settings, const Arma& arma,
                      int rate, double pitchHz)
{
    const Audio audio = armaSound(arma, rate, 0.3, pitchHz);
    const PitchTrack track = trackOf(audio, [=](double) { return pitchHz; });
    const std::vector<Envelope> found = estimator.estimate({audio, track, settings}, {{0.15}});
    return errorOf(found.front().curve, arma, rate, pitchHz);
}

} // namespace recitar::test
