#include "analysis/io/text/speed_text.h"
#include "analysis/pipeline/all_settings.h"
#include "analysis/pipeline/batch/input.h"
#include "analysis/pipeline/export.h"
#include "analysis/pipeline/project/project_file.h"
#include "analysis/pipeline/renderer.h"
#include "analysis/pitch/trackers.h"
#include "analysis/track/speed.h"
#include "tests/support/check.h"
#include "tests/support/files.h"
#include "tests/support/sounds.h"

#include <clocale>
#include <numbers>

using namespace recitar;
using namespace recitar::test;
namespace fs = std::filesystem;

namespace {

std::string fixture()
{
    return bytesOf(QT_TESTCASE_SOURCEDIR "/fixtures/version-1.recitar");
}

/// A second of a 200 Hz voice, whose track a person has set to 300 Hz in frames 50 to 59.
Project projectFor(const fs::path& audioPath)
{
    const Audio audio =
        harmonicSound(8000, 1, [](double) { return 200; }, [](double hz) { return 20 / hz; });
    fs::create_directories(audioPath.parent_path());
    writeAudio(audioPath, audio, {}, {});
    Project project{audioPath, hashOfFile(audioPath), {}, trackOf(audio, [](double time) {
                        return 400 + time / 3;
                    })};
    std::fill_n(project.track.begin() + 50, 10, PitchFrame{300, Voicing::Voiced, 1.0F / 3, true});
    project.settings.set(accompanimentSetting, -4.5);
    return project;
}

} // namespace

class ProjectFileTest : public QObject {
    Q_OBJECT

private slots:
    void versionOneStaysReadable()
    {
        const Folder folder;
        Project project = readProject(folder.write("a.recitar", fixture()));
        QCOMPARE(project.audioPath, folder / "sides/Dvořák 100%.wav");
        QCOMPARE(project.settings.text(channelSetting), "difference");
        QCOMPARE(project.settings.number(speedSetting), 1.025);
        QCOMPARE(project.settings.number(accompanimentSetting), -6);
        QCOMPARE(project.settings.text(depthSetting), "16");
        QCOMPARE(project.track, (PitchTrack{{},
                                            {0, Voicing::Unvoiced, 0.5},
                                            {251.5, Voicing::Voiced, 0.75},
                                            {252.25, Voicing::Voiced, 1, true},
                                            {0, Voicing::Silent, 0.25}}));
        QVERIFY(project.warnings.empty());
        for (const char* newer :
             {"source.align", "repair.rumble", "repair.hum", "repair.cracks", "noise.sides",
              "melody.model", "harmonic.model", "surface.model"}) {
            QCOMPARE(project.settings.text(settingNamed(newer)), "off");
        }
        QCOMPARE(project.settings.text(reductionSetting), "full");
        // The fixture's hash is xxHash's published one of "abc".
        project.audioPath = folder.write("abc", "abc");
        QCOMPARE(checkAudio(project), AudioState::Same);
    }

    void versionTwoStaysReadable()
    {
        const Folder folder;
        std::string text = bytesOf(QT_TESTCASE_SOURCEDIR "/fixtures/version-2.recitar");
        text.insert(1, R"("later": [{"a": [1, {"b": 2}], "c": {"d": 3}}, 4],)");
        writeProject(folder / "b.recitar", readProject(folder.write("a.recitar", text)));
        for (const char* name : {"a.recitar", "b.recitar"}) {
            const Project project = readProject(folder / name);
            QCOMPARE(project.track.size(), 5U);
            QVERIFY(project.warnings.empty() &&
                    project.settings.isOn(settingNamed("melody.model")));
            QVERIFY(project.markers ==
                    (std::vector<Marker>{{0.01, 0.01, "crack"},
                                         {0.0125, 0.025, "\"Ridi\", è più forte"}}));
            using Kind = HandRepair::Kind;
            // Of what came later, only the search for several voices and its top notes are offered.
            QVERIFY(std::ranges::all_of(project.newerSettings, [](const Setting& setting) {
                return QStringList{"melody.voices", "melody.highest", "models.version",
                                   "horn.version",  "repair.version", "repair.gaps",
                                   "source.walls"}
                    .contains(std::string(setting.name).c_str());
            }));
            QVERIFY(project.repairs == (HandRepairs{{Kind::Mend, 0.01, 0.0125},
                                                    {Kind::TurnDown, 0.005, 0.02, 100, 900, -12},
                                                    {Kind::Fill, 0.005, 0.02, 0, 300},
                                                    {Kind::TakeBack, 0, 0.03},
                                                    {Kind::Accept, 0.02, 0.021}}));
            QCOMPARE(project.settings.text(settingNamed("cut.from")), "0.0025");
            QCOMPARE(project.settings.text(settingNamed("cut.to")), "auto");
            QVERIFY(project.tags == (std::map<std::string, std::string>{
                                        {"title", "Vesti la \"giubba\""}, {"comment", ""}}));
            QVERIFY(project.view == (ProjectView{0.005, 0.02, 80, 4000, 0.01, 0.01, 0.015}));
            QVERIFY(project.comparison->usingB &&
                    project.comparison->other.is(engineSetting, "miller"));
        }
    }

