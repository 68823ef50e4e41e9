#include "analysis/restore/example.h"
#include "analysis/signal/resample.h"
#include "tests/quality/restoration/scores.h"
#include "tests/support/check.h"
#include "tests/support/discs.h"

using namespace recitar;
using namespace recitar::quality;

namespace {

// The example's phrase, played faster or slower to make other singers, over its piano.
Stems singer(double speed)
{
    static const Example example = synthesiseExample();
    Stems stems{.name = std::to_string(speed)};
    const int rate = static_cast<int>(std::lround(example.voice.rate * speed));
    stems.voice = resample(Audio{rate, example.voice.samples}, mixRate);
    stems.accompaniment = resample(example.piano, mixRate);
    stems.accompaniment.samples.resize(stems.voice.size());
    for (Index frame = 0; frame < frameCount(stems.voice); ++frame) {
        const double seconds = frameTime(frame) * speed;
        stems.track.push_back(frameOrSilence(example.track, frameAt(seconds)));
        stems.track.back().pitchHz = static_cast<float>(speed * pitchAt(example.track, seconds));
    }
    return stems;
}

} // namespace

class QualityTest : public QObject {
    Q_OBJECT

private slots:
    void theMeasureIgnoresGainAndKnowsATenthOfNoise()
    {
        const Audio voice{mixRate, {1, 1, 1, 1}};
        const Audio noisy{mixRate, {3.3F, 2.7F, 3.3F, 2.7F}};
        VERIFY_NEAR(distortionRatioDb(voice, noisy), 20, 0.001);
    }

    void mixturesHaveTheirStatedLevels()
    {
        const Mixture worn = mixtureOf(singer(1), conditions[2]);
        VERIFY_NEAR(distortionRatioDb(worn.voice, worn.music), 5, 0.3);
        VERIFY_NEAR(distortionRatioDb(worn.voice, worn.record), 2, 0.3);
    }

    void cleanInstrumentsPassThroughAndShowNoFault()
    {
        const Audio piano = singer(1).accompaniment;
        // A trumpet's long note has breath in it, and hands are nothing but noise.
        Audio trumpet = test::harmonicSound(
            mixRate, 6, [](double t) { return t > 0.3 && t < 5.5 ? 466 + std::sin(3 * t) : 0; },
            [](double hz) { return 0.1 / (1 + std::pow(hz / 1500, 3)); });
        test::addNoise(trumpet, 0.3, 5.2, [](double) { return 0.001; });
        Audio clapped = piano;
        for (int clap = 1; clap < 18; ++clap) {
            test::addNoise(clapped, 0.37 * clap, 0.2, [](double t) {
                return 0.1 * std::exp(-(t < 0.02 ? std::fmod(t, 0.01) * 4 : t - 0.02) / 0.02);
            });
        }
        for (const auto& [sound, leastDb] : {std::pair{piano, 30}, {trumpet, 28}, {clapped, 18}}) {
            const Audio heard = test::withHiss(sound, 3e-5);
            VERIFY_AT_LEAST(scoreMixture({heard, heard, heard, heard}, {}, {}).musicDb, leastDb);
            const Findings found = test::recordingOf(heard)->findings();
            QVERIFY(!found.wornGroove && found.crackRuns.empty() && found.lockedGrooves.empty());
        }
    }

    // Each bound lies a little below what is reached, so that a loss shows.
    void syntheticSingersAreRestored_data()
    {
        QTest::addColumn<int>("condition");
        QTest::addColumn<Scores>("least");
        QTest::newRow("solo")
            << 0 << Scores{.pitch = 98.5, .voiceDb = 36, .correctedDb = 37, .musicDb = 38};
        QTest::newRow("disc")
            << 1 << Scores{.pitch = 98, .voiceDb = 21.3, .correctedDb = 21.7, .musicDb = 22.7};
        QTest::newRow("worn")
            << 2 << Scores{.pitch = 94.5, .voiceDb = 14.5, .correctedDb = 17, .musicDb = 14.9};
        QTest::newRow("band")
            << 3 << Scores{.pitch = 95, .voiceDb = 8.8, .correctedDb = 9.7, .musicDb = 38};
        QTest::newRow("damaged")
            << 4 << Scores{.pitch = 98, .voiceDb = 19.5, .correctedDb = 20, .musicDb = 17.5};
    }

    void syntheticSingersAreRestored()
    {
        QFETCH(int, condition);
        QFETCH(Scores, least);
        Scores mean;
        for (const double speed : {0.55, 1.0, 1.8}) {
            const Stems stems = singer(speed);
            const Scores scores =
                scoreMixture(mixtureOf(stems, conditions[condition]), stems.track, {});
            for (const auto measure :
                 {&Scores::pitch, &Scores::voiceDb, &Scores::correctedDb, &Scores::musicDb}) {
                mean.*measure += scores.*measure / 3;
            }
        }
        qInfo("pitch %.1f %%, voice %.1f dB, corrected %.1f dB, music %.1f dB", mean.pitch,
              mean.voiceDb, mean.correctedDb, mean.musicDb);
        VERIFY_AT_LEAST(mean.pitch, least.pitch);
        VERIFY_AT_LEAST(mean.voiceDb, least.voiceDb);
        VERIFY_AT_LEAST(mean.correctedDb, least.correctedDb);
        VERIFY_AT_LEAST(mean.musicDb, least.musicDb);
    }
};

QTEST_APPLESS_MAIN(QualityTest)
#include "quality_test.moc"
