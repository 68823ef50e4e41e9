#include "analysis/pipeline/all_settings.h"
#include "analysis/pipeline/batch/input.h"
#include "tests/support/check.h"
#include "tests/support/projects.h"

#include <set>

using namespace recitar;
using namespace recitar::test;

namespace {

std::shared_ptr<const Audio> note(double seconds = 1)
{
    return std::make_shared<const Audio>(vowel(8000, seconds, steady(200)));
}

} // namespace

class ChainTest : public QObject {
    Q_OBJECT

private slots:
    void settingsComeOnceEachInTheOrderOfTheStages()
    {
        const std::vector<Setting>& all = allSettings();
        QVERIFY(std::ranges::is_sorted(all, {}, &Setting::stage));
        std::set<std::string_view> names;
        for (const Setting& setting : all) {
            QVERIFY2(names.insert(setting.name).second, std::string(setting.name).c_str());
        }
        QVERIFY(std::ranges::equal(settingsOfStage(Stage::Preparation), recordingSettings(), {},
                                   &Setting::name, &Setting::name));
    }

    void theChainDropsOnlyWhatIsStale()
    {
        Chain settled = Chain::of(note(), {});
        QVERIFY(!settled.canRender());
        settled.settleTrack();
        QVERIFY(settled.canRender() && *settled.track == settled.analysis->track);
        for (const auto& [change, keepsRecording, keepsTrack] :
             {std::tuple{"engine=miller mix.voice=-3 envelope.window=0.1", true, true},
              {"melody.lowest=100", true, false},
              {"declick.threshold=20", false, false}}) {
            Chain chain = settled;
            chain.change(settingsOf(change));
            QVERIFY(chain.settings == settingsOf(change));
            QVERIFY(chain.recording == (keepsRecording ? settled.recording : nullptr));
            QVERIFY(chain.analysis == (keepsTrack ? settled.analysis : nullptr));
            QCOMPARE(chain.canRender(), keepsTrack);
            // The old frames stay on show until the tracker has run.
            QVERIFY(chain.track == settled.track);
        }
    }

    void aGivenTrackGainsCandidatesAndKeepsItsFrames()
    {
        const PitchTrack given = trackOf(*note(), steady(400));
        Chain chain = Chain::of(note(), {}, given);
        QVERIFY(chain.trackSettled && chain.candidates().empty());
        chain.adopt(chain.analysed());
        QCOMPARE(*chain.track, given);
        VERIFY_NEAR(chain.candidates()[80][0].pitchHz, 200, 1);
    }

    void timesMoveWithTheSpeed()
    {
        Chain chain = Chain::of(note(), settingsOf("noise.to=0.5"));
        chain.change(settingsOf("noise.to=0.5 source.speed=1.25"), note(0.8));
        QCOMPARE(chain.settings.number(noiseToSetting), 0.4);
        QVERIFY(chain.settings.is(noiseFromSetting, "auto"));
        QCOMPARE(std::ssize(*chain.track), frameCount(*chain.audio));
    }

    void aProjectIsTrackedAgainAroundAPersonsFrames_data()
    {
        QTest::addColumn<QString>("value");
        QTest::addColumn<double>("speed");
        QTest::addColumn<double>("trackedHz");
        QTest::newRow("declick.threshold") << "20" << 1.0 << 200.0;
        QTest::newRow("source.channel") << "right" << 1.0 << 260.0;
        QTest::newRow("source.speed") << "1.25" << 1.25 << 250.0;
    }

    void aProjectIsTrackedAgainAroundAPersonsFrames()
    {
        QFETCH(QString, value);
        QFETCH(double, speed);
        QFETCH(double, trackedHz);
        const Folder folder;
        writeStereoProject(folder);
        Input input(folder / "a.recitar",
                    {.settings = {{QTest::currentDataTag(), value.toStdString()}}});
        const PitchTrack track = *input.track();
        QCOMPARE(std::ssize(track), frameCount(input.audio()));
        const FrameRange manual{std::llround(50 / speed), std::llround(60 / speed)};
        for (Index frame = 10; frame < std::ssize(track) - 10; ++frame) {
            QCOMPARE(track[frame].manual, manual.contains(frame));
            VERIFY_NEAR(track[frame].pitchHz, manual.contains(frame) ? 300 * speed : trackedHz, 1);
        }
    }

    void aProjectKeepsItsTrackIfNothingBeforeItChanges()
    {
        const Folder folder;
        const Project project = writeStereoProject(folder);
        Input input(folder / "a.recitar", {.settings = {{"source.channel", "left"},
                                                        {"declick.threshold", "12"},
                                                        {"engine", "miller"},
                                                        {"mix.accompaniment", "0"}}});
        QCOMPARE(*input.track(), project.track);
    }

    void aPitchFileIsNotTrackedAgain()
    {
        const Folder folder;
        writeStereoProject(folder);
        Input input(folder / "a.recitar",
                    {.settings = {{"declick.threshold", "20"}},
                     .pitchFile = folder.write("a.csv", "0,123\n0.5,123\n1,123\n")});
        VERIFY_NEAR(input.track()->at(55).pitchHz, 123, 1e-3);
        VERIFY_NEAR(input.track()->at(100).pitchHz, 123, 1e-3);
    }
};

QTEST_APPLESS_MAIN(ChainTest)
#include "chain_test.moc"
