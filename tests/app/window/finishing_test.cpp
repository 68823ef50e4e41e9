#include "analysis/finish/cut.h"
#include "analysis/finish/horn/settings.h"
#include "analysis/pipeline/all_settings.h"
#include "analysis/pipeline/export.h"
#include "tests/app/window/driver.h"
#include "tests/support/albums/loudness.h"
#include "tests/support/discs.h"
#include "widgets/views/finish/equaliser_view.h"

using namespace recitar;
using namespace recitar::test;

namespace {

using Handle = CutHandles::Handle;

} // namespace

class FinishingTest : public QObject {
    Q_OBJECT

    std::unique_ptr<Driver> ui;

    double number(const char* setting) const
    {
        return ui->document().settings().numberOr(settingNamed(setting), -1);
    }
    Audio heard(const QString& id = sound_id::restored) const
    {
        ui->settle();
        return readWhole(ui->bench().sounds.sound(id));
    }
    Source read(const QString& name) const { return readAudio(ui->path(name).toStdString(), {}); }
    /// With a lead-in and a run-out.
    void openSide()
    {
        const Audio side = withHiss(harmonicSound(
            16000, 8, [](double t) { return songPitch(t - 1); }, [](double hz) { return 9 / hz; }));
        writeAudio(ui->path("side.wav").toStdString(), side, {}, {});
        ui->open(ui->path("side.wav"));
    }
    void exportTo(const QString& name)
    {
        ui->willChooseFile(ui->path(name));
        ui->choose("export-audio");
        ui->settle();
    }
    void dragHandle(Handle handle, double bySeconds, bool release = true)
    {
        const CutHandles& handles = ui->bench().cutting.handles();
        const QPoint from = handles.mapTo(&ui->window(), handles.placeOf(handle).toPoint());
        const double pixels = ui->at(1 + bySeconds, 500).x() - ui->at(1, 500).x();
        ui->drag({from, from + QPoint(qRound(pixels), 0)}, {}, release);
    }

private slots:
    void init() { ui = std::make_unique<Driver>(); }
    void cleanup() { ui.reset(); }

    void theHandlesCutWhatIsHeardAndWritten()
    {
        ui->open(ui->song());
        const Audio whole = heard();
        dragHandle(Handle::Start, 0.7);
        dragHandle(Handle::End, -0.6);
        dragHandle(Handle::FadeIn, 0.4);
        VERIFY_NEAR(number("cut.from"), 0.7, 0.01);
        VERIFY_NEAR(number("cut.to"), 2.4, 0.01);
        VERIFY_NEAR(number("cut.fade-in"), 0.4, 0.01);
        QCOMPARE(ui->history().size(), 3);
        QCOMPARE(ui->bench().timeline.visible(), ui->bench().timeline.whole());
        const Audio cut = heard();
        VERIFY_AT_MOST(levelDb(between(cut, 0.55, 0.68)), -150);
        VERIFY_NEAR(levelDb(between(cut, 0.88, 0.92)), levelDb(between(whole, 0.88, 0.92)) - 6, 1);

        exportTo("window.wav");
        VERIFY_AT_LEAST(snrDb(between(cut, number("cut.from"), number("cut.to")),
                              read("window.wav").audio.samples),
                        60);
        for (int step = 0; step < 3; ++step) {
            ui->key(Qt::Key_Z, Qt::ControlModifier);
        }
        QVERIFY(heard().samples == whole.samples);
        dragHandle(Handle::Start, 0.5, false);
        ui->key(Qt::Key_Escape);
        QTest::mouseRelease(ui->window().windowHandle(), Qt::LeftButton);
        QVERIFY(ui->history().isEmpty());
    }

    void theSuggestionAndTheSelectionCut()
    {
        openSide();
        ui->key(Qt::Key_T, Qt::ControlModifier | Qt::ShiftModifier);
        ui->settle();
        VERIFY_NEAR(number("cut.from"), 1.2, 0.2);
        VERIFY_NEAR(number("cut.to"), 4.4, 0.2);
        QCOMPARE(number("cut.fade-out"), runOutSeconds);
        ui->select(2, 3);
        ui->key(Qt::Key_T, Qt::ControlModifier);
        VERIFY_NEAR(number("cut.to"), 3, 0.02);
        ui->choose("cut-none");
        QVERIFY(ui->document().settings() == Settings());
    }

    void aDragOfTheEqualiserIsOneStepAndIsHeard()
    {
        ui->open(ui->song());
        const Audio flat = heard();
        const auto* view = static_cast<EqualiserView*>(ui->reveal("equaliser"));
        QTRY_VERIFY(!view->spectrum().levelDb.empty());
        VERIFY_AT_LEAST(view->spectrum().at(220), view->spectrum().at(80) + 20);
        const auto place = [&](QPointF pixel) {
            return view->mapTo(&ui->window(), pixel.toPoint());
        };
        ui->drag({place(view->placeOf(2)), place(view->map().pixel(220, -12))});
        VERIFY_NEAR(number("eq.bell1"), -12, 0.5);
        VERIFY_NEAR(number("eq.bell1-at"), 220, 6);
        QCOMPARE(ui->history().size(), 1);
        VERIFY_NEAR(amplitudeAt(heard(), 220, 0.9, 1.1) / amplitudeAt(flat, 220, 0.9, 1.1), 0.25,
                    0.03);
        ui->wheel(place(view->placeOf(2)), 4);
        VERIFY_NEAR(number("eq.bell1-q"), 2.8, 0.02);
        ui->doubleClick(place(view->placeOf(2)));
        QVERIFY(heard().samples == flat.samples);
    }

