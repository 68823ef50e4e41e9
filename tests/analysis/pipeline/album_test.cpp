#include "analysis/io/text/text_file.h"
#include "analysis/io/tracks/cue_sheet.h"
#include "analysis/pipeline/album/album.h"
#include "analysis/pipeline/album/splitting.h"
#include "analysis/pipeline/all_settings.h"
#include "analysis/pipeline/export.h"
#include "tests/support/albums/transfers.h"
#include "tests/support/check.h"
#include "tests/support/graphs.h"

using namespace recitar;
using namespace recitar::test;

namespace {

std::vector<Marker> spansOf(const std::vector<Song>& songs)
{
    std::vector<Marker> spans;
    std::ranges::transform(songs, std::back_inserter(spans), &Song::span);
    return spans;
}

std::vector<Song> sidesFoundIn(const Audio& audio)
{
    return findSides(graphOf(audio, steady(0)));
}

} // namespace

class AlbumTest : public QObject {
    Q_OBJECT

private slots:
    void sidesAreFoundAtASilenceOrAChangeOfNoise()
    {
        const std::vector<Song> sides = sidesFoundIn(twoSides());
        QCOMPARE(sides.size(), 2U);
        VERIFY_NEAR(sides[1].span.fromSeconds, 14.5, 0.3);
        QCOMPARE(sides[0].span.toSeconds, sides[1].span.fromSeconds);

        const Audio first = sideOf(16, 220, 30, 0.002);
        const std::vector<Song> butted = sidesFoundIn(joined(first, sideOf(16, 260, 30, 0.008)));
        QCOMPARE(butted.size(), 2U);
        VERIFY_NEAR(butted[1].span.fromSeconds, 18, 1.2);
        // A rest of two seconds in one noise.
        QCOMPARE(sidesFoundIn(joined(first, sideOf(16, 260, 30, 0.002))).size(), 1U);
    }

    void aSideReadsItsPartAndKeepsTheWorkWithinIt()
    {
        const Folder folder;
        writeAudio(folder / "a.wav", twoSides(), {}, {});
        const Audio whole = readSource(folder / "a.wav", {}).audio;
        const Graph graph = graphOf(whole, steady(0));
        Side side = graph.side();
        side.markers = {{2, 2, "first"}, {20, 21, "second"}};
        const std::vector<AlbumSide> sides =
            splitSide(graph.with(side), std::vector<Song>{{{0, 15, "One"}}, {{15, 29, "Two"}}});
        QCOMPARE(sides[1].title(), "Two");
        QCOMPARE(sides[1].side.markers, (std::vector<Marker>{{5, 6, "second"}}));
        const Audio second = readSource(folder / "a.wav", sides[1].side.settings).audio;
        QVERIFY(std::ranges::equal(second.samples, between(whole, 15, 29)));
        VERIFY_MENTIONS(
            errorOf([&] { readSource(folder / "a.wav", settingsOf("source.from=30")); }), "a.wav");
    }

    void pointsBeginSongsAndANoteOnAFaultIsNone()
    {
        const std::vector<Marker> points{{0, 0, "One"}, {40, 40, "Two"}};
        QCOMPARE(spansOf(songsLabelled(points, 90).songs),
                 (std::vector<Marker>{{0, 40, "One"}, {40, 90, "Two"}}));
        const SongList marked =
            songsMarked(std::vector<Marker>{{0, 40, "One"}, {50, 50.007, "click"}}, 90);
        QCOMPARE(spansOf(marked.songs), (std::vector<Marker>{{0, 40, "One"}}));
        QCOMPARE(marked.notes.size(), 1U);
    }

    void aCueSheetIsReadAsPeopleSaveItAndReadsBack()
    {
        const std::vector<CueTrack> tracks = parseCueSheet(decodeText(
            "REM DATE 1907\r\nperformer \"Caruso\"\r\nTITLE \"Arias\"\r\nFILE \"a b.wav\" WAVE\r\n"
            "\tTRACK 01 AUDIO\r\n TITLE Vesti\r\n INDEX 01 00:00:00\r\n"
            "  TRACK 02 AUDIO\r\n TITLE \"Ridi, è\"\r\n PERFORMER \"Melba\"\r\n"
            " INDEX 00 03:08:00\r\n INDEX 01 03:10:15\r\n"));
        QCOMPARE(tracks.size(), 2U);
        QCOMPARE(tracks[1].file, "a b.wav");
        QCOMPARE(tracks[1].seconds, 190.2);
        QCOMPARE(tracks[0].tags.at("artist"), "Caruso");
        QCOMPARE(tracks[1].tags.at("artist"), "Melba");
        QCOMPARE(tracks[1].tags.at("album"), "Arias");
        const std::vector<CueTrack> again = parseCueSheet(decodeText(cueSheetOf(tracks)));
        QVERIFY(again[1].tags == tracks[1].tags && again[1].seconds == tracks[1].seconds);
        VERIFY_MENTIONS(
            errorOf([] { parseCueSheet("FILE a WAVE\nTRACK 01 AUDIO\nINDEX 01 soon\n"); }),
            "line 3");
    }

    void aStoredAlbumOpensWholeAndMovesWithItsFolder()
    {
        const Album album = parseAlbum(
            bytesOf(QFINDTESTDATA("../../fixtures/version-1.album").toStdString()), "/here");
        const Album moved = parseAlbum(albumAsJson(album, "/here"), "/there");
        QCOMPARE(moved.sides.size(), 2U);
        QCOMPARE(moved.sides[1].side.audioPath, "/there/reel.wav");
        QCOMPARE(moved.sides[0].exported.file, "/there/out/01 One.flac");
        QVERIFY(moved.sides[1].side.settings.is(settingNamed("source.from"), "0.1"));
        QCOMPARE(moved.tagged(1).tags,
                 (TagEdits{{"album", "Arias"}, {"title", "Two"}, {"track", "2"}}));
        VERIFY_MENTIONS(
            errorOf([] { parseAlbum(R"({"format": "recitar album", "version": 9})", "/"); }),
            "newer");
    }

    void anExportIsOutOfDateWhenItsSideOrItsFileChanges()
    {
        const Folder folder;
        Album album{std::vector<AlbumSide>(2)};
        const auto record = [&] {
            for (const std::size_t place : {0, 1}) {
                album.sides[place].exported = ExportRecord::of(
                    folder.write(std::to_string(place), "sound"), album.exportKeys()[place]);
            }
        };
        using enum ExportState;
        QCOMPARE(album.exportStates(), (std::vector{None, None}));
        record();
        album.sides[0].side.markers = {{1, 1, "a note"}};
        album.sides[1].side.settings = settingsOf("eq.treble=3");
        QCOMPARE(album.exportStates(), (std::vector{UpToDate, OutOfDate}));
        folder.write("0", "another sound");
        QCOMPARE(album.exportStates()[0], OutOfDate);

        // With one gain for all, each file depends on every side.
        for (AlbumSide& each : album.sides) {
            each.side.settings = settingsOf("export.loudness=-20 export.album=on");
        }
        record();
        album.sides[1].side.settings.set(settingNamed("eq.treble"), 3);
        QCOMPARE(album.exportStates(), (std::vector{OutOfDate, OutOfDate}));
    }
};

QTEST_GUILESS_MAIN(AlbumTest)
#include "album_test.moc"