    void aFaultyRepairIsNamed()
    {
        const Folder folder;
        const QString text =
            QString::fromStdString(bytesOf(QT_TESTCASE_SOURCEDIR "/fixtures/version-2.recitar"));
        for (const auto& [right, wrong, cause] :
             {std::tuple{"mend", "polish", "repair 1: its kind must be mend,"},
              {"0.0125}", "9}", "repair 1: it is far longer"},
              {": -12", ": 400", "repair 2: its gain"},
              {"0, \"high_hz", "0, \"high", "high_hz\" must be a number"}}) {
            const auto path =
                folder.write("a.recitar", QString(text).replace(right, wrong).toStdString());
            VERIFY_MENTIONS(errorOf([&] { readProject(path); }), cause);
        }
    }

    void aProjectMovesWithItsAudio()
    {
        // Where this locale exists, numbers must not take its decimal comma.
        std::setlocale(LC_ALL, "de_DE.UTF-8");
        for (const std::string name : {hasPosixNames ? "-a \"b\" é\\.wav" : "-é 歌.wav",
                                       hasPosixNames ? "latin-\xE9.wav" : "a.wav", "a%20b%.wav"}) {
            const Folder folder;
            const Project saved = projectFor(folder / "old/sides" / name);
            fs::create_directory(folder / "old/work");
            writeProject(folder / "old/work/a.recitar", saved);
            fs::rename(folder / "old", folder / "new");
            const Project read = readProject(folder / "new/work/a.recitar");
            QCOMPARE(read.audioPath, folder / "new/sides" / name);
            QCOMPARE(checkAudio(read), AudioState::Same);
            QCOMPARE(read.track, saved.track);
            QCOMPARE(read.settings, saved.settings);
        }
        std::setlocale(LC_ALL, "C");
    }

    void missingOrChangedAudioIsReportedAndCanBeLocated()
    {
        const Folder folder;
        const fs::path path = folder / "a.recitar";
        const Project project = projectFor(folder / "sides/a.wav");
        writeProject(path, project);
        fs::rename(project.audioPath, folder / "b.wav");
        QCOMPARE(checkAudio(project), AudioState::Missing);
        VERIFY_MENTIONS(errorOf([&] { Input(path, {}); }), "a.wav, is missing");
        QCOMPARE(*Input(path, {.audioFile = folder / "b.wav"}).track(), project.track);

        fs::rename(folder / "b.wav", folder / "a.wav");
        QCOMPARE(readProject(path).audioPath, folder / "a.wav");

        writeAudio(project.audioPath, sine(8000, 2, 100, 0.5), {}, {});
        QCOMPARE(checkAudio(project), AudioState::Changed);
        VERIFY_MENTIONS(errorOf([&] { Input(path, {}); }), "has changed");
        Input accepted(path, {.audioFile = project.audioPath});
        VERIFY_MENTIONS(accepted.info().warnings.at(0), "has changed");
        QCOMPARE(std::ssize(*accepted.track()), frameCount(accepted.audio()));
        VERIFY_MENTIONS(errorOf([&] { writeProject(project.audioPath, project); }),
                        "never overwritten");
    }

