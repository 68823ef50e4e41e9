#include "analysis/pipeline/batch/opening.h"
#include "analysis/pipeline/faults.h"
#include "tests/support/check.h"
#include "tests/support/discs.h"
#include "tests/support/vowels.h"

using namespace recitar;
using namespace recitar::test;

namespace {

Audio times(Audio audio, float gain)
{
    std::ranges::for_each(audio.samples, [&](float& sample) { sample *= gain; });
    return audio;
}

} // namespace

class WallsTest : public QObject {
    Q_OBJECT

private slots:
    void aWornWallCountsForLess()
    {
        const Audio worn = withHiss(music(), 0.01, 1);
        const Audio good = withHiss(music(), 0.002, 2);
        const double alone = snrDb(music().samples, good.samples);
        const Source lateral = readStereo(worn, good);
        VERIFY_AT_LEAST(snrDb(music().samples, lateral.audio.samples), alone - 0.7);
        VERIFY_NEAR(lateral.info.leftWallExcessDb.value_or(0), 14, 3);
        VERIFY_MENTIONS(faultsFound(*recordingOf(good), lateral.info, {}).back(),
                        "more noise on the left wall");
        VERIFY_AT_LEAST(snrDb(music().samples, readStereo(good, times(worn, -1)).audio.samples),
                        alone - 0.7);
        QVERIFY(!readStereo(worn, good, "source.walls=off").info.leftWallExcessDb);
    }

    void wallsThatAreAlikeAreAveragedWhateverTheirGains()
    {
        const Audio left = withHiss(music(), 0.004, 1);
        const Audio right = withHiss(music(), 0.004, 2);
        const double alone = snrDb(music().samples, left.samples);
        VERIFY_AT_LEAST(snrDb(music().samples, readStereo(left, right).audio.samples), alone + 2.6);
        VERIFY_AT_LEAST(
            snrDb(music().samples, readStereo(times(left, 1.3F), times(right, 0.7F)).audio.samples),
            alone + 2.4);
    }

    void aClickOrAScuffOnOneWallIsMendedFromTheOther()
    {
        Audio left = withHiss(music(44100), 0.002, 1);
        Audio right = withHiss(music(44100), 0.002, 2);
        addNoise(left, 2, 0.003, [](double) { return 0.5; });
        addNoise(right, 4, 0.3, [](double) { return 0.05; });
        const Audio error = difference(readStereo(left, right).audio, music(44100));
        VERIFY_AT_MOST(levelDb(between(error, 1.99, 2.01)), -46);
        VERIFY_AT_MOST(levelDb(between(error, 4, 4.3)), -51);
    }

    void trueStereoIsMixedAsItIs()
    {
        const Audio left = withHiss(resample(example().voice, 16000), 0.004, 1);
        const Audio right = withHiss(music(), 0.002, 2);
        QVERIFY(readStereo(left, right).audio.samples ==
                readStereo(left, right, "source.channel=sum").audio.samples);
    }

    void aSpanIsTakenFromOneWallByHand()
    {
        const Audio left = withHiss(music(), 0.001, 1);
        Audio right = withHiss(music(), 0.001, 2);
        add(right, 3, 0.5, [](double t) { return 0.02 * sineAt(1, t) * sineAt(3333, t); });
        const Folder folder;
        const auto whistleWith = [&](const std::string& wav, HandRepair::Kind kind) {
            const Graph graph =
                openSide(folder.write("a.wav", wav), {.settings = {{"source.channel", "sum"}}}, {})
                    .graph;
            Side side = graph.side();
            side.repairs = {{kind, 3, 3.5}};
            return amplitudeAt(cleanedOf(*graph.with(side).value(output::recording)), 3333, 3, 3.5);
        };
        VERIFY_AT_MOST(whistleWith(stereoWavOf(left, right), HandRepair::Kind::LeftWall), 0.0005);
        VERIFY_NEAR(whistleWith(stereoWavOf(left, right), HandRepair::Kind::RightWall), 0.017,
                    0.002);
        VERIFY_MENTIONS(errorOf([&] {
                            whistleWith(wavOf(left.samples, 1, left.rate),
                                        HandRepair::Kind::LeftWall);
                        }),
                        "only one channel");
    }
};

QTEST_APPLESS_MAIN(WallsTest)
#include "walls_test.moc"
