#include "analysis/io/text/text_file.h"
#include "analysis/io/text/typed_path.h"
#include "analysis/io/tracks/marker_file.h"
#include "analysis/io/tracks/track_file.h"
#include "analysis/signal/math/random.h"
#include "tests/support/check.h"
#include "tests/support/files.h"

#include <QProcess>
#include <QStandardPaths>

#include <QUrl>
#include <numeric>

using namespace recitar;
using namespace recitar::test;

namespace {

Audio silence(Index length)
{
    return {8000, std::vector<float>(length)};
}

/// Runs of random length and class.
PitchTrack randomTrack(const Audio& audio, std::uint64_t seed)
{
    PitchTrack track(frameCount(audio));
    Voicing voicing = Voicing::Voiced;
    for (Index i = 0; i < std::ssize(track); ++i) {
        if (randomUniform(seed, i) < 0.2) {
            voicing = static_cast<Voicing>(static_cast<int>(3 * randomUniform(seed + 100, i)));
        }
        const auto pitchHz = static_cast<float>(65 + 1300 * randomUniform(seed + 200, i));
        track[i] = {voicing == Voicing::Voiced ? pitchHz : 0, voicing,
                    static_cast<float>(randomUniform(seed + 300, i)), i % 7 == 0};
    }
    return track;
}

bool samePitchAndClasses(const PitchTrack& one, const PitchTrack& other)
{
    return std::ranges::equal(one, other, [](const PitchFrame& a, const PitchFrame& b) {
        return a.pitchHz == b.pitchHz && a.voicing == b.voicing;
    });
}

TrackFile parsed(const QByteArray& bytes)
{
    return parseTrackFile(decodeText(bytes.toStdString()), silence(160));
}

QByteArray utf16(const QString& text, bool bigEndian)
{
    QByteArray bytes;
    for (const QChar letter : text) {
        bytes += static_cast<char>(bigEndian ? letter.row() : letter.cell());
        bytes += static_cast<char>(bigEndian ? letter.cell() : letter.row());
    }
    return bytes;
}

} // namespace

class TrackFilesTest : public QObject {
    Q_OBJECT

private slots:
    void everyFormatReadsBack()
    {
        const Folder folder;
        for (std::uint64_t seed = 1; seed <= 20; ++seed) {
            // Of these lengths, 8192 and 8704 end on the very centre of a frame.
            const Audio audio = silence(8192 + 32 * static_cast<Index>(seed - 1));
            const PitchTrack track = randomTrack(audio, seed);
            const auto through = [&](const char* name, std::optional<TrackFormat> format = {}) {
                writeTrack(folder / name, track, audio.seconds(), format);
                return readTrackFile(folder / name, audio);
            };
            QCOMPARE(through("a.CSV").track, track);
            QVERIFY(samePitchAndClasses(
                applyLabels(through("a.PitchTier").track, through("a.TextGrid").labels), track));
            QVERIFY(samePitchAndClasses(
                applyLabels(through("b.csv", TrackFormat::TonyCsv).track, through("a.txt").labels),
                track));
        }
    }

    void praatReadsAndKeepsWhatIsWritten()
    {
        const QString praat = QStandardPaths::findExecutable("praat_nogui");
        if (praat.isEmpty()) {
            QSKIP("Praat is not installed");
        }
        const Folder folder;
        const Audio audio = silence(9000);
        const PitchTrack track = randomTrack(audio, 1);
        writeTrack(folder / "in.PitchTier", track, audio.seconds());
        writeTrack(folder / "in.TextGrid", track, audio.seconds());
        const auto script = folder.write("save.praat", R"(
            Read from file: "in.PitchTier"
            Save as text file: "1.PitchTier"
            Save as short text file: "2.PitchTier"
            Save as PitchTier spreadsheet file: "3.PitchTier"
            To Pitch: 0.0064, 60, 1500
            Save as text file: "whole.Pitch"
            Read from file: "in.TextGrid"
            Insert interval tier: 2, "Wörter"
            Set interval text: 2, 1, "say ""1"" ! now"
            Save as text file: "1.TextGrid"
            Save as short text file: "2.TextGrid"
            Save as chronological text file: "3.TextGrid"
            Save as binary file: "binary.TextGrid"
        )");
        QCOMPARE(QProcess::execute(praat, {"--no-pref-files", "--run", qtPath(script)}), 0);
        for (const std::string form : {"1", "2", "3"}) {
            QVERIFY(samePitchAndClasses(
                applyLabels(readTrack(folder / (form + ".PitchTier"), audio),
                            readTrackFile(folder / (form + ".TextGrid"), audio).labels),
                track));
        }
        QVERIFY(readTrack(folder / "whole.Pitch", audio)[80].voiced());
        VERIFY_MENTIONS(errorOf([&] { readTrackFile(folder / "binary.TextGrid", audio); }),
                        "binary Praat file");
    }

