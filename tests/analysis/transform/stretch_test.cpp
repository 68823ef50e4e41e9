#include "analysis/pipeline/export/exporter.h"
#include "tests/support/check.h"
#include "tests/support/discs.h"
#include "tests/support/files.h"
#include "tests/support/graphs.h"

#include <QTest>

using namespace recitar;
using namespace recitar::test;

namespace {

constexpr int rate = 16000;

double twoNotes(double seconds)
{
    return seconds < 0.3 || seconds > 3.7 ? 0 : seconds < 2 ? 150 : 220;
}

Graph stretchedBy(const QString& settings)
{
    static const Audio song = vowel(rate, 4, twoNotes);
    return graphOf(song, twoNotes, settings);
}

} // namespace

class StretchTest : public QObject {
    Q_OBJECT

private slots:
    void pitchAndEnvelopeStayAtTheNewTimes()
    {
        for (const double ratio : {0.25, 0.6, 1.5, 4.0}) {
            const Audio made = readWhole(
                stretchedBy(QString("stretch.ratio=%1").arg(ratio)).sound(output::stretched));
            VERIFY_NEAR(made.seconds(), 4 * ratio, 1e-4);
            for (const double seconds : {1.1, 2.9}) {
                VERIFY_NEAR(centsOff(made, ratio * seconds, twoNotes(seconds)), 0, 3);
                VERIFY_AT_MOST(
                    harmonicErrorDb(made, ratio * seconds, twoNotes(seconds), vowelAmplitude, 4000),
                    1);
            }
            VERIFY_AT_MOST(levelDb(between(made, 0, 0.15 * ratio)), -80);
        }
    }

    void whatLiesOutsideTheSpanOnlyMoves()
    {
        const Graph graph = stretchedBy("stretch.ratio=2 transform.from=1 transform.to=1.5");
        const Audio made = readWhole(graph.sound(output::stretched));
        QVERIFY(std::ranges::equal(between(made, 0, 1), between(graph.audio(), 0, 1)));
        QVERIFY(std::ranges::equal(between(made, 2, 4.5), between(graph.audio(), 1.5, 4)));
        QCOMPARE(stretchedBy("stretch.ratio=2 transform.bypass=on").sound(output::stretched).length,
                 graph.audio().size());
    }

    void aSampleIsTheSameInAnySpan()
    {
        for (const char* settings : {"stretch.ratio=3", "stretch.ratio=0.3 shift.semitones=2"}) {
            const Audio made = readWhole(stretchedBy(settings).sound(output::stretched));
            const SampleRange span{made.size() * 3 / 4, made.size() * 3 / 4 + 900};
            QVERIFY(stretchedBy(settings).read(output::stretched, span, {}).samples ==
                    Excerpt(made.samples, span).samples);
        }
    }

    void theCutAndTheCuePointsGoAlong()
    {
        const Folder folder;
        const Graph graph = stretchedBy("stretch.ratio=2 transform.from=2 cut.from=1 cut.to=3");
        exportSounds({{folder / "out.wav", graph.sound(output::stretched)}},
                     {.cues = {{{1.5, 1.5, "before"}}, {{2.5, 2.5, "within"}}}}, graph.settings());
        const auto written = readAudio(folder / "out.wav", {});
        VERIFY_NEAR(written.audio.seconds(), 3, 1e-4);
        VERIFY_NEAR(written.info.cues.at(0).fromSeconds, 0.5, 1e-4);
        VERIFY_NEAR(written.info.cues.at(1).fromSeconds, 2, 1e-4);
    }
};

QTEST_GUILESS_MAIN(StretchTest)
#include "stretch_test.moc"
