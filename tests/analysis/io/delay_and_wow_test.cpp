#include "analysis/io/audio/transfer/audio_store.h"
#include "analysis/pipeline/chain.h"
#include "analysis/pipeline/found.h"
#include "tests/support/check.h"
#include "tests/support/discs.h"
#include "tests/support/files.h"
#include "tests/support/vowels.h"
#include "tests/support/wav.h"

using namespace recitar;
using namespace recitar::test;

namespace {

constexpr double turn = 2 * std::numbers::pi;

/// How far the music has got at a time of a record whose speed is 1 + depth sin(2π hz t).
double wavering(double seconds, double hz, double depth)
{
    return seconds + depth * (1 - std::cos(turn * hz * seconds)) / (turn * hz);
}

double vibratoPhase(double seconds)
{
    return 440 * (seconds - 0.03 * std::cos(turn * 5.6 * seconds) / (turn * 5.6));
}

/// Chords that change each second, under a louder voice with vibrato. `clock` gives the music's
/// time.
Audio song(double seconds, const Curve& clock, double chordLevel = 0.03)
{
    Audio audio = whiteNoise(16000, seconds, 0.002);
    add(audio, 0, seconds, [&](double recorded) {
        const double t = clock(recorded);
        const double root = 150 * std::exp2(std::fmod(5 * std::floor(t), 12) / 12);
        return chordLevel * (sineAt(root, t) + sineAt(4.03 * root, t) + sineAt(7.1 * root, t)) +
               0.1 * (sineAt(1, vibratoPhase(t)) + sineAt(4, vibratoPhase(t)) / 2);
    });
    return audio;
}

} // namespace

class DelayAndWowTest : public QObject {
    Q_OBJECT

private slots:
    void aSourceOnTheDiskIsTheSameAsOneInMemory()
    {
        const Folder folder;
        const Audio left = withHiss(music(), 0.002, 1);
        Audio right = withHiss(music(), 0.004, 2);
        right.samples = Excerpt(right.samples, {-3, right.size() - 3}).samples;
        const auto path = folder.write("a.wav", stereoWavOf(left, right));
        for (const char* words :
             {"", "source.undo-riaa=on source.speed=1.1 source.curve=old-rca source.wow=auto"}) {
            const Source whole = readSource(path, settingsOf(words));
            QVERIFY(whole.info.channelDelaySeconds != 0);
            const StoredAudio stored = readStored(path, settingsOf(words), 1000, {}).audio;
            QVERIFY(readWhole(stored).samples == whole.audio.samples);
            const Recording recording(stored, {}, {}, {});
            QVERIFY(cleanedOf(recording).samples ==
                    cleanedOf(*recordingOf(whole.audio, settingsOf("repair.gaps=off"))).samples);
        }
    }

    void aDelayBetweenTheChannelsIsUndone_data()
    {
        QTest::addColumn<double>("samples");
        QTest::addColumn<double>("sign");
        QTest::addColumn<QString>("settings");
        QTest::newRow("right late") << 6.0 << 1.0 << "";
        QTest::newRow("left late by a fraction") << -1.5 << 1.0 << "source.channel=sum";
        QTest::newRow("a vertical cut") << 9.5 << -1.0 << "";
        QTest::newRow("far") << 40.0 << 1.0 << "";
    }

    void aDelayBetweenTheChannelsIsUndone()
    {
        QFETCH(double, samples);
        QFETCH(double, sign);
        QFETCH(QString, settings);
        const Audio fine = music(88200);
        Audio left = silence(44100, fine.seconds() - 0.1);
        Audio right = left;
        for (Index n = 100; n < left.size(); ++n) {
            left.samples[n] = fine.samples[2 * n];
            right.samples[n] =
                static_cast<float>(sign) * fine.samples[2 * n - std::llround(2 * samples)];
        }
        const Source read =
            readStereo(withHiss(left, 0.002, 1), withHiss(right, 0.002, 2), settings);
        VERIFY_NEAR(read.info.channelDelaySeconds * 44100, samples, 0.1);
        QCOMPARE(read.audio.size(), left.size());
        // The mean of two noises.
        VERIFY_NEAR(levelDb(difference(read.audio, left).samples), 20 * std::log10(0.002) - 3, 0.5);
        VERIFY_MENTIONS(faultsFound(*recordingOf(left), read.info, {}).back(),
                        samples > 0 ? "the right channel" : "the left channel");
        QCOMPARE(readStereo(left, right, "source.align=off").info.channelDelaySeconds, 0);
    }

