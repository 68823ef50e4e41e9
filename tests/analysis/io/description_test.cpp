#include "analysis/io/audio/container/bytes.h"
#include "analysis/io/audio/tags/source_edits.h"
#include "analysis/pipeline/export.h"
#include "tests/support/check.h"
#include "tests/support/discs.h"
#include "tests/support/ffmpeg.h"
#include "tests/support/files.h"
#include "tests/support/sounds.h"
#include "tests/support/wav.h"

#include <QProcess>

using namespace recitar;
using namespace recitar::test;
using namespace std::string_literals;

namespace {

const std::vector<std::string> containers{"wav", "rf64", "flac", "aiff", "ogg", "mp3"};

Audio sound()
{
    return whiteNoise(16000, 1, 0.1);
}

/// A PNG of one pixel, with bytes after its end to make it long.
std::string png(std::size_t filling = 0)
{
    return QByteArray::fromBase64(
               "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDw"
               "ADhgGAWjR9awAAAABJRU5ErkJggg==")
               .toStdString() +
           std::string(filling, '\xFF');
}

SourceInfo described()
{
    return {.tags = {{"title", "Dvořák 歌"},
                     {"artist", "Caruso; Melba"},
                     {"date", "c. 1907"},
                     {"genre", "13"},
                     {"track", "2/4"},
                     {"comment", std::string(70000, 'c') + "\nè"},
                     {"copyright", "© Société"},
                     {"license", "CC0"},
                     {"composer", "Verdi"},
                     {"catalognumber", "88061"},
                     {"artistwebpage", "https://example.org/歌"},
                     {"matrix number", "C-4317=1"}},
            .cues = {{{0.25, 0.25, "needle"}}, {{0.5, 0.75, "Ridi, è"}, "second take"}},
            .tagLists = {{"artist", {"Caruso", "Melba"}}},
            .pictures = {{3, "image/png", "étiquette", png(150001)}, {6, "image/png", "", png()}}};
}

/// A WAV file with these chunks before its samples.
std::string withChunks(const std::string& chunks)
{
    std::string file = wavOf(sound().samples, 1, 16000).insert(36, chunks);
    return file.replace(4, 4, numberField(std::ssize(file) - 8, 4));
}

std::string masterChunk(const std::string& history)
{
    std::string body(602, '\0');
    "Side A"s.copy(&body[0], 256);
    "Archive"s.copy(&body[256], 32);
    "REF-0001"s.copy(&body[288], 32);
    numberField(5'000'000'000, 8).copy(&body[338], 8);
    "\6\nUMID-OF-MASTER"s.copy(&body[348], 64);
    return chunkOf("bext", body + history);
}

bool ffmpeg(const Folder& folder, const QStringList& words)
{
    QProcess process;
    process.setWorkingDirectory(qtPath(folder.path()));
    process.start("ffmpeg", QStringList{"-v", "error", "-y"} + words);
    return process.waitForFinished(-1) && process.exitCode() == 0;
}

std::string allOf(const std::vector<std::string>& notes)
{
    std::string text;
    for (const std::string& note : notes) {
        text += note + '\n';
    }
    return text;
}

} // namespace

class DescriptionTest : public QObject {
    Q_OBJECT

private slots:
    void everythingPassesBetweenAnyTwoContainers()
    {
        const Folder folder;
        const SourceInfo like = described();
        for (const std::string& first : containers) {
            QCOMPARE(allOf(writeAudio(folder / ("a." + first), sound(), like, {})), "");
            const Source source = readAudio(folder / ("a." + first), {});
            for (const std::string& second : containers) {
                const auto path = folder / ("b." + second);
                QCOMPARE(allOf(writeAudio(path, source.audio, source.info, {})), "");
                const Source read = readAudio(path, {});
                const std::string route = std::string(first).append(" to ").append(second);
                QVERIFY2(read.info.tags == like.tags, route.c_str());
                QVERIFY2(read.info.tagLists == like.tagLists, route.c_str());
                QVERIFY2(read.info.pictures == like.pictures, route.c_str());
                QVERIFY2(read.info.cues == like.cues, route.c_str());
                QCOMPARE(allOf(read.info.warnings), "");
                QCOMPARE(read.audio.size(), sound().size());
            }
        }
    }