    void textAsPeopleSaveIt_data()
    {
        QTest::addColumn<QByteArray>("bytes");
        const QByteArray plain = "time_s,f0_hz,class\n0,0,silent\n0.0064,220.5,voiced\n0.0128,1230."
                                 "25,voiced\n0.0192,0,silent\n";
        const auto changed = [&](const char* from, const char* to) {
            return QByteArray(plain).replace(from, to);
        };
        const auto row = [](const char* name, const QByteArray& bytes) {
            QTest::newRow(name) << bytes;
        };
        row("byte-order mark", "\xEF\xBB\xBF" + plain);
        row("UTF-16", "\xFF\xFE" + utf16(plain, false));
        row("UTF-16, big-endian, unmarked", utf16(plain, true));
        row("code page and title", "Caf\xE9, 1907: time and pitch\n\n" + plain);
        row("CR LF", changed("\n", "\r\n"));
        row("CR", changed("\n", "\r"));
        row("tabs", changed(",", "\t"));
        row("spaces", changed(",", "   "));
        row("German", "sep=;\n" + changed(",", ";").replace('.', ',').replace("1230", "1.230"));
        row("French", changed(",", ";").replace('.', ',').replace("1230", "1\xC2\xA0"
                                                                          "230"));
        row("upper case", plain.toUpper());
        row("empty rows", changed("\n", "\n,,\n\n"));
        row("quoted decimal commas",
            "\"time\",\"f0\"\n\"0,0064\",\"220,5\"\n\"0,0128\",\"1230,25\"\n");
        row("other order, index", ",class,F0 (Hz),Time (ms)\n1,V,220.5,6.4\n2,V,1230.25,12.8\n");
        row("unknown header", "Zeit;Grundfrequenz\n0,0064;220,5\n0,0128;1230,25\n");
        row("Tony", "0.0064,220.5,\n0.0128,1230.25,\n");
        row("Tony under a title", "Caruso, 1907\n0.0064,220.5\n0.0128,1230.25");
        row("negative and empty", "0,-220\n0.0064,220.5\n0.0128,1230.25\n0.0192,\n");
        row("Praat listing",
            "Time_s   F0_Hz\n0   --undefined--\n0.0064   220.5\n0.0128   1230.25\n");
        row("NumPy", "# time f0\n6.4e-03 2.205e+02\n1.28e-02 1.23025e+03\n");
        row("PitchTier", "Take 2\n\"OOTEXTFILE\"\n\"pitchtier\" ! 7\n0 1 2\nnumber=0,0064\nvalue = "
                         "220,5\n0.0128 1230.25\n");
    }

    void textAsPeopleSaveIt()
    {
        QFETCH(QByteArray, bytes);
        QCOMPARE(parsed(bytes).track,
                 (PitchTrack{{}, {220.5, Voicing::Voiced}, {1230.25, Voicing::Voiced}, {}}));
    }