    void channelsInStepOrUnlikeAreLeftAlone()
    {
        const Audio voice = resample(example().voice, 16000);
        const Audio piano = resample(example().piano, 16000);
        const Audio tone = sine(16000, 5, 300, 0.1);
        for (const auto& [left, right] :
             {std::pair{music(), music()}, {voice, piano}, {tone, tone}}) {
            QCOMPARE(readStereo(withHiss(left, 0.004, 1), withHiss(right, 0.004, 2))
                         .info.channelDelaySeconds,
                     0);
        }
    }

    void wowIsTakenOutAndVibratoStays()
    {
        for (const double hz : {1.3, 2.667}) {
            const Audio record = song(16, [&](double t) { return wavering(t, hz, 0.01); });
            const Folder folder;
            const auto path = folder.write("a.wav", wavOf(record.samples, 1, 16000));
            QVERIFY(readAudio(path, {}).audio.samples == record.samples);
            const Source read = readAudio(path, settingsOf("source.wow=auto"));
            VERIFY_NEAR(read.info.wow.hz, hz, 0.005);
            for (int step = 0; step < 160; ++step) {
                VERIFY_NEAR(read.info.wow.speedAt(step / 10.0), 1 + 0.01 * sineAt(hz, step / 10.0),
                            0.0015);
            }
            // The steady song, as far ahead as the wavering one is on average.
            const Audio steady = song(16, [&](double t) { return t + 0.01 / (turn * hz); });
            VERIFY_AT_LEAST(snrDb(steady.samples, read.audio.samples), 10);
            // A sideband of the vibrato.
            VERIFY_NEAR(amplitudeAt(read.audio, 445.6, 2, 14), amplitudeAt(steady, 445.6, 2, 14),
                        0.002);
            QVERIFY(!measureWow(read.audio));
        }
    }

    void aSteadyRecordHasNoWow()
    {
        const auto steadily = [](double t) { return t; };
        for (const Audio& record : {song(16, steadily), song(16, steadily, 0), example().record,
                                    whiteNoise(8000, 5, 0.1), silence(8000, 0.01)}) {
            QVERIFY(!measureWow(record));
        }
    }

    void correctionsMoveWithTheTimeAxis()
    {
        const auto clock = [](double t) { return wavering(t, 1.3, 0.01); };
        const auto record = std::make_shared<const Audio>(song(10, clock));
        const Wow wow = measureWow(*record);
        PitchTrack drawn =
            trackOf(*record, [](double t) { return 300 * (1 + 0.01 * sineAt(1.3, t)); });
        std::ranges::for_each(drawn, [](PitchFrame& frame) { frame.manual = true; });
        Chain chain = Chain::of(record, {}, drawn);
        chain.repairs = {{HandRepair::Kind::Mend, 5, 5.002}};
        chain.change(settingsOf("source.wow=auto"),
                     std::make_shared<const Audio>(withoutWow(*record, wow)), wow);
        for (const PitchFrame& frame : *chain.track) {
            QVERIFY(frame.manual);
            VERIFY_NEAR(frame.pitchHz, 300, 0.6);
        }
        VERIFY_NEAR(chain.repairs[0].fromSeconds, clock(5) - 0.01 / (turn * 1.3), 1e-4);
        chain.change({}, record, wow);
        VERIFY_NEAR(chain.repairs[0].fromSeconds, 5, 1e-6);
        VERIFY_NEAR((*chain.track)[500].pitchHz, drawn[500].pitchHz, 0.02);
    }
};

QTEST_APPLESS_MAIN(DelayAndWowTest)
#include "delay_and_wow_test.moc"