    void faultsAreNamed_data()
    {
        QTest::addColumn<QByteArray>("from");
        QTest::addColumn<QByteArray>("to");
        QTest::addColumn<QByteArray>("message");
        const auto row = [](const QByteArray& from, const QByteArray& to, const char* message) {
            QTest::newRow(message) << from << to << QByteArray(message);
        };
        row("\"version\": 1", "\"version\": 4", "has format version 4");
        const auto part = [&](const QByteArray& json, const char* message) {
            row("\"audio\":", json + ", \"audio\":", message);
        };
        part(R"("markers": [{"note": "a"}])", R"("markers/0/from_s" must be a number)");
        part(R"("markers": [{"from_s": 2, "to_s": 1}])", "ends before it begins");
        part(R"("markers": [1, 2])", "must be a list of objects");
        part(R"("comparison": {"in_use": "C"})", R"(must be "A" or "B")");
        part(R"("voices": [])", "has 0 voices");
        part(R"("later": [)" + QByteArray("[],").repeated(400'001) + "0]", "more or longer keys");
        row("\"recitar\"", "\"other\"", "is not a Recitar project");
        row("1.025", "1,025", "line 10: not valid JSON");
        row("1.025", "9", "source.speed cannot be \"9\"");
        row("251.5", "2", "frame 2, at 0.013 s: a pitch of 2 Hz is too low");
        row("251.5", "null", "\"track/f0_hz\" must be a list of numbers");
        row("suvvs", "suvv", "has 5 frames, but \"track/class\" has 4");
        row("suvvs", "suxvs", "the class must be");
        row("0.75", "75", "the confidence must be");
        row("\"off\"", QByteArray(100'000, '['), "nested more than 16 deep");
        row("\"off\"", "\"off\", \"mix.surface\": 0", "is given twice");
        row("]\n  }\n}\n", "", "the file ends too early");
    }

    void faultsAreNamed()
    {
        QFETCH(QByteArray, from);
        QFETCH(QByteArray, to);
        QFETCH(QByteArray, message);
        const Folder folder;
        const auto path = folder.write(
            "a.recitar", QByteArray::fromStdString(fixture()).replace(from, to).toStdString());
        const std::string error = errorOf([&] { readProject(path); });
        VERIFY_MENTIONS(error, path.string() + ": ");
        VERIFY_MENTIONS(error, message.toStdString());
    }

    void anEditedProjectStillOpens()
    {
        const Folder folder;
        const QByteArray text = QByteArray::fromStdString(fixture())
                                    .toUpper()
                                    .replace("\n", "\r\n")
                                    .replace("1.025", "\"1,025\", \"later\": 1");
        const Project project =
            readProject(folder.write("a.recitar", "\xEF\xBB\xBFSide A\r\n" + text.toStdString()));
        QCOMPARE(project.track, readProject(folder.write("b.recitar", fixture())).track);
        QCOMPARE(project.settings.number(speedSetting), 1.025);
        VERIFY_MENTIONS(project.warnings.at(0), "\"later\" is unknown");
    }

    void anotherTrackerKeepsAPersonsFrames()
    {
        const Folder folder;
        Project project = projectFor(folder / "a.wav");
        project.settings.set(trackerSetting, "melody");
        writeProject(folder / "a.recitar", project);
        const PitchTrack track =
            *Input(folder / "a.recitar", {.settings = {{"tracker", "cepstral"}}}).track();
        QCOMPARE(track[55], project.track[55]);
        VERIFY_NEAR(track[100].pitchHz, 200, 2);
    }

    void correctionsMoveWithTheSpeed()
    {
        const Folder folder;
        Project project = projectFor(folder / "a.wav");
        project.settings.set(noiseToSetting, 0.5);
        writeProject(folder / "a.recitar", project);
        Input input(folder / "a.recitar", {.settings = {{"source.speed", "1.25"}}});
        QCOMPARE(input.audio().size(), 6400);
        QCOMPARE(input.settings().number(noiseToSetting), 0.4);
        const PitchTrack track = *input.track();
        QCOMPARE(std::ranges::count_if(track, &PitchFrame::manual), 8);
        QCOMPARE(track[40], (PitchFrame{375, Voicing::Voiced, 1.0F / 3, true}));
        QCOMPARE(track[100], analysePitch(*input.recording(), input.settings()).track[100]);
        VERIFY_NEAR(trackAtSpeed(project.track, 1.25, input.audio())[100].pitchHz,
                    1.25 * (400 + 1.25 * frameTime(100) / 3), 1e-3);
    }

    void speedHasThreeSpellings()
    {
        QCOMPARE(parseSpeed("1,02"), 1.02);
        QCOMPARE(parseSpeed("-1200cents"), 0.5);
        QCOMPARE(parseSpeed("80 RPM"), 80.0 / 78);
        QCOMPARE(parseSpeed("78/45rpm"), 78.0 / 45);
        VERIFY_MENTIONS(errorOf([] { parseSpeed("fast"); }), "\"fast\"");
    }

    void tuningIsFoundThroughVibrato()
    {
        const Audio audio{4000, std::vector<float>(40'000)};
        for (const double cents : {-45.0, -10.0, 0.0, 30.0}) {
            const PitchTrack track = trackOf(audio, [&](double time) {
                const double vibrato = 90 * std::sin(2 * std::numbers::pi * 5.5 * time);
                return 220 *
                       speedFromCents(100 * (static_cast<int>(time) * 5 % 12) + cents + vibrato);
            });
            const Tuning tuning = tuningOf(track).value();
            VERIFY_NEAR(tuning.cents, cents, 1);
            VERIFY_AT_LEAST(tuning.agreement, 0.9);
            VERIFY_NEAR(tuningOf(trackAtSpeed(track, tuning.correction(), audio)).value().cents, 0,
                        1);
            VERIFY_NEAR(tuningOf(track, 435).value().cents, cents + centsBetween(435, 440), 1);
        }
        QVERIFY(!tuningOf(trackOf(audio, [](double time) { return 100 * std::exp2(time / 3); })));
    }
};

QTEST_APPLESS_MAIN(ProjectFileTest)
#include "project_file_test.moc"