    void bedAndSurfaceShareOneFader()
    {
        openSide();
        ui->reveal("noise-kind");
        pick(&ui->window(), "noise-kind", 1);
        VERIFY_NEAR(levelDb(between(heard(), 0, 0.3)),
                    levelDb(between(heard(sound_id::original), 0, 0.3)) - 20, 2);
        pick(&ui->window(), "noise-kind", 0);
        QVERIFY(ui->document().settings() == settingsOf("mix.surface=-20"));
    }

    void remasterIsOneSwitchWithEdgesToDragAndAKeyToCompare()
    {
        const Audio side =
            withHiss(harmonicSound(22050, 3, songPitch,
                                   [](double hz) { return hz < 300 || hz > 3500 ? 0 : 20 / hz; }),
                     0.002);
        writeAudio(ui->path("horn.wav").toStdString(), side, {}, {});
        ui->open(ui->path("horn.wav"));
        const Audio faithful = heard();
        ui->key(Qt::Key_R, Qt::ControlModifier);
        ui->settle();
        QVERIFY(ui->document().settings() == withRemaster({}, true));
        QVERIFY2(ui->label("horn-report").contains("holds music from"),
                 qPrintable(ui->label("horn-report")));
        VERIFY_AT_MOST(snrDb(faithful.samples, heard().samples), 30);

        ui->key(Qt::Key_Z);
        QCOMPARE(ui->bench().soundChoice.heard(), sound_id::faithful);
        QVERIFY(heard(sound_id::faithful).samples == faithful.samples);
        ui->key(Qt::Key_Z);
        QCOMPARE(ui->bench().soundChoice.heard(), sound_id::restored);

        auto* view = static_cast<EqualiserView*>(ui->reveal("horn-curve"));
        const auto inWindow = [&](QPointF place) {
            return view->mapTo(&ui->window(), place.toPoint());
        };
        const qsizetype steps = ui->history().size();
        ui->drag({inWindow(view->placeOf(1)), inWindow(view->map().pixel(2200, -30))});
        VERIFY_NEAR(number("horn.high-edge"), 2200, 100);
        QCOMPARE(ui->history().size(), steps + 1);
        ui->doubleClick(inWindow(view->placeOf(1)));
        QCOMPARE(number("horn.high-edge"), -1);

        ui->key(Qt::Key_Z, Qt::ShiftModifier);
        QCOMPARE(ui->bench().soundChoice.heard(), sound_id::added);
        ui->key(Qt::Key_R, Qt::ControlModifier);
        ui->settle();
        QCOMPARE(ui->bench().soundChoice.heard(), sound_id::restored);
        QVERIFY(heard().samples == faithful.samples);
    }

    void theAddedBandIsShownAndNeedsRoom()
    {
        const Audio side = withHiss(
            harmonicSound(8000, 3, songPitch, [](double hz) { return hz < 300 ? 0 : 20 / hz; }),
            1e-4);
        writeAudio(ui->path("low.wav").toStdString(), side, {}, {});
        ui->open(ui->path("low.wav"));
        ui->choose("remaster");
        ui->settle();
        QVERIFY2(ui->label("horn-report").contains("higher sample rate"),
                 qPrintable(ui->label("horn-report")));
        const PitchTrack track = ui->track();
        ui->willSetUpExport([](QWidget* dialog) { typeInto(dialog, "export.rate", "44100"); });
        exportTo("high.wav");
        QCOMPARE(ui->track(), track);
        const Audio written = read("high.wav").audio;
        VERIFY_AT_LEAST(snrDb(resample(heard(), 44100).samples, written.samples), 60);
        ui->choose("show-added");
        QCOMPARE(ui->bench().soundChoice.shown(), sound_id::added);
        const Audio added = heard(sound_id::added);
        VERIFY_AT_LEAST(levelDb(difference(added, resample(resample(added, 8000), 22050)).samples),
                        -80);
    }

