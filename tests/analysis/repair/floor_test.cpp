#include "analysis/pipeline/hiss_taken.h"
#include "analysis/restore/separation.h"
#include "analysis/signal/fft.h"
#include "tests/support/check.h"
#include "tests/support/discs.h"
#include "tests/support/vowels.h"

using namespace recitar;
using namespace recitar::test;

namespace {

struct Resonance {
    double hz;
    double widthHz;
    double gain;
};

constexpr std::array resonances{Resonance{430, 60, 3}, Resonance{1150, 80, 3},
                                Resonance{2300, 300, 2}};
constexpr double whiteRms = 0.002;

double gainAt(double hz)
{
    double gain = 1;
    for (const Resonance& each : resonances) {
        gain += each.gain / (1 + std::pow(2 * (hz - each.hz) / each.widthHz, 2));
    }
    return gain;
}

/// Hiss as a sound box colours it, which swells once a turn.
Audio resonantHiss(int rate, double seconds)
{
    Audio noise = whiteNoise(rate, seconds, whiteRms);
    RealFft fft(fastFftSize(noise.size()));
    std::ranges::copy(noise.samples, fft.time().begin());
    fft.forward();
    for (double bin = 0; std::complex<float> & value : fft.bins()) {
        value *= static_cast<float>(gainAt(bin++ * rate / static_cast<double>(fft.size())));
    }
    fft.inverse();
    for (Index n = 0; n < noise.size(); ++n) {
        noise.samples[n] = fft.time()[n] *
                           static_cast<float>(1 + 0.2 * sineAt(1.3, static_cast<double>(n) / rate));
    }
    return noise;
}

Audio sideAt(int rate)
{
    const Audio played = joined(joined(music(rate), silence(rate, 1)), music(rate));
    return mixed(played, resonantHiss(rate, played.seconds()));
}

} // namespace

class FloorTest : public QObject {
    Q_OBJECT

private slots:
    void resonancesOfTheNoiseAreNoMusic()
    {
        for (const int rate : {8000, 16000, 44100}) {
            const auto recording = recordingOf(sideAt(rate));
            for (const double hz : {430, 800, 1150, 2300, 3400}) {
                const double density = std::pow(whiteRms * gainAt(hz), 2) / rate;
                VERIFY_NEAR(10 * std::log10(recording->noiseFloor().at(8, hz) / density), 0, 3);
            }
        }
    }

    void theHushBeforeTheNeedleDoesNotLowerIt()
    {
        const auto alone = recordingOf(sideAt(16000));
        const auto hushed = recordingOf(joined(whiteNoise(16000, 4, whiteRms / 8), sideAt(16000)),
                                        settingsOf("noise.sides=off"));
        for (const double hz : {430, 1150, 3400}) {
            VERIFY_NEAR(
                10 * std::log10(hushed->noiseFloor().at(6, hz) / alone->noiseFloor().at(2, hz)), 0,
                2.5);
        }
    }

    void aPauseLosesItsHissAndTheMeasureSaysSo()
    {
        const Audio side = sideAt(16000);
        const auto recording = recordingOf(side);
        const StemSet stems =
            separate(*recording, PitchTrack(frameCount(side)), {}, side.range(), false, {});
        const Audio kept{side.rate, stems.accompaniment.samples};
        const double pause = music().seconds() + 0.3;
        VERIFY_AT_MOST(levelDb(between(kept, pause, pause + 0.5)),
                       levelDb(between(side, pause, pause + 0.5)) - 25);
        const LazyAudio untouched{side.rate, side.size(), readerOf(side.samples)};
        VERIFY_AT_LEAST(
            hissTakenDb(*recording, {side.rate, side.size(), readerOf(kept.samples)}, {})
                .value_or(0),
            12);
        VERIFY_NEAR(hissTakenDb(*recording, amplified(untouched, 0.1), {}).value_or(0), 20, 0.1);
    }
};

QTEST_APPLESS_MAIN(FloorTest)
#include "floor_test.moc"
