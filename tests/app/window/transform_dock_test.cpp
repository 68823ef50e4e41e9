#include "analysis/pipeline/export.h"
#include "analysis/transform/settings.h"
#include "analysis/transform/transformation.h"
#include "app/document/sounds.h"
#include "tests/app/window/driver.h"
#include "tests/support/vowels.h"
#include "widgets/views/spectrum_view.h"

#include <QAction>
#include <QSlider>
#include <QUndoStack>

using namespace recitar;
using namespace recitar::test;

class TransformDockTest : public QObject {
    Q_OBJECT

    std::unique_ptr<Driver> ui;

    Audio whole(const QString& id) { return readWhole(ui->bench().sounds.sound(id)); }
    Audio transformed() { return whole(sound_id::transformed); }
    void press(const QString& id) { ui->click(ui->centreOf(ui->reveal(id + "-button"))); }
    void undo() { ui->key(Qt::Key_Z, Qt::ControlModifier); }
    transform::WarpCurve curve()
    {
        return *transform::parseWarpCurve(ui->document().settings().text(transform::curveSetting));
    }

private slots:
    void init()
    {
        ui = std::make_unique<Driver>();
        writeAudio(ui->path("vowel.wav").toStdString(), vowel(16000, 3, steady(150)), {}, {});
        ui->open(ui->path("vowel.wav"));
        // These tests know the vowel exactly, and not its restoration.
        ui->reveal("transform.source")->setFocus();
        ui->key(Qt::Key_Up);
        ui->bench().views.editor().setFocus();
        ui->reveal("shift.semitones");
    }
    void cleanup() { ui.reset(); }

    void aSelectionIsShiftedBypassedAndUndone()
    {
        const Audio original = whole(sound_id::original);
        QVERIFY(!ui->bench().sounds.sound(sound_id::transformed));
        ui->type("shift.semitones", "7");
        QCOMPARE(ui->bench().soundChoice.heard(), sound_id::transformed);
        VERIFY_NEAR(centsOff(transformed(), 0.5, 150 * 1.4983), 0, 3);

        QVERIFY(runCli({"transform", ui->path("vowel.wav"), "--semitones", "7", "--set",
                        "export.depth=float", "-o", ui->path("cli.wav")}));
        QVERIFY(readAudio(ui->path("cli.wav").toStdString(), {}).audio.samples ==
                transformed().samples);

        ui->select(1, 2);
        press("transform-selection");
        const Audio part = transformed();
        QVERIFY(std::ranges::equal(between(part, 0, 0.98), between(original, 0, 0.98)));
        VERIFY_NEAR(centsOff(part, 1.5, 150 * 1.4983), 0, 3);

        ui->key(Qt::Key_B);
        QVERIFY(transformed().samples == original.samples);
        undo();
        QVERIFY(transformed().samples == part.samples);
        press("transform-reset");
        QVERIFY(ui->document().settings() == Settings());
        QVERIFY(transformed().samples == original.samples);
        QCOMPARE(ui->bench().soundChoice.heard(), sound_id::restored);
    }

    void aTransformationStartsFromTheRestorationAndExportWritesWhatItNames()
    {
        const auto exported = [this](const QString& name) {
            ui->willChooseFile(ui->path(name));
            ui->key(Qt::Key_E, Qt::ControlModifier | Qt::ShiftModifier);
            ui->settle();
            return readAudio(ui->path(name).toStdString(), {}).audio;
        };
        ui->open(ui->song());
        const auto* action = ui->window().findChild<QAction*>("export-audio");
        QCOMPARE(ui->reveal("transform.source")->focusProxy()->property("currentText"), "Restored");
        ui->type("shift.semitones", "7");
        ui->settle();
        QCOMPARE(ui->history(), QStringList{"Pitch: 7 semitones"});
        VERIFY_AT_MOST(levelDb(between(transformed(), 0.05, 0.3)), -80);

        // The original is heard only to compare.
        ui->key(Qt::Key_O);
        QCOMPARE(action->iconText(), "Export transformed");
        VERIFY_AT_LEAST(snrDb(transformed().samples, exported("shifted.wav").samples), 80);
        QVERIFY(ui->message().contains("shifted.wav"));
        ui->key(Qt::Key_R);
        QCOMPARE(action->iconText(), "Export restored");
        VERIFY_AT_LEAST(snrDb(whole(sound_id::restored).samples, exported("plain.wav").samples),
                        80);
    }

    void aTransformedSoundIsAnalysedAtItsOwnPitch()
    {
        ui->document().edit("The vowel's pitch", {0, trackOf(ui->document().audio(), steady(150))});
        ui->type("shift.semitones", "12");
        ui->settle();
        ui->bench().soundChoice.show(sound_id::transformed);
        ui->reveal("pitch-measures");
        ui->select(1, 2);
        ui->settle();
        QVERIFY2(ui->label("pitch-measures").startsWith("Mean 300.0 Hz"),
                 qPrintable(ui->label("pitch-measures")));
    }

