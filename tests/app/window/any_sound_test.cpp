#include "analysis/pipeline/export.h"
#include "analysis/pipeline/presets.h"
#include "tests/app/window/driver.h"
#include "tests/support/discs.h"
#include "tests/support/resonant_vowels.h"
#include "tests/support/vowels.h"
#include "tests/support/wav.h"
#include "widgets/controls/message_bar.h"
#include "widgets/views/spectrogram_view.h"

#include <QAbstractButton>
#include <QAction>
#include <QFile>
#include <QTest>

using namespace recitar;
using namespace recitar::test;

/// Sounds that are no old record: the offer of the preset, and envelopes to hear and to edit.
class AnySoundTest : public QObject {
    Q_OBJECT

    std::unique_ptr<Driver> ui;

    void open(const Audio& audio) const
    {
        writeAudio(ui->path("clean.wav").toStdString(), audio,
                   {.sampleFormat = SampleFormat::Float32}, {});
        ui->open(ui->path("clean.wav"));
    }

    void acceptOffer() const
    {
        for (const auto* button : ui->bench().views.messageBar().findChildren<QAbstractButton*>()) {
            if (button->text() == "Clean recording") {
                ui->click(ui->centreOf(button));
            }
        }
        ui->settle();
        QVERIFY(cleanPreset().matches(ui->document().settings()));
    }

    /// Its formants are at 550, 1790 and 2520 Hz.
    void openVowel() const
    {
        open(joined(joined(silence(16000, 0.5), resonantVowels[3].sound(16000, 2, 110)),
                    silence(16000, 0.5)));
        ui->choose("preset-Clean recording");
        ui->settle();
        ui->select(1, 2);
    }

    Audio sound(const QString& id) const
    {
        ui->settle();
        return readWhole(ui->bench().sounds.sound(id));
    }

    static double harmonicDb(const Audio& audio, int number)
    {
        return 20 * std::log10(amplitudeAt(audio, 110.0 * number, 1.2, 1.8));
    }

    QPoint onSpectrum(double hz, double db) const
    {
        const Plot& spectrum = ui->bench().views.spectrum();
        return spectrum.mapTo(&ui->window(), spectrum.map().pixel(hz, db).toPoint());
    }

    EnvelopePeak formant(std::size_t which) const
    {
        return ui->bench().envelopeEditing.editor().formants().at(which);
    }

private slots:
    void init() { ui = std::make_unique<Driver>(); }
    void cleanup() { ui.reset(); }

    void aNoisyRecordOfASingerGetsNoOffer()
    {
        open(withHiss(music(), 0.01));
        QCOMPARE(ui->message(), "");
    }

    void anInstrumentIsFollowedAndKeptWholeAfterOneClick()
    {
        const Curve tune = [](double t) {
            return std::fmod(t, 0.8) < 0.1 ? 0 : 349 * std::exp2(std::floor(t / 0.8) / 6);
        };
        open(harmonicSound(22050, 4, tune, [](double hz) { return 20 / hz; }));
        acceptOffer();
        VERIFY_NEAR(ui->frame(2).pitchHz, tune(2), 2);
        QCOMPARE(ui->bench().soundChoice.heard(), sound_id::original);
        VERIFY_AT_LEAST(snrDb(sound(sound_id::original).samples, sound(sound_id::restored).samples),
                        100);
        QCOMPARE(ui->reveal("transform.source")->focusProxy()->property("currentText"), "Original");
        QVERIFY(ui->bench().views.spectrogram().frequencies().logarithmic);

        ui->choose("preset-Standard");
        QVERIFY(ui->document().settings() == Settings());
        QCOMPARE(ui->bench().soundChoice.heard(), sound_id::restored);
    }

    void speechGetsItsOwnViewForThatFileAlone()
    {
        const Curve syllables = [](double t) {
            return std::fmod(t, 0.3) < 0.08 ? 0 : 170 - 200 * std::fmod(t, 0.3);
        };
        open(withHiss(vowel(16000, 4, syllables), 1e-4));
        QVERIFY2(ui->message().contains("speech"), qPrintable(ui->message()));
        acceptOffer();
        const auto* formants = ui->window().findChild<QAction*>("formants");
        QCOMPARE(ui->bench().picture.windowSeconds(), 0.005);
        QVERIFY(formants->isChecked() &&
                !ui->bench().views.spectrogram().frequencies().logarithmic);
        ui->willAnswer("Discard");
        ui->open(ui->song());
        QCOMPARE(ui->bench().picture.windowSeconds(), 0.06);
        QVERIFY(!formants->isChecked() &&
                ui->bench().views.spectrogram().frequencies().logarithmic);
    }

