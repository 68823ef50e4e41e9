// The error of every estimator on sounds with a known envelope, and the evaluation of
// Mignot and Välimäki (section 4.2), which varies the order.

#include "analysis/pipeline/all_settings.h"
#include "tests/support/arma.h"
#include "tests/support/envelopes.h"
#include "tests/support/resonant_vowels.h"

#include <cstdio>

using namespace recitar;
using namespace recitar::test;

namespace {

/// The control: straight lines between the peaks.
std::vector<Envelope> joinPeaks(const EnvelopeInput& input, std::span<const double> seconds)
{
    const std::vector<EnvelopePeak> peaks = framePeaks(input, seconds.front());
    Envelope envelope{.curve = {.stepHz = 5}};
    for (int hz = 0; hz <= input.audio.rate / 2; hz += 5) {
        const auto next = std::clamp(std::ranges::lower_bound(peaks, hz, {}, &EnvelopePeak::hz),
                                     peaks.begin() + 1, peaks.end() - 1);
        const double way = (hz - next[-1].hz) / (next->hz - next[-1].hz);
        envelope.curve.levelDb.push_back(
            static_cast<float>(std::lerp(next[-1].levelDb, next->levelDb, way)));
    }
    return {envelope};
}

/// The mean RMS error from the first harmonic to 5 kHz, on vowels with a voice's bandwidths.
double errorOnVowels(const Estimator& estimator, std::span<const double> pitchesHz)
{
    constexpr int rate = 16000;
    double sum = 0;
    for (const ResonantVowel& vowel : resonantVowels) {
        for (const double pitchHz : pitchesHz) {
            const Spectrum curve =
                PitchedSound(vowel.sound(rate, 0.3, pitchHz), pitchHz).envelope(estimator).curve;
            double squares = 0;
            int count = 0;
            for (auto hz = static_cast<int>(pitchHz); hz < 5000; hz += 10, ++count) {
                squares += std::pow(curve.at(hz) - 20 * std::log10(vowel.amplitude(hz, rate)), 2);
            }
            sum += std::sqrt(squares / count);
        }
    }
    return sum / static_cast<double>(resonantVowels.size() * pitchesHz.size());
}

void printDefaults()
{
    std::puts("Mean RMS error in dB with default settings, at 16 kHz\n\n"
              "| Estimator | Broad filters | Vowels, 100-140 Hz | 180-250 Hz | 300-440 Hz |\n"
              "|---|---|---|---|---|");
    std::vector<Estimator> all{{.name = "straight lines", .estimate = joinPeaks}};
    std::ranges::copy(estimators(), std::back_inserter(all));
    for (const Estimator& estimator : all) {
        double sum = 0;
        int count = 0;
        for (const Arma& arma : armaEnvelopes()) {
            for (const double pitchHz : {100, 137, 181, 220, 250}) {
                sum += errorOf(estimator, {}, arma, 16000, pitchHz).absoluteDb;
                ++count;
            }
        }
        std::printf("| `%s` | %.2f | %.2f | %.2f | %.2f |\n", std::string(estimator.name).c_str(),
                    sum / count, errorOnVowels(estimator, std::array{100.0, 118.0, 140.0}),
                    errorOnVowels(estimator, std::array{180.0, 213.0, 250.0}),
                    errorOnVowels(estimator, std::array{300.0, 365.0, 440.0}));
    }
}

constexpr int paperRate = 44100;

/// The mean error when the order is `share` times the number of peaks.
double errorAtOrder(std::string_view name, double share, std::span<const double> periods)
{
    const Estimator& estimator = estimatorNamed(name);
    double sum = 0;
    int count = 0;
    for (const double period : periods) {
        Settings settings;
        if (!estimator.settings.empty()) {
            // The order is each estimator's first setting: per peak, or else as a time.
            const Setting& order = estimator.settings.front();
            settings.set(order, order.unit.empty() ? share : share * period / 2 / paperRate);
        }
        for (const Arma& arma : armaEnvelopes()) {
            sum += errorOf(estimator, settings, arma, paperRate, paperRate / period).absoluteDb;
            ++count;
        }
    }
    return sum / count;
}

void printOrders(std::span<const double> periods)
{
    constexpr std::array shares{0.25, 0.5, 0.75, 1.0, 1.25, 1.5, 2.0};
    std::printf("\nMean RMS error in dB by order per peak, periods of %.0f-%.0f samples\n\n"
                "| Estimator |",
                periods.front(), periods.back());
    for (const double share : shares) {
        std::printf(" %g |", share);
    }
    std::puts("\n|---|---|---|---|---|---|---|---|");
    for (const std::string name : {"dap", "discrete-cepstrum", "true-envelope", "tdc", "spline"}) {
        std::printf("| `%s` |", name.c_str());
        for (const double share : shares) {
            const bool fewer = name == "dap" || name == "discrete-cepstrum";
            if ((fewer && share > 1) || (name == "tdc" && share <= 1)) {
                std::printf(" |");
            } else {
                std::printf(" %.3f |", errorAtOrder(name, share, periods));
            }
        }
        std::puts("");
    }
}

} // namespace

int main()
{
    printDefaults();
    printOrders(std::array{50.0, 63.0, 75.0, 88.0, 101.0, 114.0, 127.0, 139.0, 150.0});
    printOrders(std::array{400.0, 425.0, 451.0, 476.0, 500.0});
}
