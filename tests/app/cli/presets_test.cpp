#include "analysis/pipeline/export.h"
#include "tests/support/cli.h"
#include "tests/support/sounds.h"

using namespace recitar;
using namespace recitar::test;

class PresetsTest : public QObject {
    Q_OBJECT

    Folder folder;

    /// The bytes that these options give, or else the errors.
    std::string restored(const QStringList& options)
    {
        const Outcome outcome =
            runCli(folder, QStringList{"restore", "in.wav", "-o", "out.wav", "--force"} + options);
        return outcome.code == 0 ? bytesOf(folder / "out.wav") : outcome.errors;
    }

private slots:
    void initTestCase()
    {
        qputenv("HOME", qtPath(folder.path()).toUtf8());
        qunsetenv("XDG_DATA_HOME");
        qputenv("LOCALAPPDATA", qtPath(folder / ".local/share").toUtf8());
        std::filesystem::create_directories(folder / ".local/share/recitar/presets");
        writeAudio(folder / "in.wav",
                   harmonicSound(
                       8000, 0.5, [](double) { return 200; }, [](double hz) { return 20 / hz; }),
                   {}, {});
    }

    void millerSetsTrackerEngineAndRoomAndOtherOptionsGoOverIt()
    {
        const std::string dry = restored({"--tracker", "cepstral", "--engine", "miller"});
        const std::string wet =
            restored({"--tracker", "cepstral", "--engine", "miller", "--set", "room.kind=taps"});
        QVERIFY(wet.starts_with("RIFF") && wet != dry);
        QVERIFY(restored({"--preset", "miller-1973"}) == wet);
        QVERIFY(restored({"--set", "room.kind=off", "--preset", "Miller 1973"}) == dry);
    }

    void aPresetIsAFileOfTheUsersOrAnyOther()
    {
        const std::string expected =
            restored({"--tracker", "cepstral", "--set", "room.kind=file", "--set",
                      "room.file=~/in.wav", "--set", "room.wet=12.5"});
        QVERIFY(expected.starts_with("RIFF"));
        const std::string common =
            "# For cylinders\r\nTracker = Cepstral\r\nroom.kind=\"file\"\r\nroom.wet = 12,5\r\n";
        folder.write("beside.preset", common + "room.file = in.wav");
        folder.write(".local/share/recitar/presets/My hall.preset",
                     common + "room.file = ~/in.wav");
        QVERIFY(restored({"--preset", "beside.preset"}) == expected);
        QVERIFY(restored({"--preset", "my hall"}) == expected);
        VERIFY_MENTIONS(runCli(folder, {"--help"}).output, "My hall");
    }

    void faultsAreNamed()
    {
        VERIFY_MENTIONS(restored({"--preset", "Muller"}), "Miller 1973");
        folder.write("bad.preset", "engine = miller\nroom.wet = 200\n");
        VERIFY_MENTIONS(restored({"--preset", "bad.preset"}),
                        "bad.preset: line 2: room.wet cannot be");
        folder.write("bad.preset", "engine miller\n");
        VERIFY_MENTIONS(restored({"--preset", "bad.preset"}), "is not NAME = VALUE");
    }
};

QTEST_GUILESS_MAIN(PresetsTest)
#include "presets_test.moc"