    void faultsAreNamed_data()
    {
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<QByteArray>("message");
        const auto row = [](const QByteArray& bytes, const char* message) {
            QTest::newRow(message) << bytes << QByteArray(message);
        };
        const QByteArray head = "time_s,f0_hz,class,confidence\n0,200,voiced,1\n";
        row(head + "0.1,nan,voiced,1", "line 3: the pitch is not a number");
        row(head + "0.1,,voiced,1", "line 3: the pitch is missing");
        row(head + "0.1,0.001,voiced,1", "line 3: a pitch of 0.001 Hz is too low");
        row(head + "0.1,4000,voiced,1", "line 3: a pitch of 4000 Hz is not below half");
        row(head + "\n-0.1,200,voiced,1", "line 4: the time runs backwards");
        row(head + "1e300,200,voiced,1", "line 3: no recording has a time");
        row(head + "0.1,200,sung,1", "line 3: the class must be");
        row(head + "0.1,200,voiced,85", "line 3: the confidence must be");
        row(head + "#DIV/0!,200,voiced,1", "line 3: the time is not a number");
        row(head + "0.1", "line 3: the row has only one cell");
        row(head + "0,1,200,5,voiced,1", "line 3: there are more cells");
        row("0,0064,220,5\n0,0128,221,5", "line 1: commas seem to stand");
        row("0.0,inf\n0.1,200", "line 1: the pitch is not a number");
        row("0:00.2\t0:00.5\tsilent\n0.9\t1\tsilent", "line 1: the start is not a number");
        row("0.2\tend\tsilent\n0.9\t1\tsilent", "line 1: the end is not a number");
        row("0.1 s,220 Hz\n0.2,221\n0.3,222", "line 1: the time is not a number: \"0.1 s");
        row("O.1,220\n0.2,221\n0.3,222", "line 1: the time is not a number: \"O.1");
        row("0.1\n0.2,221\n0.3,222", "line 1: the row has only one cell");
        row("frame,f0\n0,220\n1,221\n2,222", "has no column of times");
        row("onset,offset,pitch\n0.5,0.2,220", "line 2: the note ends before it begins");
        row("n/a,200\n0.1,200", "line 1: the time is not a number");
        row("time,pitch (MIDI)\n0.1,60", "line 1: the pitch must be in hertz");
        row("time_s,frequency_hz,level_db\n" + QByteArray("0.5,100,-20\n").repeated(20),
            "the time stands still");
        row("time_s,f0_hz\n", "has a header but no rows");
        row("\n\n", "is empty");
        row("Dear Sir,\nthe record came.", "this is no table");
        row(QByteArray("RIFF\0\0\0\0WAVE", 12), "is not a text file");
        row("0.5\t0.2\tvoiced\n", "line 1: the time runs backwards");
        row("0\t1\tverse\n1\t30\tchorus\n", "line 1: \"verse\" and 1 more labels are not");
        row("0\t1\t\n1\t2\t\n", "no span is labelled");
        const QByteArray tier = "\"ooTextFile\"\n\"PitchTier\"\n0\n1\n";
        row(tier + "999999999\n0.1\n200\n", "the file ends where a time should be");
        row(tier + "1\n0.1\n--undefined--\n", "line 7: a pitch is not a number");
        row(tier + "1\n0.1\n200\n0.2\n200\n", "line 8: there is more than the sizes");
        row("\"ooTextFile\"\n\"Formant 2\"", "a Praat \"Formant 2\"");
        row("\"ooTextFile\" \"TextGrid\" 0 1 <exists> 1 \"IntervalTier\" \"a", "are not closed");
    }

    void faultsAreNamed()
    {
        QFETCH(QByteArray, bytes);
        QFETCH(QByteArray, message);
        const Folder folder;
        const auto path = folder.write("take.csv", bytes.toStdString());
        const std::string error = errorOf([&] { readTrackFile(path, silence(8000)); });
        VERIFY_MENTIONS(error, path.string() + ": ");
        VERIFY_MENTIONS(error, message.toStdString());
    }

    void eachProgramIsReadAsItMeansIt_data()
    {
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<QByteArray>("warning");
        // In each, 220 Hz is sung at 0.3 s, nothing at 0.55 s and 440 Hz at 0.8 s.
        const auto row = [](const char* name, const QByteArray& bytes, const char* warning) {
            QTest::newRow(name) << bytes << QByteArray(warning);
        };
        const auto frames = [](double unit, const auto& rest, const auto& more) {
            QByteArray text;
            for (int i = 0; i < 125; ++i) {
                const bool sung = i < 60 || i > 75;
                if (sung || *rest != 0) {
                    text += QByteArray::number(i * 0.008 * unit, 'f', unit > 1 ? 0 : 3) + ',' +
                            (!sung    ? rest
                             : i < 60 ? "220.0"
                                      : "440.0") +
                            more(i, sung) + '\n';
                }
            }
            return text;
        };
        const auto bare = [](int, bool) { return ""; };
        const auto labelled = [](int i, bool) { return i % 9 == 0 ? ",\"New Point\"" : ","; };
        const auto sure = [](int, bool sung) { return sung ? ",0.9" : ",0.04"; };
        row("Tony's notes", "0.1,220,0.4,0.8,\n0.6,440,0.3,0.8,\n", "start, pitch and duration");
        row("notes by duration", "0.1,0.4,220\n0.6,0.3,440\n", "start, duration and pitch");
        row("notes by end", "0.1\t0.5\t220\n0.6\t0.9\t440\n", "start, end and pitch");
        row("named notes", "TIME,VALUE,DURATION,LEVEL,LABEL\n0.1,220,0.4,1,A3\n0.6,440,0.3,1,\n",
            "");
        row("keys", "onset,offset,pitch\n0.1,0.5,57\n0.6,0.9,69\n", "MIDI");
        row("notes in samples", "800,220.0,3200,0.8,\n4800,440.0,2400,0.8,\n",
            "samples at 8000 Hz");
        row("some labels", frames(1, "", labelled), "");
        row("some labels, header", "TIME,VALUE,LABEL\n" + frames(1, "", labelled), "");
        row("samples", frames(8000, "", bare), "samples at 8000 Hz");
        row("samples, header", "FRAME,VALUE,LABEL\n" + frames(8000, "", labelled), "samples");
        row("milliseconds", frames(1000, "0", bare), "milliseconds");
        row("CREPE", "time,frequency,confidence\n" + frames(1, "93.5", sure), "taken as a rest");
        row("CREPE, no header", frames(1, "93.5", sure), "taken as a rest");
        row("own rests", frames(1, "0", [](int, bool) { return ",0.1"; }), "taken as sung");
    }