    void aDragOfASliderIsOneStep()
    {
        const QWidget* slider = ui->reveal("formant.ratio-slider");
        const QPoint middle = ui->centreOf(slider) - QPoint(0, 2);
        ui->drag({middle, middle + QPoint(slider->width() / 4, 0)});
        const double ratio = ui->document().settings().number(transform::formantSetting);
        VERIFY_NEAR(ratio, 1.45, 0.15);
        VERIFY_AT_MOST(
            harmonicErrorDb(
                transformed(), 1, 150, [=](double hz) { return vowelAmplitude(hz / ratio); }, 4000),
            1.5);
        QCOMPARE(ui->history().size(), 1);
        undo();
        QCOMPARE(static_cast<const QSlider*>(slider)->value(), 0);
    }

    void aStretchedSoundIsPlayedAndExportedAtItsOwnLength()
    {
        ui->select(1, 2);
        press("transform-selection");
        ui->type("stretch.ratio", "2");
        ui->settle();
        const Audio played = readWhole(ui->bench().sounds.played(sound_id::transformed).sound);
        VERIFY_NEAR(played.seconds(), 4, 0.03);
        QCOMPARE(transformed().size(), ui->document().audio().size());
        ui->willChooseFile(ui->path("longer.wav"));
        press("transform-export");
        ui->settle();
        const Audio written = readAudio(ui->path("longer.wav").toStdString(), {}).audio;
        QCOMPARE(written.size(), played.size());
        VERIFY_AT_LEAST(snrDb(played.samples, written.samples), 70);
    }

    void theSpectrumHasTheEnvelopeBeforeAndAfter()
    {
        const auto curves = [this] { return ui->bench().views.spectrum().shownCurves(); };
        ui->click(ui->at(1, 1000));
        ui->settle();
        const std::size_t plain = curves().size();
        ui->type("formant.curve", "700:700,1400:1800,2800:2800");
        ui->settle();
        QCOMPARE(curves().size(), plain + 2);
        const transform::WarpCurve warp = curve();
        for (const double hz : {700, 1400, 2100}) {
            VERIFY_NEAR(curves().back().values.at(transform::warped(warp, hz)),
                        curves()[plain].values.at(hz), 1.5);
        }
        const Curve wanted = [&](double hz) {
            return vowelAmplitude(transform::unwarped(warp, hz));
        };
        VERIFY_AT_MOST(harmonicErrorDb(transformed(), 1, 150, wanted, 4000), 1);
        undo();
        ui->settle();
        QCOMPARE(curves().size(), plain);
    }

    void previewLoopsTheTransformedSpan()
    {
        ui->select(1, 2);
        press("transform-selection");
        ui->type("shift.semitones", "-3");
        ui->key(Qt::Key_Escape);
        ui->key(Qt::Key_O);
        press("transform-preview");
        QCOMPARE(ui->bench().soundChoice.heard(), sound_id::transformed);
        QVERIFY(ui->window().findChild<QAction*>("loop")->isChecked());
        const Interval played = ui->bench().playback.span();
        VERIFY_NEAR(played.from, 1, 0.02);
        VERIFY_NEAR(played.to, 2, 0.02);
    }

    void theProjectAndTheCommandLineGiveTheExport()
    {
        ui->open(ui->song());
        ui->type("cross.file", ui->path("vowel.wav"));
        ui->type("shift.semitones", "2");
        QVERIFY(ui->document().settings().is(transform::sourceSetting, "restored"));
        // The transformation must follow an edit of the track.
        ui->settle();
        const Audio unedited = transformed();
        ui->select(0.8, 1.1);
        ui->key(Qt::Key_S);
        ui->willChooseFile(ui->path("window.wav"));
        press("transform-export");
        ui->settle();
        const Audio heard = transformed();
        VERIFY_AT_MOST(levelDb(between(heard, 0.9, 1)), levelDb(between(unedited, 0.9, 1)) - 30);

        ui->willChooseFile(ui->path("song.recitar"));
        ui->key(Qt::Key_S, Qt::ControlModifier);
        ui->settle();
        QVERIFY(runCli({"transform", ui->path("song.recitar"), "-o", ui->path("cli.wav")}));
        QVERIFY(readAudio(ui->path("cli.wav").toStdString(), {}).audio.samples ==
                readAudio(ui->path("window.wav").toStdString(), {}).audio.samples);

        ui->restart();
        ui->open(ui->path("song.recitar"));
        QVERIFY(transformed().samples == heard.samples);
    }

    void aMissingSecondSoundIsNamedAndUndone()
    {
        ui->type("shift.semitones", "1");
        ui->type("morph.file", ui->path("absent.wav"));
        ui->settle();
        QVERIFY2(ui->message().contains("absent.wav"), qPrintable(ui->message()));
        QVERIFY(!ui->window().findChild<QAction*>("transform-export")->isEnabled());
        undo();
        VERIFY_NEAR(centsOff(transformed(), 1, 150 * 1.05946), 0, 3);

        ui->type("formant.curve", "900:500,700:800");
        QVERIFY2(ui->message().contains("ascend"), qPrintable(ui->message()));
        QVERIFY(curve().empty());
    }
};

QTEST_MAIN(TransformDockTest)
#include "transform_dock_test.moc"