    void aStereoFileIsSaidToBeMadeMono()
    {
        std::vector<float> both;
        for (const float sample : vowel(8000, 1, steady(200)).samples) {
            both.insert(both.end(), {sample, 0.8F * sample});
        }
        QFile file(ui->path("stereo.wav"));
        QVERIFY(file.open(QFile::WriteOnly) &&
                file.write(QByteArray::fromStdString(wavOf(both, 2))) > 0 && file.flush());
        ui->open(file.fileName());
        QVERIFY2(ui->message().contains("made mono"), qPrintable(ui->message()));
    }

    void eachEstimatorIsHeardWithOneClick()
    {
        openVowel();
        const Settings settings = ui->document().settings();
        const auto rebuilt = [this](const QString& name) {
            ui->click(ui->centreOf(ui->reveal("hear-" + name)));
            return sound(ui->bench().soundChoice.heard());
        };
        const Audio byTdc = rebuilt("tdc");
        VERIFY_NEAR(ui->bench().playback.span().from, 1, 0.02);
        for (const int number : {5, 10, 16}) {
            VERIFY_NEAR(harmonicDb(byTdc, number), harmonicDb(sound(sound_id::original), number),
                        1.5);
        }
        VERIFY_AT_MOST(snrDb(byTdc.samples, rebuilt("channel").samples), 30);
        QVERIFY(ui->document().settings() == settings);
        ui->select(0.1, 0.3);
        rebuilt("lpc");
        QVERIFY(ui->message().contains("silent here"));
    }

    void aFormantIsDraggedHeardSavedAndUndone()
    {
        openVowel();
        ui->choose("edit-formants");
        ui->settle();
        const auto [hz, db] = formant(1);
        ui->drag({onSpectrum(hz, db), onSpectrum(1600, db), onSpectrum(1320, db)});
        QCOMPARE(ui->history().size(), 2);
        VERIFY_NEAR(formant(1).hz, 1320, 30);
        QCOMPARE(ui->bench().soundChoice.heard(), sound_id::restored);
        const Audio original = sound(sound_id::original);
        const Audio moved = sound(sound_id::restored);
        VERIFY_NEAR(harmonicDb(moved, 12), harmonicDb(original, 16), 2.5);
        VERIFY_NEAR(harmonicDb(moved, 5), harmonicDb(original, 5), 0.1);

        ui->willChooseFile(ui->path("edited.recitar"));
        ui->key(Qt::Key_S, Qt::ControlModifier);
        ui->settle();
        QVERIFY(runCli({"restore", ui->path("edited.recitar"), "-o", ui->path("cli.wav")}));
        QVERIFY(readAudio(ui->path("cli.wav").toStdString(), {}).audio.samples == moved.samples);

        ui->key(Qt::Key_Z, Qt::ControlModifier);
        VERIFY_NEAR(formant(1).hz, hz, 0.01);
        VERIFY_AT_LEAST(snrDb(original.samples, sound(sound_id::restored).samples), 100);
    }

    void theKeysAndTheWheelChangeAFormantInOneStep()
    {
        openVowel();
        ui->choose("edit-formants");
        ui->settle();
        const auto [hz, db] = formant(1);
        ui->key(Qt::Key_PageUp);
        for (const int key : {Qt::Key_Up, Qt::Key_Up, Qt::Key_Up, Qt::Key_Right, Qt::Key_Right}) {
            ui->key(key);
        }
        VERIFY_NEAR(formant(1).hz, hz + 40, 15);
        VERIFY_NEAR(formant(1).levelDb, db + 3, 0.3);
        const auto width = [this] {
            const EnvelopePoints& points = ui->document().envelopeEdits().at(0).points;
            return points[3].toHz - points[1].toHz;
        };
        const double narrow = width();
        ui->wheel(onSpectrum(formant(1).hz, formant(1).levelDb), 2);
        VERIFY_NEAR(width() / narrow, 1.32, 0.01);
        QCOMPARE(ui->history().size(), 2);
    }

    void anEnvelopeIsDrawnAndTakenBack()
    {
        openVowel();
        ui->choose("draw-envelope");
        ui->settle();
        ui->drag({onSpectrum(900, -50), onSpectrum(1500, -50)});
        VERIFY_NEAR(harmonicDb(sound(sound_id::restored), 11), -50, 1.5);
        ui->choose("take-back-envelope");
        QVERIFY(ui->document().envelopeEdits().empty());
        ui->key(Qt::Key_F7);
        QVERIFY(ui->bench().envelopeEditing.editor().mode() == EnvelopeEditor::Mode::Off);
    }

    void theMeanSpectrumShowsWithTheMeasures()
    {
        openVowel();
        const auto last = [this] { return ui->bench().views.spectrum().shownCurves().back(); };
        ui->reveal("pitch-measures");
        ui->settle();
        QVERIFY(last().name.startsWith("Mean of the selection"));
        VERIFY_NEAR(last().values.at(550), harmonicDb(sound(sound_id::original), 5), 1);
        ui->reveal("estimators-dock");
        QVERIFY(!last().name.startsWith("Mean"));
    }
};

QTEST_MAIN(AnySoundTest)
#include "any_sound_test.moc"