    void eachProgramIsReadAsItMeansIt()
    {
        QFETCH(QByteArray, bytes);
        QFETCH(QByteArray, warning);
        const TrackFile file = parseTrackFile(bytes.toStdString(), silence(8000));
        QCOMPARE(file.track.at(frameAt(0.3)).pitchHz, 220.0F);
        QCOMPARE(file.track.at(frameAt(0.55)).voicing, Voicing::Silent);
        QCOMPARE(file.track.at(frameAt(0.8)).pitchHz, 440.0F);
        QCOMPARE(file.warnings.empty(), warning.isEmpty());
        VERIFY_MENTIONS(std::accumulate(file.warnings.begin(), file.warnings.end(), std::string()),
                        warning.toStdString());
    }

    void regionsWithDurationsAreLabels()
    {
        for (const std::string header : {"", "TIME,VALUE,DURATION,LABEL\n"}) {
            const auto labels =
                parseTrackFile(header + "0.1,0,0.25,silent\n0.5,1,0.25,voiced\n", silence(8000))
                    .labels;
            QCOMPARE(labels.size(), 2U);
            QCOMPARE(labels.back().toSeconds, 0.75);
        }
    }

    void aStylisedTierKeepsItsHeldNoteOrSaysSo()
    {
        const std::string head = "\"ooTextFile\" \"PitchTier\" 0 2 ";
        const TrackFile sparse =
            parseTrackFile(head + "5 0.1 220 0.15 230 0.22 260 1.22 270 1.3 250", silence(16000));
        VERIFY_NEAR(sparse.track.at(frameAt(0.72)).pitchHz, 265, 0.1);
        VERIFY_MENTIONS(sparse.warnings.at(0), "all are joined");
        const TrackFile dense =
            parseTrackFile(head + "5 0.1 220 0.11 230 0.12 260 1.22 270 1.23 250", silence(16000));
        VERIFY_MENTIONS(dense.warnings.at(0), "is silent in 1 gap");
    }

    void anyStepIsInterpolatedAndGapsAreSilent()
    {
        const PitchTrack track =
            parseTrackFile("0.10,200\n0.11,210\n0.12,220\n0.20,300\n0.21,300\n", silence(4000))
                .track;
        VERIFY_NEAR(track[18].pitchHz, 200 + 1000 * (frameTime(18) - 0.1), 1e-3);
        QCOMPARE(runsOf(track, Voicing::Voiced), (std::vector<FrameRange>{{15, 20}, {31, 34}}));
        VERIFY_MENTIONS(parsed("0.0,200\n10.0,200\n").warnings.at(0), "goes on to 10.00 s");
    }

    void audacityLabelsOverlapAndLeaveTheRest()
    {
        const TrackFile file = parsed("0,000\t0,015\tSilent\n\\\t100,0\t900,0\n0,005\t0,"
                                      "010\tunvoiced\n0,012\t0,012\tclick\n");
        VERIFY_MENTIONS(file.warnings.at(0), "line 4: \"click\" is not");
        const PitchFrame sung{200, Voicing::Voiced, 0.5};
        const PitchFrame rest{0, Voicing::Silent, 1, true};
        QCOMPARE(applyLabels(PitchTrack(5, sung), file.labels),
                 (PitchTrack{rest, {0, Voicing::Unvoiced, 1, true}, rest, sung, sung}));
        // Long labels end at times that could pass for pitches.
        QCOMPARE(parsed("0\t45.5\tvoiced\n45.5\t200\tsilent\n").labels.size(), 2);
    }

    void framesLabelledVoicedFindAPitch()
    {
        const std::vector<Label> all{{0, 1, Voicing::Voiced}};
        PitchTrack track(21);
        QCOMPARE(applyLabels(track, all), track);
        std::vector<Candidates> candidates(21, Candidates{{{500, 0.6F}, {251, 0.5F}}});
        candidates[3] = {{{250, 0.9F}}};
        QCOMPARE(applyLabels(track, all, candidates)[20].pitchHz, 251);
        track.front() = {200, Voicing::Voiced};
        track.back() = {300, Voicing::Voiced};
        VERIFY_NEAR(applyLabels(track, all)[10].pitchHz, 250, 1e-3);
    }

