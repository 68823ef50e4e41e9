#include "analysis/base/versions.h"
#include "analysis/pipeline/batch/opening.h"
#include "analysis/pipeline/faults.h"
#include "analysis/track/wow/speed_curve.h"
#include "tests/support/check.h"
#include "tests/support/discs.h"
#include "tests/support/vowels.h"

using namespace recitar;
using namespace recitar::test;

namespace {

constexpr double turn = 2 * std::numbers::pi;

/// Tempered chords, so many cents sharp, that change each second. `clock` gives the music's time.
Audio chords(double seconds, const Curve& clock, double cents = 0)
{
    Audio audio = whiteNoise(16000, seconds, 0.002);
    add(audio, 0, seconds, [&](double recorded) {
        const double t = clock(recorded);
        const double root = 220 * std::exp2(std::fmod(5 * std::floor(t), 12) / 12 + cents / 1200);
        return 0.03 * (sineAt(root, t) + sineAt(2.5198 * root, t) + sineAt(5.9932 * root, t));
    });
    return audio;
}

Curve swinging(double hz, double depth)
{
    return [=](double t) { return t + depth * std::sin(turn * hz * t) / (turn * hz); };
}

Wow speedOf(const Audio& audio)
{
    return measureSpeed(audio, newestRepairs, {});
}

} // namespace

class SpeedCurveTest : public QObject {
    Q_OBJECT

private slots:
    void flutterIsFoundAndTakenOut()
    {
        for (const double hz : {3.9, 5.33, 8.0}) {
            const Audio record = chords(20, swinging(hz, 0.006));
            const Wow wow = speedOf(record);
            VERIFY_NEAR(wow.flutterHz, hz, 0.02);
            VERIFY_NEAR(wow.flutterDepth(), 0.006, 0.001);
            VERIFY_AT_LEAST(
                snrDb(chords(20, std::identity()).samples, withoutWow(record, wow).samples), 15);
            VERIFY_MENTIONS(describe(wow), "flutter of 0.6 %");
            QCOMPARE(measureSpeed(record, 1, {}).flutterHz, 0);
        }
    }

    void aLatheThatRanDownIsEvenedOutAndTimesFollow()
    {
        const Audio record = chords(40, [](double t) { return t + 0.04 * t * t / 80; });
        const Wow wow = speedOf(record);
        VERIFY_NEAR(wow.speedAt(38) / wow.speedAt(2), 1.038 / 1.002, 0.002);
        VERIFY_NEAR(wow.leadAt(40), 0, 1e-6);
        VERIFY_NEAR(timeAcrossWow(timeAcrossWow(17, wow, true), wow, false), 17, 1e-5);
        VERIFY_MENTIONS(describe(wow), "a drift of 6");
        QVERIFY(!speedOf(withoutWow(record, wow)));
    }

    void neitherVibratoNorASecondSideIsAFaultOfSpeed()
    {
        QVERIFY(!speedOf(withHiss(joined(music(), music()))));
        QVERIFY(speedOf(joined(chords(20, std::identity()), chords(20, std::identity(), 35)))
                    .drift.empty());
    }

    void silenceBesideASideChangesNothing()
    {
        const Audio record = chords(12, swinging(1.3, 0.004));
        const Wow alone = speedOf(record);
        const Wow padded =
            speedOf(joined(joined(silence(16000, 41.3), record), silence(16000, 60)));
        VERIFY_NEAR(alone.depth(), 0.004, 0.0005);
        VERIFY_NEAR(padded.depth(), 0.004, 0.0005);
        VERIFY_NEAR(padded.speedAt(47.3), alone.speedAt(6), 0.0005);
    }

    void theAccompanimentTellsTheTuningWhereThereIsOne()
    {
        const Audio singer = vowel(
            16000, 8, [](double t) { return 330.5 * std::exp2(0.02 + 0.04 * sineAt(5.6, t)); });
        const Folder folder;
        const auto tuningIn = [&](const Audio& side) {
            const Graph graph =
                openSide(folder.write("a.wav", wavOf(side.samples, 1, side.rate)), {}, {})
                    .tracked({});
            return tuningOf(graph, 440, {}).value_or(SideTuning());
        };
        const SideTuning accompanied = tuningIn(mixed(singer, chords(8, std::identity(), -14)));
        QVERIFY(accompanied.ofAccompaniment);
        VERIFY_NEAR(accompanied.cents, -14, 2);
        QVERIFY(!tuningIn(singer).ofAccompaniment);
        VERIFY_NEAR(tuningIn(singer).cents, 28.6, 3);
    }
};

QTEST_APPLESS_MAIN(SpeedCurveTest)
#include "speed_curve_test.moc"
