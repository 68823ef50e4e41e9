#include "tests/support/check.h"
#include "tests/support/discs.h"
#include "tests/support/files.h"
#include "tests/support/vowels.h"

using namespace recitar;
using namespace recitar::test;

namespace {

Audio withHum(Audio audio, double hz, double driftHz = 0)
{
    add(audio, 0, audio.seconds(), [&](double t) {
        double sum = 0;
        for (int k = 1; k <= 10; ++k) {
            sum += 0.01 / k * sineAt(k, hz * t + driftHz * t * t / (2 * audio.seconds()) + k / 7.0);
        }
        return sum;
    });
    return audio;
}

} // namespace

class DamageTest : public QObject {
    Q_OBJECT

private slots:
    void aSideWithoutFaultsKeepsEverySample()
    {
        for (const Audio& side :
             {withHiss(music()), music(), withHiss(vowel(16000, 6, steady(100))),
              withHiss(sine(16000, 6, 60, 0.2))}) {
            QVERIFY(cleanedOf(*recordingOf(side, settingsOf("declick.threshold=off"))).samples ==
                    side.samples);
        }
    }

    void cracksAreMendedAndTheirTurnIsFound_data()
    {
        QTest::addColumn<int>("rate");
        QTest::addColumn<double>("rpm");
        QTest::addColumn<double>("burstSeconds");
        QTest::newRow("a disc") << 44100 << 78.0 << 0.008;
        QTest::newRow("long bursts on a cylinder") << 16000 << 160.0 << 0.02;
        QTest::newRow("a low rate") << 8000 << 80.0 << 0.004;
        QTest::newRow("a high rate") << 96000 << 60.0 << 0.012;
    }

    void cracksAreMendedAndTheirTurnIsFound()
    {
        QFETCH(int, rate);
        QFETCH(double, rpm);
        QFETCH(double, burstSeconds);
        const Audio clean = withHiss(music(rate));
        Audio cracked = clean;
        int count = 0;
        for (; 1.1 + count * 60 / rpm < 7.5; ++count) {
            addCrack(cracked, 1.1 + count * 60 / rpm, burstSeconds);
        }
        VERIFY_AT_LEAST(gainDb(clean, cracked), 16);
        VERIFY_AT_LEAST(gainDb(clean, cracked, "declick.threshold=12"), 16);
        VERIFY_NEAR(gainDb(clean, cracked, "repair.cracks=off"), 0, 0.5);
        const Findings found = recordingOf(cracked)->findings();
        VERIFY_NEAR(found.cracks, count, 1);
        QCOMPARE(found.crackRuns.size(), 1U);
        VERIFY_NEAR(found.crackRuns[0].turnSeconds, 60 / rpm, 0.003);
        VERIFY_MENTIONS(foundIn(cracked), "a crack once a turn from 0:01 to 0:0");
    }

    void aDullThumpIsMendedToo()
    {
        const Audio clean = withHiss(music(24000));
        Audio thumped = clean;
        for (const double seconds : {1.7, 3.2, 5.9}) {
            add(thumped, seconds, 0.003,
                [](double t) { return 0.7 * std::pow(sineAt(166.7, t), 2); });
        }
        VERIFY_AT_LEAST(gainDb(clean, thumped, "declick.threshold=12"), 15);
    }

    void drumsAndConsonantsAreNoCracks()
    {
        Audio side = withHiss(music());
        for (int beat = 1; beat < 15; ++beat) {
            const double decay = beat % 2 == 0 ? 0.012 : 0.04;
            const auto dying = [&](double t) { return 0.3 * std::exp(-t / decay); };
            if (beat % 3 == 0) {
                add(side, beat / 2.0, 0.3, [&](double t) { return dying(t) * sineAt(900, t); });
            } else if (beat % 3 == 1) {
                addNoise(side, beat / 2.0, 0.3, dying);
            } else {
                // A plosive: a burst, and then breath.
                addNoise(side, beat / 2.0, 0.06, [](double t) { return t < 0.008 ? 0.08 : 0.02; });
            }
        }
        const auto recording = recordingOf(side);
        QCOMPARE(recording->findings().cracks, 0);
        QVERIFY(!recording->findings().wornGroove);
        // Nor are the dry strokes clicks.
        for (const double seconds : {2.0, 5.0}) {
            VERIFY_AT_LEAST(snrDb(between(side, seconds, seconds + 0.03),
                                  between(cleanedOf(*recording), seconds, seconds + 0.03)),
                            30);
        }
    }