    void whatFfmpegWroteIsRead()
    {
        if (!haveFfmpeg()) {
            QSKIP("FFmpeg is not installed");
        }
        const Folder folder;
        writeAudio(folder / "a.wav", sound(), {}, {});
        folder.write("cover.png", png());
        for (const QString name : {"b.flac", "b.mp3", "b.m4a", "b.ogg", "b.wv", "b.mka", "b.caf"}) {
            QStringList words{"-i", "a.wav"};
            const bool pictured = name == "b.flac" || name == "b.mp3" || name == "b.m4a";
            if (pictured) {
                words << "-i" << "cover.png" << "-map" << "0" << "-map" << "1" << "-c:v" << "copy"
                      << "-disposition:v"
                      << "attached_pic";
            }
            words << "-map_metadata" << "-1";
            words << "-metadata" << "comment=matrice n° 4317" << "-metadata" << "composer=Verdi";
            QVERIFY(ffmpeg(folder, words << name));
            const SourceInfo info = readAudio(folder / name.toStdString(), {}).info;
            QVERIFY2(info.tags == (TagEdits{{"comment", "matrice n° 4317"}, {"composer", "Verdi"}}),
                     qPrintable(name));
            QCOMPARE(info.pictures.size(), pictured ? 1U : 0U);
            QVERIFY(!pictured || info.pictures.front().bytes == png());
        }
    }

    void ffmpegFindsWhatIsWritten()
    {
        if (!haveFfmpeg()) {
            QSKIP("FFmpeg is not installed");
        }
        const Folder folder;
        for (const std::string& container : containers) {
            const auto path = folder / ("a." + container);
            writeAudio(path, sound(), described(), {});
            QProcess probe;
            probe.start("ffprobe", {"-v", "error", "-show_format", "-show_streams",
                                    "-show_chapters", qtPath(path)});
            QVERIFY(probe.waitForFinished(-1));
            const std::string report = probe.readAllStandardOutput().toStdString();
            for (const char* text : {"Dvořák 歌", "Verdi", "88061", "Ridi, è", "codec_name=png"}) {
                QVERIFY2(report.find(text) != std::string::npos, (container + ": " + text).c_str());
            }
        }
    }

    void aLongTagInInfoHidesNoOther()
    {
        const Folder folder;
        const std::string list = "INFO" + chunkOf("ICMT", std::string(5001, 'c')) +
                                 chunkOf("INAM", "Caf\xE9") + chunkOf("IXYZ", "own");
        const Source read = readAudio(folder.write("a.wav", withChunks(chunkOf("LIST", list))), {});
        QCOMPARE(read.info.tags, (TagEdits{{"comment", std::string(5001, 'c')},
                                           {"title", "Café"},
                                           {"riff_ixyz", "own"}}));
        writeAudio(folder / "b.wav", read.audio, read.info, {});
        VERIFY_MENTIONS(bytesOf(folder / "b.wav"), chunkOf("IXYZ", "own\0"s));
    }

