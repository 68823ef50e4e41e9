#include "analysis/base/error.h"
#include "analysis/base/versions.h"
#include "analysis/pipeline/all_settings.h"
#include "analysis/pipeline/presets.h"
#include "analysis/pipeline/project/saved_side.h"
#include "analysis/repair/recording.h"
#include "tests/support/check.h"
#include "tests/support/projects.h"

using namespace recitar;
using namespace recitar::test;

namespace {

const QString times = "noise.from=1 noise.to=2 cut.from=3 cut.to=4 transform.from=5 transform.to=6";

Side sideOfTimes(const Audio& audio)
{
    Side side{.settings = settingsOf(times + " cut.fade-in=1"),
              .repairs = {{HandRepair::Kind::Fill, 7, 7.5, 100, 200}},
              .markers = {{8, 9, "coda"}}};
    side.setTrack(trackOf(audio, [](double t) { return t > 2 && t < 3 ? 200 : 0; }));
    return side;
}

/// The times from 1 to 9 s that sideOfTimes() has, wherever they are now.
std::vector<double> timesOf(const Side& side)
{
    std::vector<double> found;
    for (const QString& word : times.split(' ')) {
        found.push_back(side.settings.number(settingNamed(word.section('=', 0, 0).toStdString())));
    }
    found.insert(found.end(), {side.repairs[0].fromSeconds, side.markers[0].fromSeconds,
                               side.markers[0].toSeconds});
    return found;
}

} // namespace

class SideTest : public QObject {
    Q_OBJECT

    const Audio audio = whiteNoise(8000, 10, 0.01);

private slots:
    void everyTimeMovesWithTheSpeed()
    {
        const Side side = sideOfTimes(audio);
        Settings faster = side.settings;
        faster.set(speedSetting, 1.25);
        const Side moved = side.with(faster, whiteNoise(8000, 8, 0.01), {});
        for (double was = 1; const double now : timesOf(moved)) {
            VERIFY_NEAR(now, was++ / 1.25, 1e-9);
        }
        QCOMPARE(moved.settings.number(settingNamed("cut.fade-in")), 1);
        QCOMPARE(moved.repairs[0].highHz, 250);
        QCOMPARE(moved.track()[frameAt(2)].pitchHz, 250);
        QCOMPARE(std::ranges::count_if(allSettings(), &Setting::isTime), 6);
    }

    void everyTimeMovesWithTheWowAndBack()
    {
        const Wow wow{.hz = 1.3, .depths = {{0.03, 0.03}}};
        const Side side = sideOfTimes(audio);
        Settings steadied = side.settings;
        steadied.set(wowSetting, "auto");
        const Side moved = side.with(steadied, audio, wow);
        for (double was = 1; const double now : timesOf(moved)) {
            QVERIFY(now != was);
            VERIFY_NEAR(now, was + wow.leadAt(was), 1e-9);
            ++was;
        }
        Settings back = moved.settings;
        back.set(wowSetting, "off");
        for (double was = 1; const double now : timesOf(moved.with(back, audio, wow))) {
            VERIFY_NEAR(now, was++, 2e-5);
        }
        // The ends of the side stay its ends.
        QVERIFY(Side().with(settingsOf("source.wow=auto"), audio, wow).settings ==
                settingsOf("source.wow=auto"));
    }

    void anyRisingMapWillDo()
    {
        const Side moved = sideOfTimes(audio).retimed(
            {[](double t) { return t * t / 10; }, [](double t) { return std::sqrt(10 * t); },
             [](double before, double) { return 5 / before; }},
            audio);
        QCOMPARE(moved.markers[0].toSeconds, 8.1);
        VERIFY_NEAR(pitchAt(moved.track(), 0.625), 400, 1);
    }

    void aNoiseSelectionThatShrinksStaysLongEnough()
    {
        const auto faster = std::make_shared<const Audio>(whiteNoise(8000, 1, 0.01));
        for (const QString span :
             {"noise.from=0.5 noise.to=0.67", "noise.to=0.17", "noise.from=1.03"}) {
            const Side side{.settings = settingsOf(span)};
            const Settings moved =
                side.with(settingsOf(span + " source.speed=1.2"), *faster, {}).settings;
            VERIFY_NEAR(moved.number(noiseToSetting) - moved.number(noiseFromSetting), 0.15, 1e-9);
            QCOMPARE(errorOf([&] { Recording(faster, moved); }), "no error");
        }
    }

    void aTrackThatWaitsIsSavedAsSuch()
    {
        SavedSide saved{sideOfTimes(audio)};
        saved.side.audioPath = "/sides/a.wav";
        for (const bool pending : {true, false}) {
            saved.side.voices.front().pending = pending;
            const Side read = parseSide(sideAsJson(saved, "/sides"), "/sides").side;
            QCOMPARE(read.pending(), pending);
            QVERIFY(read.track() == saved.side.track() && read.settings == saved.side.settings);
        }
    }

