#include "analysis/pipeline/batch/opening.h"
#include "tests/support/check.h"
#include "tests/support/sounds.h"

#include <QTest>

using namespace recitar;
using namespace recitar::test;

/// Projects that the releases saved sound as they did there. fixtures/renders/make_renders.cpp made
/// the files. If this fails, give the step that changed a new version; never make them again.
class PinnedSoundTest : public QObject {
    Q_OBJECT

    /// The error may lie this far below the sound, because other systems round differently.
    static constexpr double toleranceDb = 80;

    static std::filesystem::path fixture(const char* extension)
    {
        return std::string(QT_TESTCASE_SOURCEDIR "/fixtures/renders/") + QTest::currentDataTag() +
               extension;
    }

    static void addProjects()
    {
        QTest::addColumn<bool>("transformed");
        for (const char* release : {"ed61a75", "44aad02"}) {
            for (const QByteArray kind : {"plain", "everything", "miller", "shifted", "crossed"}) {
                QTest::addRow("%s-%s", release, kind.data())
                    << (kind == "shifted" || kind == "crossed");
            }
        }
    }

private slots:
    void aSavedProjectSoundsAsItDid_data() { addProjects(); }

    void aSavedProjectSoundsAsItDid()
    {
        QFETCH(bool, transformed);
        const OpenedSide opened = openSide(fixture(".recitar"), {});
        QVERIFY(opened.warnings.empty() && !opened.graph.side().pending());
        const Audio made =
            readWhole(opened.graph.sound(transformed ? output::transformed : output::restored));
        const Audio pinned = readSource(fixture(".flac"), {}).audio;
        QCOMPARE(made.size(), pinned.size());
        VERIFY_AT_LEAST(snrDb(pinned.samples, made.samples), toleranceDb);
    }

    void itsTrackerFindsWhatItFound_data() { addProjects(); }

    void itsTrackerFindsWhatItFound()
    {
        const Graph graph = openSide(fixture(".recitar"), {}).graph;
        // The repairs by hand were made after the track.
        Side side = graph.side();
        side.repairs.clear();
        const PitchTrack found = graph.with(side).value(output::proposal)->front().track;
        QCOMPARE(found.size(), side.track().size());
        for (std::size_t i = 0; i < found.size(); ++i) {
            QCOMPARE(found[i].voicing, side.track()[i].voicing);
            VERIFY_NEAR(found[i].pitchHz, side.track()[i].pitchHz, 0.01);
        }
    }
};

QTEST_APPLESS_MAIN(PinnedSoundTest)
#include "pinned_sound_test.moc"