    void aHugeFileIsRefusedUnread()
    {
        const Folder folder;
        std::filesystem::resize_file(folder.write("huge.csv", "0,0\n"), 300'000'000);
        VERIFY_MENTIONS(errorOf([&] { readTrack(folder / "huge.csv", silence(8)); }),
                        "larger than 256 MB");
    }

    void markersAreReadAsAudacityOrASpreadsheetSavesThem()
    {
        const std::vector<Marker> markers =
            readMarkers(QT_TESTCASE_SOURCEDIR "/fixtures/markers.txt");
        QVERIFY(markers == (std::vector<Marker>{{1.5, 1.5, "crack"},
                                                {2.25, 14.125, "Verse 1, \"Ridi\"; più forte"},
                                                {12, 13.5, "start to end"},
                                                {20, 20, ""}}));
        QVERIFY(parseMarkers(markersAsLabels(markers)) == markers);
        const std::vector<Marker> one{{1.5, 2.5, "a \"b\", c"}};
        for (const char* text : {"1,5\t2,5\ta \"b\", c", "1.5,2.5,\"a \"\"b\"\", c\"",
                                 "Label;End;Start\n\"a \"\"b\"\", c\";2,5;1,5",
                                 "1.5\t2.5\t\"a \"\"b\"\", c\"", "1.5 2.5 a \"b\", c"}) {
            QVERIFY2(parseMarkers(text) == one, text);
        }
        VERIFY_MENTIONS(errorOf([] { parseMarkers("1\t2\ta\n4\t3\tb"); }),
                        "line 2: the label ends before");
        VERIFY_MENTIONS(errorOf([] { parseMarkers("one\t2\ta\n3\t4\tb"); }), "line 1: the start");
        VERIFY_MENTIONS(errorOf([] { parseMarkers("time_s,f0_hz\n0.1,200"); }),
                        "holds a pitch track");
    }

    void theWordsOfATextGridAreMarkers()
    {
        const auto grid = [](const std::string& word, const std::string& end = "2") {
            return "File type = \"ooTextFile\"\nObject class = \"TextGrid\"\n0 2 <exists> 1\n"
                   "\"IntervalTier\" \"words\" 0 2 2\n0 0.5 \"\"\n0.5 " +
                   end + " \"" + word + "\"\n";
        };
        QVERIFY((parseMarkers(grid("\"\"Ridi\"\",\nPagliaccio")) ==
                 std::vector<Marker>{{0.5, 2, "\"Ridi\", Pagliaccio"}}));
        VERIFY_MENTIONS(errorOf([&] { parseMarkers(grid(" ")); }), "no interval has a text");
        VERIFY_MENTIONS(errorOf([&] { parseMarkers(grid("a", "0.4")); }),
                        "line 6: the label ends before");
        VERIFY_MENTIONS(errorOf([&] { parseMarkers(grid("a", "1e30")); }), "line 6: ");
    }

    void aPathIsTakenAsItIsTypedOrPasted()
    {
        const Folder folder;
        qputenv("RECORDS", qtPath(folder.path()).toUtf8());
        QCOMPARE(typedPath("${RECORDS}/a b", "/here"), folder / "a b");
        QCOMPARE(typedPath(" ~no one/$5.wav ", folder.path()), folder / "~no one/$5.wav");
        QCOMPARE(
            typedPath(QUrl::fromLocalFile(qtPath(folder / "è 1.wav")).toEncoded().toStdString(),
                      "/here"),
            folder / "è 1.wav");
    }

    void otherEncodingsBecomeUtf8()
    {
        using namespace std::string_literals;
        QCOMPARE(asUtf8("\x80\x81\x9F\xA0\xFF"), "€\uFFFDŸ\u00A0ÿ");
        QCOMPARE(decodeText("\xFE\xFF\0\xE9\x20\xAC\xD8\x34\xDD\x1E"s), "é€𝄞");
        QCOMPARE(decodeText("\xFF\xFE\0\0\x1E\xD1\1\0"s), "𝄞");
        VERIFY_MENTIONS(errorOf([] { decodeText("\xFE\xFF\xD8\x34\0a"s); }), "not a text file");
    }
};

QTEST_APPLESS_MAIN(TrackFilesTest)
#include "track_files_test.moc"