    void theDialogIsRememberedAndTheProjectGivesTheSameFile()
    {
        ui->open(ui->song());
        ui->type("cut.fade-out", "1");
        ui->type("eq.treble", "3");
        ui->willSetUpExport([](QWidget* dialog) {
            pick(dialog, "export-format", 1);
            typeInto(dialog, "export.rate", "many");
            QVERIFY(textOf(dialog, "export-note").contains("cannot be"));
            typeInto(dialog, "export.rate", "48000 Hz");
            typeInto(dialog, "export.loudness", "-20\t");
            typeInto(dialog, "tag-title", "<b>Ridi</b> & co");
        });
        exportTo("window");
        const Source made = read("window.flac");
        QCOMPARE(made.audio.rate, 48000);
        VERIFY_NEAR(loudnessOf(made.audio), -20, 0.1);
        QCOMPARE(made.info.tags.at("title"), "<b>Ridi</b> & co");
        ui->willChooseFile(ui->path("song.recitar"));
        ui->choose("save");
        ui->settle();
        QVERIFY(runCli({"restore", ui->path("song.recitar"), "-o", ui->path("cli.flac")}));
        QVERIFY(contentsOf(ui->path("cli.flac")) == contentsOf(ui->path("window.flac")));

        ui->restart();
        ui->open(ui->path("window.flac"));
        ui->choose("show-source");
        QVERIFY(ui->label("source-details").contains("48 kHz, mono\nTitle: <b>Ridi</b> & co"));
        ui->open(ui->song("next.wav"));
        exportTo("next");
        QCOMPARE(read("next.flac").audio.rate, 48000);
        QVERIFY(read("next.flac").info.tags.empty());
    }

    void theCodingHistorySaysWhatEachExportIs()
    {
        const Source song = readAudio(ui->song().toStdString(), {});
        writeAudio(ui->path("master.wav").toStdString(), song.audio,
                   {.broadcast = BroadcastFields{.description = "Side A"}}, {});
        ui->open(ui->path("master.wav"));
        ui->type("eq.treble", "3");
        const auto lastLine = [&](const QString& name) {
            return QString::fromStdString(read(name).info.broadcast->codingHistory)
                .trimmed()
                .section('\n', -1)
                .section("; ", 1);
        };
        exportTo("restored.wav");
        QCOMPARE(lastLine("restored.wav"), "voice restored; eq.treble 3");
        for (const QString& id : {sound_id::original, sound_id::removed}) {
            ui->willChooseFile(ui->path(id + ".wav"));
            ui->bench().exports.exportSound(id);
            ui->settle();
        }
        QCOMPARE(lastLine("original.wav"), "original sound");
        QVERIFY(lastLine("removed.wav").startsWith("what the restoration removed"));
        ui->willSetUpExport([](QWidget* dialog) { pick(dialog, "export-part", 3); });
        exportTo("a.wav");
        QCOMPARE(lastLine("a.surface.wav"), "surface stem");
    }

    void theOriginalIsNotWrittenLikeTheLastAccessCopy()
    {
        ui->open(ui->song());
        ui->willSetUpExport([this](QWidget* dialog) {
            typeInto(dialog, "export.rate", "22050");
            typeInto(dialog, "export.loudness", "-8\t");
            ui->settle();
            QCOMPARE(textOf(dialog, "export-summary"), "The voice alone. Engine: Harmonic.");
            const QString level = columnOf(dialog, "export-files", 2).front();
            QVERIFY2(level.contains("LUFS") && level.contains("limit"), qPrintable(level));
        });
        exportTo("access.wav");
        ui->willChooseFile(ui->path("original.wav"));
        ui->bench().exports.exportSound(sound_id::original);
        ui->settle();
        QVERIFY(read("original.wav").audio.samples == read("song.wav").audio.samples);
    }

    void theSelectionAndTheRegionsAreFilesOfTheirOwn()
    {
        ui->open(ui->song());
        for (const auto& [from, note] : {std::pair{0.5, "One/1"}, {1.8, "Two"}}) {
            ui->select(from, from + 1);
            ui->key(Qt::Key_B, Qt::ControlModifier);
            ui->enter(note);
        }
        ui->select(1.6, 1.63);
        ui->key(Qt::Key_B, Qt::ControlModifier);
        ui->enter("a click");
        ui->select(1, 1.4);
        ui->willSetUpExport([](QWidget* dialog) { pick(dialog, "export-part", 1); });
        exportTo("bit.wav");
        VERIFY_NEAR(read("bit.wav").audio.seconds(), 0.4, 0.02);
        ui->willSetUpExport([](QWidget* dialog) {
            pick(dialog, "export-part", 2);
            QCOMPARE(columnOf(dialog, "export-files", 1),
                     (QStringList{"not written yet", "left out", "not written yet"}));
        });
        exportTo("a.wav");
        VERIFY_NEAR(read("a-01-One_1.wav").audio.seconds(), 1, 0.02);
        ui->willChooseFile(ui->path("song.recitar"));
        ui->choose("save");
        ui->settle();
        QVERIFY(
            runCli({"restore", ui->path("song.recitar"), "--regions", "-o", ui->path("b.wav")}));
        QVERIFY(contentsOf(ui->path("a-02-Two.wav")) == contentsOf(ui->path("b-02-Two.wav")));
        QVERIFY(runCli({"restore", ui->path("song.wav"), "--from", "1", "--to", "2", "--tag",
                        "Artist=A = B", "-o", ui->path("c.wav")}));
        QCOMPARE(read("c.wav").info.tags.at("artist"), "A = B");
        QCOMPARE(read("c.wav").audio.seconds(), 1.0);
    }
};

QTEST_MAIN(FinishingTest)
#include "finishing_test.moc"