    void theNeedlesDropAndLiftAreTurnedDown()
    {
        const Audio groove =
            withHiss(joined(joined(silence(16000, 2), music()), silence(16000, 2)));
        const Audio hush = whiteNoise(16000, 2, 2e-5);
        const Audio clean = joined(joined(hush, groove), hush);
        Audio side = clean;
        for (const double seconds : {2.0, clean.seconds() - 2.05}) {
            addNoise(side, seconds, 0.15, [](double t) { return 0.2 * std::exp(-t / 0.03); });
            add(side, seconds, 0.4,
                [](double t) { return 0.5 * std::exp(-t / 0.07) * sineAt(45, t); });
        }
        VERIFY_AT_LEAST(gainDb(clean, side), 25);
        QCOMPARE(recordingOf(side)->findings().needleSeconds.size(), 2U);
        QVERIFY(recordingOf(clean)->findings().needleSeconds.empty());
    }

    void humIsFoundAndFollowed_data()
    {
        QTest::addColumn<int>("rate");
        QTest::addColumn<double>("hz");
        QTest::addColumn<QString>("settings");
        QTest::newRow("50") << 44100 << 49.8 << "";
        QTest::newRow("60") << 8000 << 60.3 << "";
        QTest::newRow("moved by the speed") << 16000 << 55.0 << "source.speed=1.1";
    }

    void humIsFoundAndFollowed()
    {
        QFETCH(int, rate);
        QFETCH(double, hz);
        QFETCH(QString, settings);
        const Audio clean = withHiss(joined(music(rate), music(rate)));
        const Audio humming = withHum(clean, hz, 0.02);
        VERIFY_AT_LEAST(gainDb(clean, humming, settings), 18);
        VERIFY_NEAR(gainDb(clean, humming, settings + " repair.hum=off repair.rumble=off"), 0,
                    0.01);
        VERIFY_NEAR(recordingOf(humming, settingsOf(settings))->findings().humHz, hz, 0.06);
    }

    void aHeldBassNoteIsNotHum()
    {
        for (const double hz : {50.0, 60.0, 100.0}) {
            Audio side = withHiss(joined(silence(16000, 2), music()));
            add(side, 2, 8,
                [&](double t) { return 0.02 * (sineAt(hz, t) + sineAt(2 * hz, t) / 2); });
            QCOMPARE(recordingOf(side)->findings().humHz, 0);
            VERIFY_NEAR(amplitudeAt(cleanedOf(*recordingOf(side)), hz, 3, 9), 0.02, 0.001);
        }
    }

    void aNoteThatCrossesTheHumStays()
    {
        Audio side = withHum(withHiss(joined(music(), music())), 50);
        add(side, 5, 2, [](double t) { return 0.1 * sineAt(100, t); });
        const Audio cleaned = cleanedOf(*recordingOf(side));
        VERIFY_NEAR(amplitudeAt(cleaned, 100, 5, 7), 0.1, 0.003);
        VERIFY_AT_MOST(amplitudeAt(cleaned, 100, 7.2, 9), 0.001);
    }

    void aBusyBassIsNotRumble()
    {
        Audio side = withHiss(music());
        for (int note = 0; note < 70; ++note) {
            const double hz = 41 * std::exp2((note * 7 % 15) / 12.0);
            add(side, note / 8.0, 0.5,
                [&](double t) { return 0.1 * sineAt(1, t) * sineAt(hz, t); });
        }
        VERIFY_AT_MOST(recordingOf(side)->findings().rumbleBelowHz, 32);
    }

    void rumbleAndAnOffsetGo()
    {
        const Audio clean = withHiss(music(44100));
        Audio side = clean;
        const Audio rumble = resample(whiteNoise(60, clean.seconds() + 1, 0.05), 44100);
        add(side, 0, side.seconds(),
            [&](double t) { return 0.2 + rumble.samples[side.sampleAt(t)]; });
        VERIFY_AT_LEAST(gainDb(clean, side), 35);
        VERIFY_NEAR(gainDb(clean, side, "repair.rumble=off"), 0, 0.01);
        VERIFY_MENTIONS(foundIn(side), "rumble below");
        VERIFY_MENTIONS(foundIn(side), "an offset of ");
        VERIFY_NEAR(recordingOf(side)->findings().offset, 0.2, 0.01);
        const Audio level{16000, std::vector(20000, 0.3F)};
        VERIFY_AT_MOST(levelDb(cleanedOf(*recordingOf(level)).samples), -120);
    }
};

QTEST_APPLESS_MAIN(DamageTest)
#include "damage_test.moc"