    void versionThreeStaysReadable()
    {
        const Folder folder;
        const std::string text = bytesOf(QT_TESTCASE_SOURCEDIR "/fixtures/version-3.recitar");
        const SavedSide saved = readSide(folder.write("a.recitar", text));
        const SavedSide earlier = readSide(folder.write(
            "b.recitar", bytesOf(QT_TESTCASE_SOURCEDIR "/fixtures/version-2.recitar")));
        QVERIFY(saved.warnings.empty() && saved.side.pending() && !earlier.side.pending());
        // Apart from that and the work on its voice, it is what format 2's becomes.
        SavedSide same = earlier;
        Voice& voice = same.side.voices.front();
        voice.pending = true;
        voice.envelopeEdits = {{0.005, 0.03, {{900, 900, 0}, {1200, 1400, -3.5}, {2000, 2000, 0}}}};
        voice.fades = {{0.005, 0.02, 0.01, 0.25}};
        QCOMPARE(sideAsJson(saved, folder.path()), sideAsJson(same, folder.path()));
    }

    void versionThreeKeepsSeveralVoices()
    {
        const Folder folder;
        const SavedSide saved = readSide(folder.write(
            "a.recitar", bytesOf(QT_TESTCASE_SOURCEDIR "/fixtures/version-3-duet.recitar")));
        QVERIFY(saved.warnings.empty());
        QCOMPARE(saved.side.voices.size(), 3U);
        const Voice& second = saved.side.voices[1];
        QCOMPARE(second.name, "Melba, \"Mimì\"");
        QVERIFY(second.gainDb == -4.5 && second.solo && !second.isInstrument);
        QCOMPARE(second.track->at(1), (PitchFrame{503, Voicing::Voiced, 0.5, true}));
        QVERIFY(saved.side.voices[2].isInstrument);
        QCOMPARE(saved.side.settings.text(settingNamed("horn.high-edge")), "3400");
    }

    void aProjectKeepsItsVersionsAndIsOfferedTheNewer()
    {
        const Folder folder;
        const QByteArray text =
            QByteArray::fromStdString(bytesOf(QT_TESTCASE_SOURCEDIR "/fixtures/version-3.recitar"));
        const auto edited = [&](const char* now) {
            return folder.write(
                "a.recitar",
                QByteArray(text).replace(R"("models.version": 1,)", now).toStdString());
        };
        QCOMPARE(readSide(edited("")).side.settings.number(modelsVersionSetting), 1);
        VERIFY_MENTIONS(errorOf([&] { readSide(edited(R"("models.version": 99,)")); }),
                        "needs a newer Recitar");

        const std::array later{versionSetting("later.version", "Later", Stage::Mix, "12", "")};
        Settings settings;
        const auto named = [](const Setting&) { return true; };
        QVERIFY(newerThan(settings, later, named).empty());
        settings.set(later[0], 11);
        QCOMPARE(newerThan(settings, later, named).size(), 1U);
    }

    void presetsLeaveWhatBelongsToTheRecord()
    {
        const Settings own =
            settingsOf(times + " surface.reduction=12 surface.wear=off mix.voice=-3");
        for (const Preset& preset : builtInPresets()) {
            // Those two say what is to be kept, and so set the faders.
            QVERIFY(preset == cleanPreset() || preset.name == "Remaster" ||
                    builtInPresets().front().over(preset.over(own)) == own);
            QVERIFY(!preset.values.contains("models.version"));
        }
        QVERIFY(builtInPresets().front().matches(own));
        VERIFY_MENTIONS(errorOf([] { parsePreset("models.version = 1", "/"); }), "not to a preset");
    }

    void aRangeThatCannotWorkIsNamed()
    {
        const auto fault = [](const char* upper, const char* settings) {
            return errorOf([&] { checkRange(settingNamed(upper), settingsOf(settings), 10); });
        };
        QCOMPARE(fault("melody.highest", "melody.lowest=500 melody.highest=400"),
                 "melody.lowest (500 Hz) must lie below melody.highest (400 Hz)");
        VERIFY_MENTIONS(fault("noise.to", "noise.from=9.9 noise.to=12"), "at least 0.15 s");
        VERIFY_MENTIONS(fault("cut.to", "cut.from=10"), "must enclose a part");
        QCOMPARE(fault("cut.to", "cut.from=9 cut.to=auto"), "no error");
        QCOMPARE(fault("noise.to", "noise.from=0.1 noise.to=0.25"), "no error");
    }
};

QTEST_APPLESS_MAIN(SideTest)
#include "side_test.moc"
