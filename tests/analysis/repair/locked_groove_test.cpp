#include "analysis/finish/splice.h"
#include "tests/support/check.h"
#include "tests/support/discs.h"
#include "tests/support/vowels.h"

using namespace recitar;
using namespace recitar::test;

namespace {

Audio stuck(const Audio& side, double atSeconds, double rpm, int repeats)
{
    const auto place = side.samples.begin() + side.sampleAt(atSeconds);
    Audio played{side.rate, {side.samples.begin(), place}};
    for (int turn = 0; turn < repeats; ++turn) {
        played.samples.insert(played.samples.end(), place - side.sampleAt(60 / rpm), place);
    }
    played.samples.insert(played.samples.end(), place, side.samples.end());
    return played;
}

Audio spliced(const Audio& audio, const Splice& splice)
{
    return readWhole(splice.of({audio.rate, audio.size(), readerOf(audio.samples)}));
}

} // namespace

class LockedGrooveTest : public QObject {
    Q_OBJECT

private slots:
    void withoutItsRepeatsTheSideIsWhole()
    {
        for (const auto& [rate, rpm, repeats] :
             {std::tuple{16000, 78.0, 4}, {44100, 160.0, 7}, {16000, 33.3, 2}}) {
            const Audio side = withHiss(music(rate), 0.002, 1);
            const Audio played = withHiss(stuck(side, 3.7, rpm, repeats), 0.001, 2);
            const auto found = recordingOf(played)->findings().lockedGrooves;
            QCOMPARE(found.size(), 1U);
            QCOMPARE(found[0].repeats, repeats);
            const Audio whole = spliced(played, Splice({{played.sampleAt(found[0].fromSeconds),
                                                         played.sampleAt(found[0].toSeconds)}}));
            VERIFY_NEAR(whole.seconds(), side.seconds(), 0.0003);
            VERIFY_AT_LEAST(snrDb(between(side, 0, 7), between(whole, 0, 7)), 12);
            VERIFY_MENTIONS(foundIn(played), "a locked groove at 0:0");
        }
    }

    void aHeldNoteAndMusicDoNotRepeat()
    {
        for (const Audio& side :
             {withHiss(vowel(16000, 6, steady(130))),
              withHiss(harmonicSound(
                  16000, 8, [](double t) { return 790 + 6 * sineAt(6, t + t * t / 400); },
                  [](double hz) { return 4e7 / std::pow(hz, 3); })),
              withHiss(music()), silence(16000, 3)}) {
            QVERIFY(recordingOf(side)->findings().lockedGrooves.empty());
        }
    }

    void aSpliceMapsBothWaysAndKeepsTheLevel()
    {
        const Splice splice({{5000, 5020}, {100, 300}, {250, 400}, {5030, 6000}, {7000, 8000}});
        QCOMPARE(splice.omitted().size(), 4U);
        QCOMPARE(splice.placeOf(350), 100);
        QCOMPARE(splice.placeOf(6000), 4710);
        for (const Index sample : {0, 99, 400, 5025, 6000}) {
            QCOMPARE(splice.originOf(splice.placeOf(sample)), sample);
        }
        const Audio level = spliced({8000, std::vector(8000, 0.5F)}, splice);
        QCOMPARE(level.size(), 5710);
        VERIFY_NEAR(std::ranges::min(level.samples), 0.5, 1e-6);
        VERIFY_NEAR(std::ranges::max(level.samples), 0.5, 1e-6);
    }
};

QTEST_APPLESS_MAIN(LockedGrooveTest)
#include "locked_groove_test.moc"
