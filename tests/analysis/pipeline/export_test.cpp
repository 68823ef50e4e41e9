#include "analysis/pipeline/export/exporter.h"
#include "tests/support/check.h"
#include "tests/support/projects.h"

using namespace recitar;
using namespace recitar::test;

class ExportTest : public QObject {
    Q_OBJECT

    static Sound soundOf(const Audio& audio, const char* history = "a test")
    {
        return {lazyAudioOf(std::make_shared<const Audio>(audio)), history};
    }

private slots:
    void partsShareOneGainAtANewRateAndLoudness()
    {
        const Folder folder;
        const Audio loud = sine(8000, 2, 1000, 0.5);
        const Audio quiet = sine(8000, 2, 300, 0.005);
        exportSounds({{folder / "loud.wav", soundOf(loud), true},
                      {folder / "quiet.wav", soundOf(quiet), true},
                      {{}, soundOf(mixed(loud, quiet))}},
                     {}, settingsOf("export.rate=12000 export.loudness=-23"));
        QCOMPARE(folder.count(), 2);
        const Audio first = readSource(folder / "loud.wav", {}).audio;
        QCOMPARE(first.size(), 24000);
        // At 1 kHz the loudness is nearly the level.
        VERIFY_NEAR(levelDb(first.samples), -23, 0.3);
        VERIFY_NEAR(levelDb(readSource(folder / "quiet.wav", {}).audio.samples),
                    levelDb(first.samples) - 40, 0.01);
    }

    void theHistoryGrowsThroughEveryContainer()
    {
        const Folder folder;
        Source source{sine(8000, 1, 440, 0.5)};
        for (std::ptrdiff_t lines = 1;
             const char* name : {"a.wav", "b.flac", "c.mp3", "d.ogg", "e.aiff", "f.rf64"}) {
            QVERIFY(exportSounds({{folder / name, soundOf(source.audio, name)}}, source.info, {})
                        .empty());
            source = readSource(folder / name, {});
            const std::string history = source.info.broadcast.value().codingHistory;
            QCOMPARE(std::ranges::count(history, '\n'), lines++);
            VERIFY_MENTIONS(history, "; a.wav\r\n");
            VERIFY_MENTIONS(history, name);
            QVERIFY(source.info.tags.empty());
        }
    }
};

QTEST_APPLESS_MAIN(ExportTest)
#include "export_test.moc"
