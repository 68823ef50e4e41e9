#include "analysis/io/tracks/track_file.h"
#include "analysis/pipeline/export.h"
#include "tests/support/check.h"
#include "tests/support/cli.h"
#include "tests/support/duet.h"

using namespace recitar;
using namespace recitar::test;
namespace fs = std::filesystem;

/// Sides with several singers, or with none.
class SingersTest : public QObject {
    Q_OBJECT

    std::unique_ptr<Folder> folder;
    const Audio duet = twoSingers();

    Outcome run(const QString& words) const { return runCli(*folder, words.split(' ')); }
    Audio read(const char* name) const { return readAudio(*folder / name, {}).audio; }

private slots:
    void init()
    {
        folder = std::make_unique<Folder>();
        writeAudio(*folder / "duet.wav", duet, {}, {});
        writeTrack(*folder / "upper.csv", trackOf(duet, upperPitch), 8);
        writeTrack(*folder / "lower.csv", trackOf(duet, lowerPitch), 8);
    }

    void eachSingerHasAStemAndATrack()
    {
        QCOMPARE(run("restore duet.wav -o a.wav --stems").code, 0);
        VERIFY_AT_LEAST(snrDb(upperSinger().samples, read("a.voice-1.wav").samples), 9);
        VERIFY_AT_LEAST(snrDb(read("a.voice.wav").samples,
                              mixed(read("a.voice-1.wav"), read("a.voice-2.wav")).samples),
                        60);
        QCOMPARE(run("pitch duet.wav -o 2.csv --voice 2").code, 0);
        VERIFY_AT_LEAST(shareRight(readTrack(*folder / "2.csv", duet), lowerPitch), 0.9);
        VERIFY_MENTIONS(run("pitch duet.wav -o 3.csv --voice 3").errors, "has 2 voices");
    }

    void givenTracksAreAllTheVoices()
    {
        QCOMPARE(run("restore duet.wav -o a.wav --stems --pitch lower.csv").errors, "");
        QVERIFY(!fs::exists(*folder / "a.voice-1.wav"));
        QCOMPARE(
            run("restore duet.wav -o b.wav --stems --pitch lower.csv --also-pitch upper.csv").code,
            0);
        VERIFY_AT_LEAST(snrDb(lowerSinger().samples, read("b.voice-1.wav").samples), 12);
        QCOMPARE(run("restore duet.wav -o c.wav --also-pitch upper.csv").code, 2);
    }

    void aTrackThatEndsTooSoonIsReported()
    {
        PitchTrack track = trackOf(duet, lowerPitch);
        track.resize(frameAt(3));
        writeTrack(*folder / "short.csv", track, 3);
        const Outcome outcome = run("restore duet.wav -o a.wav --pitch short.csv");
        QCOMPARE(outcome.code, 0);
        VERIFY_MENTIONS(outcome.errors, "of singing seem to follow");
        // Tony's files end with the last note.
        writeTrack(*folder / "tony.csv", trackOf(duet, lowerPitch), 8, TrackFormat::TonyCsv);
        QVERIFY(run("restore duet.wav -o b.wav --pitch tony.csv").errors.find("follow") ==
                std::string::npos);
    }

    void aSideWithoutASingerIsWrittenWithAWarning()
    {
        writeAudio(*folder / "hiss.wav", whiteNoise(16000, 3, 0.01), {}, {});
        const Outcome alone = run("restore hiss.wav -o a.wav");
        QVERIFY(alone.code == 0 && fs::exists(*folder / "a.wav"));
        VERIFY_MENTIONS(alone.errors, "no singer was found");
        const Outcome batch = run("restore hiss.wav duet.wav -o out");
        VERIFY_MENTIONS(batch.output + batch.errors, "no singer was found in 1");
    }
};

QTEST_GUILESS_MAIN(SingersTest)
#include "singers_test.moc"
