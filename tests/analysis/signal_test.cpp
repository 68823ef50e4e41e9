#include "analysis/base/error.h"
#include "analysis/base/parallel.h"
#include "analysis/signal/resample.h"
#include "analysis/signal/spectrum.h"
#include "tests/support/check.h"
#include "tests/support/sounds.h"

#include <atomic>

using namespace recitar;
using namespace recitar::test;

class SignalTest : public QObject {
    Q_OBJECT

private slots:
    void fullScaleSineIsZeroDb()
    {
        for (const int rate : {8192, 44100}) {
            const Audio tone = sine(rate, 0.5, 1000);
            SpectrumAnalyser analyser(rate, 0.05, 8);
            VERIFY_NEAR(analyser.spectrum(tone.samples, rate / 4).at(1000), 0, 0.05);
        }
    }

    void inverseUndoesForward()
    {
        const Audio noise = whiteNoise(640, 1, 0.3);
        RealFft fft(640);
        std::ranges::copy(noise.samples, fft.time().begin());
        fft.forward();
        fft.inverse();
        VERIFY_AT_LEAST(snrDb(noise.samples, fft.time()), 120);
    }

    void resamplingKeepsTiming()
    {
        const Audio result = resample(sine(44100, 2, 440), 10000);
        QCOMPARE(result.size(), 20000);
        VERIFY_AT_LEAST(snrDb(between(sine(10000, 2, 440), 0.1, 1.9), between(result, 0.1, 1.9)),
                        80);
    }

    void excerptsAreZeroOutsideTheSignal()
    {
        const std::vector<float> signal{1, 2, 3};
        QCOMPARE(Excerpt(signal, {-2, 5}).samples, (std::vector<float>{0, 0, 1, 2, 3, 0, 0}));
        QCOMPARE(Excerpt(signal, {7, 9}).samples, (std::vector<float>{0, 0}));
    }

    void piecesCoverTheRangeAndCanBeCancelled()
    {
        std::atomic<Index> covered = 0;
        forEachPiece({-5, 1000}, 64, {}, [&](Range piece) { covered += piece.size(); });
        QCOMPARE(covered.load(), 1005);

        std::stop_source stop;
        QVERIFY_THROWS_EXCEPTION(Cancelled, forEachPiece({0, 1000}, 1, Progress(stop.get_token()),
                                                         [&](Range) { stop.request_stop(); }));
    }
};

QTEST_APPLESS_MAIN(SignalTest)
#include "signal_test.moc"
