#include "analysis/io/audio/tags/source_edits.h"
#include "analysis/pipeline/export.h"
#include "tests/support/albums/loudness.h"
#include "tests/support/albums/transfers.h"
#include "tests/support/check.h"
#include "tests/support/cli.h"
#include "tests/support/projects.h"

#include <QCryptographicHash>

using namespace recitar;
using namespace recitar::test;
namespace fs = std::filesystem;

/// From a transfer of several sides to the files of an album, and what goes with them.
class AlbumsTest : public QObject {
    Q_OBJECT

    std::unique_ptr<Folder> folder;

    Outcome run(const QString& words) const { return runCli(*folder, words.split(' ')); }
    Source read(const char* name) const { return readAudio(*folder / name, {}); }

private slots:
    void init()
    {
        folder = std::make_unique<Folder>();
        writeAudio(*folder / "reel.wav", twoSides(), {}, {});
        folder->write("songs.txt", "0\t0\tLoud\n15\t15\tSoft?\n");
    }

    void anAlbumIsSplitTaggedAndResumed()
    {
        QCOMPARE(
            run("album reel.wav --split -o a.album --accompaniment 0 --tag matrix=C-4317").code, 0);
        const QString words = "restore a.album -o out --format flac --set export.cue=on";
        QCOMPARE(run(words).code, 0);
        const Source second = read("out/02 reel 2.flac");
        QCOMPARE(second.info.tags,
                 (TagEdits{{"matrix", "C-4317"}, {"title", "reel 2"}, {"track", "2"}}));
        QCOMPARE(read("out/01 reel 1.flac").audio.size() + second.audio.size(), twoSides().size());
        VERIFY_MENTIONS(bytesOf(*folder / "out/a.cue"), "FILE \"02 reel 2.flac\"");

        const auto written = fs::last_write_time(*folder / "out/01 reel 1.flac");
        fs::remove(*folder / "out/02 reel 2.flac");
        QCOMPARE(run(words + " --skip-existing").code, 0);
        QVERIFY(read("out/02 reel 2.flac").audio.samples == second.audio.samples);
        QVERIFY(fs::last_write_time(*folder / "out/01 reel 1.flac") == written);
    }

    void oneGainKeepsASoftSongSofter()
    {
        const QString words =
            "restore reel.wav --regions-from songs.txt --set export.loudness=-23 ";
        QCOMPARE(run(words + "-o each.wav").code, 0);
        VERIFY_NEAR(loudnessOf(read("each-02-Soft_.wav").audio), -23, 0.1);
        QCOMPARE(run(words + "-o all.wav --set export.album=on").code, 0);
        const Audio loud = read("all-01-Loud.wav").audio;
        const Audio soft = read("all-02-Soft_.wav").audio;
        VERIFY_NEAR(loudnessOf(loud) - loudnessOf(soft), 12, 0.3);
        VERIFY_NEAR(loudnessOf(joined(loud, soft)), -23, 0.1);
    }

    void twoChannelsAreMeteredAsTwo()
    {
        QCOMPARE(run("restore reel.wav -o a.wav --to 6 --set export.channels=2 --set "
                     "export.loudness=-23")
                     .code,
                 0);
        const Audio left = readAudio(*folder / "a.wav", settingsOf("source.channel=left")).audio;
        QCOMPARE(read("a.wav").info.channels, 2);
        QVERIFY(left.samples ==
                readAudio(*folder / "a.wav", settingsOf("source.channel=right")).audio.samples);
        VERIFY_NEAR(loudnessOf(left), -26.01, 0.1);
    }

    void theHistoryCountsEditsAndTheReportListsThem()
    {
        Project project = writeStereoProject(*folder);
        project.repairs = {{HandRepair::Kind::Mend, 0.7, 0.702}};
        writeProject(*folder / "a.recitar", project);
        QCOMPARE(run("restore a.recitar -o b.wav --set export.report=on --set eq.treble=3").code,
                 0);
        const std::string history = read("b.wav").info.broadcast.value().codingHistory;
        VERIFY_MENTIONS(history, "1 repair");
        VERIFY_MENTIONS(history, "by hand");
        const std::string report = bytesOf(*folder / "b.report.txt");
        const QByteArray source = QByteArray::fromStdString(bytesOf(*folder / "a.wav"));
        VERIFY_MENTIONS(
            report,
            QCryptographicHash::hash(source, QCryptographicHash::Sha256).toHex().toStdString());
        for (const char* line : {"eq.treble = 3", "models.version = ", "0.7000 to 0.7020 s: mend",
                                 "0.3200 to 0.3840 s: voice 1 set voiced"}) {
            VERIFY_MENTIONS(report, line);
        }
    }

    void mutagenFindsTheTagsThatItWrote()
    {
        const auto python = [this](const QString& program) {
            QProcess process;
            process.setWorkingDirectory(qtPath(folder->path()));
            process.start(
                "/usr/bin/python3",
                {"-c",
                 "from mutagen import id3\nglobals().update(id3.Frames, ID3=id3.ID3)\n" + program});
            const bool ran = process.waitForFinished(-1) && process.exitCode() == 0;
            return ran ? process.readAllStandardOutput().toStdString() : "";
        };
        if (python("print(1)").empty()) {
            QSKIP("mutagen is not installed");
        }
        writeAudio(*folder / "a.mp3", sideOf(2, 220, 30, 0.002), {}, {});
        const std::string written = python(R"(
frames = [COMM(3, 'eng', '', ['worn']), COMM(3, 'ita', 'nota', ['consumato']),
          USLT(3, 'ita', '', 'Recitar!'), TXXX(3, 'MusicBrainz Album Id', ['abc']),
          TMCL(3, [['tenor', 'Caruso'], ['piano', 'Cottone']]), TIPL(3, [['engineer', 'Gaisberg']])]
tags = ID3()
for frame in frames: tags.add(frame)
tags.save('a.mp3')
print(ID3('a.mp3').pprint()))");
        VERIFY_MENTIONS(written, "Recitar!");
        QCOMPARE(run("restore a.mp3 -o b.mp3 --tag composer=Leoncavallo --tag label=Victor").code,
                 0);
        const std::string found =
            python("tags = ID3('b.mp3')\nprint(tags.pprint(), tags['TMCL'].people)");
        for (const QString& line : QString::fromStdString(written).split('\n')) {
            VERIFY_MENTIONS(found, line.toStdString());
        }
        for (const char* line : {"TCOM=Leoncavallo", "TPUB=Victor", "['piano', 'Cottone']"}) {
            VERIFY_MENTIONS(found, line);
        }
    }
};

QTEST_GUILESS_MAIN(AlbumsTest)
#include "albums_test.moc"