    void anExportIsNotTheMaster()
    {
        const Folder folder;
        const std::string history = QByteArray("A=PCM,T=copy\r\n").repeated(9000).toStdString();
        const std::string xml = "<BWFXML><NOTE>è</NOTE><FILE_UID>REF-0001</FILE_UID><BWF_UMID>060A"
                                "</BWF_UMID><FILE_SAMPLE_RATE>16000</FILE_SAMPLE_RATE></BWFXML>";
        std::string master = withChunks(masterChunk(history) + chunkOf("iXML", xml));
        const auto samples = std::ssize(master) - static_cast<Index>(master.find("data")) - 8;
        std::string bw64 = master;
        bw64.insert(12, chunkOf("ds64", numberField(std::ssize(master) + 28, 8) +
                                            numberField(samples, 8) + std::string(12, '\0')));
        bw64.replace(0, 8, "BW64\xFF\xFF\xFF\xFF");
        for (const std::string& bytes : {master, bw64}) {
            const Source read = readAudio(folder.write("a.wav", bytes), {});
            QCOMPARE(read.audio.samples, sound().samples);
            QCOMPARE(read.info.broadcast->originatorReference, "REF-0001");
            Settings settings;
            settings.set(exportRateSetting, "32000");
            writeAudio(folder / "b.wav", read.audio, read.info, settings);
            const SourceInfo made = readAudio(folder / "b.wav", {}).info;
            QCOMPARE(made.broadcast->description, "Side A");
            QCOMPARE(made.broadcast->originator, "Archive");
            QCOMPARE(made.broadcast->timeReference, 10'000'000'000U);
            QCOMPARE(made.broadcast->originatorReference, "");
            QCOMPARE(made.broadcast->umid, std::string(64, '\0'));
            QVERIFY(made.broadcast->codingHistory.starts_with(history + "A=PCM,F=32000,"));
            QCOMPARE(made.chunks.at("iXML"),
                     "<BWFXML><NOTE>è</NOTE><FILE_UID></FILE_UID><BWF_UMID></BWF_UMID>"
                     "<FILE_SAMPLE_RATE>32000</FILE_SAMPLE_RATE></BWFXML>");
        }
    }

    void ixmlIsTrueOfTheExport()
    {
        const auto point = [](int sample) {
            return "<SYNC_POINT><SYNC_POINT_LOW>" + std::to_string(sample) +
                   "</SYNC_POINT_LOW></SYNC_POINT>";
        };
        const std::string xml = "<BWFXML><LOUDNESS><LOUDNESS_VALUE>-9</LOUDNESS_VALUE></LOUDNESS>"
                                "<TRACK_LIST><TRACK_COUNT>2</TRACK_COUNT><TRACK><NAME>Left "
                                "wall</NAME></TRACK></TRACK_LIST>"
                                "<SYNC_POINT_COUNT>2</SYNC_POINT_COUNT>" +
                                point(1000) + point(12000) + "</BWFXML>";
        const Folder folder;
        const Source read = readSource(folder.write("a.wav", withChunks(chunkOf("iXML", xml))),
                                       settingsOf("source.from=0.5"));
        writeAudio(folder / "b.wav", read.audio, read.info, settingsOf("export.rate=32000"));
        QCOMPARE(readAudio(folder / "b.wav", {}).info.chunks.at("iXML"),
                 "<BWFXML><TRACK_LIST><TRACK_COUNT>1</TRACK_COUNT><TRACK><CHANNEL_INDEX>1</"
                 "CHANNEL_INDEX>"
                 "<INTERLEAVE_INDEX>1</INTERLEAVE_INDEX></TRACK></TRACK_LIST><SYNC_POINT_COUNT>1</"
                 "SYNC_POINT_COUNT>" +
                     point(8000) + "</BWFXML>");
    }

    void whatIsLeftOutIsNamed()
    {
        const Folder folder;
        const std::string frames = "POPM\0\0\0\3\0\0a\0\xFF"s + "TXXX\0\0\0\x18\0\0"s +
                                   "\0replaygain_track_gain\0"s + "3" +
                                   "TXXX\0\0\0\5\0\0\0n\xB0\0"s + "7";
        const std::string id3 = "ID3\4\0\0\0\0\0"s + static_cast<char>(frames.size()) + frames;
        const Source read = readAudio(
            folder.write("a.wav",
                         withChunks(masterChunk("") + chunkOf("iXML", "<BWFXML/>") +
                                    chunkOf("smpl", std::string(36, '\0')) + chunkOf("id3 ", id3))),
            {});
        const std::string flac = allOf(writeAudio(folder / "b.flac", read.audio, read.info, {}));
        for (const char* what :
             {"Broadcast Wave", "iXML", "smpl", "replaygain_track_gain", "n°", "ID3 frames"}) {
            VERIFY_MENTIONS(flac, what);
        }
        const std::string wav = allOf(writeAudio(folder / "b.wav", read.audio, read.info, {}));
        VERIFY_MENTIONS(wav, ": the tag \"replaygain_track_gain\", the chunk \"smpl\"\n");
        VERIFY_MENTIONS(bytesOf(folder / "b.wav"), "POPM");
        QCOMPARE(readAudio(folder / "b.wav", {}).info.tags, (TagEdits{{"n°", "7"}}));
    }

    void noTextPassesForDamage()
    {
        const Folder folder;
        const SourceInfo like{.tags = {{"title", "Size : 78 (should be 80) OggS Xing Info"}}};
        for (const std::string& container : containers) {
            writeAudio(folder / ("a." + container), sound(), like, {});
            QCOMPARE(allOf(readAudio(folder / ("a." + container), {}).info.warnings), "");
        }
        if (!haveFfmpeg()) {
            QSKIP("FFmpeg is not installed");
        }
        for (const std::string name : {"b.caf", "b.w64", "b.au"}) {
            QVERIFY(ffmpeg(folder, {"-i", "a.flac", name.c_str()}));
            QCOMPARE(allOf(readAudio(folder / name, {}).info.warnings), "");
            const std::string whole = bytesOf(folder / name);
            const Source cut =
                readAudio(folder.write(name, whole.substr(0, whole.size() - 9000)), {});
            VERIFY_MENTIONS(allOf(cut.info.warnings), "cut short");
        }
    }
};

QTEST_APPLESS_MAIN(DescriptionTest)
#include "description_test.moc"
