#include "tests/support/check.h"
#include "tests/support/discs.h"
#include "tests/support/vowels.h"

using namespace recitar;
using namespace recitar::test;

namespace {

Audio sideWithPause(int rate)
{
    return withHiss(joined(silence(rate, 2), music(rate)));
}

} // namespace

class TonesTest : public QObject {
    Q_OBJECT

private slots:
    void aWhistleGoes()
    {
        for (const auto& [rate, hz] : {std::pair{16000, 1830.3}, {44100, 15625.0}, {8000, 273.0}}) {
            const Audio clean = sideWithPause(rate);
            const Audio whistling = mixed(clean, sine(rate, clean.seconds(), hz, 0.01));
            VERIFY_AT_LEAST(gainDb(clean, whistling), 15);
            QCOMPARE(recordingOf(whistling)->findings().tonesHz.size(), 1U);
            VERIFY_NEAR(recordingOf(whistling)->findings().tonesHz[0], hz, 0.5);
            VERIFY_NEAR(gainDb(clean, whistling, "repair.hum=off"), 0, 0.01);
            VERIFY_NEAR(gainDb(clean, whistling, "repair.version=1"), 0, 0.01);
        }
    }

    void aMotorThatWaversIsFollowed()
    {
        const Audio clean = sideWithPause(16000);
        Audio side = clean;
        add(side, 0, side.seconds(), [](double t) {
            return 0.01 * (1 + 0.3 * sineAt(0.2, t)) * sineAt(1, 2310 * t + sineAt(0.15, t));
        });
        // Later on, a long note lies on it, and hides where it goes.
        const Audio left = difference(cleanedOf(*recordingOf(side)), clean);
        VERIFY_AT_MOST(levelDb(between(left, 0, 4)), levelDb(difference(side, clean).samples) - 14);
        VERIFY_MENTIONS(foundIn(side), "a steady tone at 23");
    }

    void aNoteThatCrossesItStays()
    {
        Audio side =
            mixed(sideWithPause(16000), sine(16000, sideWithPause(16000).seconds(), 2900, 0.005));
        add(side, 5, 1, [](double t) { return 0.1 * sineAt(2901, t); });
        const Audio cleaned = cleanedOf(*recordingOf(side));
        VERIFY_NEAR(amplitudeAt(cleaned, 2901, 5, 6), 0.1, 0.008);
        VERIFY_AT_MOST(amplitudeAt(cleaned, 2900, 0.3, 1.7), 0.0005);
    }

    void heldNotesAndDronesStay()
    {
        Audio pedal = sideWithPause(16000);
        add(pedal, 2, 8, [](double t) { return 0.01 * sineAt(1830, t); });
        Audio drone = sideWithPause(16000);
        add(drone, 0, drone.seconds(),
            [](double t) { return 0.01 * (sineAt(147, t) + sineAt(294, t) + sineAt(441, t)); });
        for (const Audio& side : {pedal, drone, withHiss(sine(16000, 40, 440, 0.1))}) {
            QVERIFY(recordingOf(side)->findings().tonesHz.empty());
        }
    }
};

QTEST_APPLESS_MAIN(TonesTest)
#include "tones_test.moc"
