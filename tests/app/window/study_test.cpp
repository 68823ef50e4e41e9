#include "analysis/io/audio/audio_file.h"
#include "analysis/pipeline/export.h"
#include "app/window/study/envelopes.h"
#include "tests/app/window/driver.h"
#include "tests/support/sounds.h"
#include "widgets/views/spectrogram_view.h"

#include <QAction>
#include <QComboBox>
#include <QLabel>
#include <QTableWidget>

using namespace recitar;
using namespace recitar::test;

class StudyTest : public QObject {
    Q_OBJECT

    std::unique_ptr<Driver> ui;

    /// Two seconds at 200 Hz, with one formant, at 1500 Hz.
    QString vowel() const
    {
        const auto amplitude = [](double hz) { return 0.1 / std::hypot(1, (hz - 1500) / 150); };
        const QString path = ui->path("vowel.wav");
        writeAudio(
            path.toStdString(),
            mixed(harmonicSound(
                      8000, 2,
                      [](double t) { return t > 0.3 && t < 1.7 ? 200 + 2 * std::sin(35 * t) : 0; },
                      amplitude),
                  whiteNoise(8000, 2, 0.0003)),
            {}, {});
        return path;
    }

    void tick(const QString& name) const
    {
        QWidget* box = ui->reveal("estimator-" + name);
        ui->click(box->mapTo(&ui->window(), QPoint(8, box->height() / 2)));
        // Under the pointer, an estimator is highlighted.
        QTest::mouseMove(ui->window().windowHandle(), QPoint(1, 1));
    }

    /// With the arrow keys.
    void chooseEstimator(std::string_view name) const
    {
        QWidget* list = ui->reveal("chosen-estimator");
        list->setFocus();
        const auto row = static_cast<int>(&estimatorNamed(name) - estimators().data());
        const int steps = row - static_cast<QComboBox*>(list)->currentIndex();
        for (int step = 0; step < std::abs(steps); ++step) {
            QTest::keyClick(list, steps > 0 ? Qt::Key_Down : Qt::Key_Up);
        }
        QCOMPARE(static_cast<QComboBox*>(list)->currentData().toString().toStdString(), name);
    }

    /// Once everything that drawing asks for has arrived.
    QImage picture() const
    {
        for (int round = 0; round < 3; ++round) {
            ui->bench().views.spectrogram().flush();
            ui->bench().views.spectrum().flush();
            ui->settle();
        }
        return ui->window().grab().toImage();
    }

    /// The part of the pixels along a frequency, in the middle of the note, that differ.
    double changedAlong(double hz, const QImage& before, const QImage& after) const
    {
        const QPoint from = ui->at(0.7, hz);
        const QPoint to = ui->at(1.3, hz);
        int changed = 0;
        for (int x = from.x(); x < to.x(); ++x) {
            const QRect strip(x, from.y() - 2, 1, 5);
            changed += before.copy(strip) != after.copy(strip) ? 1 : 0;
        }
        return static_cast<double>(changed) / (to.x() - from.x());
    }

    Audio sound(const QString& id) const { return readWhole(ui->bench().sounds.sound(id)); }

private slots:
    void init()
    {
        ui = std::make_unique<Driver>();
        ui->open(vowel());
        VERIFY_NEAR(ui->frame(1).pitchHz, 200, 4);
        ui->key(Qt::Key_F8);
        QTest::qWait(30);
    }

    void cleanup() { ui.reset(); }

    void theTableAndTheMarksFollowTheTicks()
    {
        ui->click(ui->at(1, 500));
        for (const char* name : {"true-envelope", "lpc", "tdc", "tdc-masked"}) {
            tick(name);
        }
        const QImage marked = picture();
        auto* table = static_cast<QTableWidget*>(ui->reveal("estimator-figures"));
        const auto figure = [&](int row, int column) {
            return table->item(row, column)->text().remove(" dB").toDouble();
        };
        QTRY_VERIFY(table->rowCount() == 3 && figure(2, 2) > 0);
        QCOMPARE(table->item(0, 0)->text(), "LPC");
        VERIFY_AT_LEAST(figure(0, 3), 3);
        QCOMPARE(table->item(1, 1)->text(), "0.0 dB");
        QCOMPARE(table->item(1, 3)->text(), "");
        VERIFY_AT_LEAST(figure(2, 1), 0.5);
        VERIFY_AT_MOST(figure(2, 2), figure(1, 2));

        // Far under every curve there is only the hatching of the masking threshold.
        const Plot& spectrum = ui->bench().views.spectrum();
        const QPoint low = spectrum.mapTo(
            &ui->window(), spectrum.map().pixel(1500, spectrum.map().y.at(0.1)).toPoint());
        ui->choose("peaks");
        const QRect patch(low, QSize(6, 1));
        QVERIFY(picture().copy(patch) != marked.copy(patch));
    }

    void withEverythingTickedEachEnvelopeCatchesUpWithADrag()
    {
        for (const Estimator& estimator : estimators()) {
            ui->bench().envelopes.setTicked(estimator, true);
        }
        const int ruler = ui->bench().views.spectrogram().mapTo(&ui->window(), QPoint(0, 10)).y();
        ui->drag({{ui->at(0.1, 500).x(), ruler}, {ui->at(1.2, 500).x(), ruler}});
        VERIFY_NEAR(ui->bench().timeline.cursor(), 1.2, 0.01);
        ui->settle();
        for (const Envelopes::Curve& curve : ui->bench().envelopes.curves()) {
            QCOMPARE(curve.seconds, ui->bench().timeline.cursor());
            VERIFY_AT_LEAST(curve.envelope.curve.at(1500), curve.envelope.curve.at(600) + 8);
        }
    }

    void ridgesLieOnTheFormantAndFollowEdits()
    {
        ui->key(Qt::Key_Home);
        const QImage coloured = picture();
        ui->bench().picture.setMuted(true);
        const QImage plain = picture();
        ui->key(Qt::Key_D);
        VERIFY_AT_LEAST(changedAlong(1500, plain, picture()), 0.6);
        QCOMPARE(changedAlong(700, plain, picture()), 0);
        ui->select(0.2, 1.8);
        ui->key(Qt::Key_S);
        ui->key(Qt::Key_Escape);
        QCOMPARE(changedAlong(1500, plain, picture()), 0);
        ui->key(Qt::Key_Z, Qt::ControlModifier);
        VERIFY_AT_LEAST(changedAlong(1500, plain, picture()), 0.6);
        tick("true-envelope");
        QCOMPARE(changedAlong(1500, coloured, picture()), 0);
    }

    void theEnvelopePictureFillsTheGapsBetweenHarmonics()
    {
        const auto brightness = [&] { return qGray(picture().pixel(ui->at(1, 1500))); };
        const int plain = brightness();
        ui->choose("envelope-picture-blended");
        const int blended = brightness();
        ui->choose("envelope-picture-alone");
        const int alone = brightness();
        VERIFY_AT_LEAST(blended, plain + 20);
        VERIFY_AT_LEAST(alone, blended + 10);
        chooseEstimator("cepstrum");
        VERIFY_AT_MOST(brightness(), alone - 10);
        ui->choose("envelope-picture-off");
        QCOMPARE(brightness(), plain);
    }

    void envelopesAndResidualAreThoseOfTheCommandLine()
    {
        chooseEstimator("tdc-bounded");
        tick("tdc-bounded");
        ui->type("tdc-bounded.deviation", "2");
        QCOMPARE(ui->document().settings().number(estimatorNamed("tdc-bounded").settings[1]), 2);
        const auto exported = [&](const QString& action, const QString& name) {
            ui->willChooseFile(ui->path(name));
            ui->choose(action);
            ui->settle();
            return contentsOf(ui->path(name));
        };
        const auto written = [&](const QStringList& more) {
            return runCli(QStringList{"envelope", ui->path("vowel.wav"), "-o", ui->path("cli.csv"),
                                      "--force", "--estimator", "tdc-bounded", "--set",
                                      "tdc-bounded.deviation=2"} +
                          more)
                       ? contentsOf(ui->path("cli.csv"))
                       : "failed";
        };
        const auto text = [](double seconds) { return QString::number(seconds, 'g', 17); };
        const Timeline& timeline = ui->bench().timeline;
        ui->click(ui->at(1, 500));
        QCOMPARE(exported("export-envelope-frame", "frame.csv"),
                 written({"--at", text(timeline.cursor())}));
        ui->select(0.8, 0.9);
        QCOMPARE(exported("export-envelope-selection", "some.csv"),
                 written({"--from", text(timeline.selection().from), "--to",
                          text(timeline.selection().to)}));
        QVERIFY(exported("export-envelope-file", "all.csv") ==
                written({"--residual", ui->path("cli.wav")}));
        QVERIFY(exported("export-residual", "residual.wav").size() > 16000);
        const auto samples = [&](const QString& name) {
            return readAudio(ui->path(name).toStdString(), {}).audio.samples;
        };
        QVERIFY(samples("residual.wav") == samples("cli.wav"));
    }

    void theResidualIsFlatAndCanBeShownAndHeard()
    {
        ui->click(ui->at(1, 500));
        ui->choose("show-residual");
        ui->settle();
        const Spectrum& flat = ui->bench().envelopes.curves().front().envelope.curve;
        VERIFY_NEAR(flat.at(1500), flat.at(600), 2);
        ui->choose("show-residual");
        QCOMPARE(ui->bench().soundChoice.shown(), sound_id::original);
        ui->choose("play-residual");
        QCOMPARE(ui->bench().soundChoice.heard(), "residual");
    }

    void aSelectionBecomesPartialsAModelAndAResidual()
    {
        QVERIFY(!ui->window().findChild<QAction*>("play-model")->isEnabled());
        ui->select(0.6, 1.4);
        const QImage plain = picture();
        ui->key(Qt::Key_Q);
        const QImage drawn = picture();
        VERIFY_AT_LEAST(changedAlong(600, plain, drawn), 0.95);
        QCOMPARE(changedAlong(700, plain, drawn), 0);

        const Audio& original = ui->document().audio();
        const Audio model = sound("model");
        VERIFY_AT_LEAST(snrDb(between(original, 0.61, 1.39), between(model, 0.61, 1.39)), 36);
        VERIFY_AT_LEAST(snrDb(between(original, 0.61, 1.39),
                              between(mixed(model, sound("model-residual")), 0.61, 1.39)),
                        120);
        VERIFY_AT_MOST(levelDb(between(model, 0, 0.59)), -200);
        QVERIFY(static_cast<QLabel*>(ui->reveal("partials-result"))->text().contains("3 layers"));
        ui->choose("play-model-residual");
        QCOMPARE(ui->bench().soundChoice.heard(), "model-residual");

        ui->choose("show-model");
        ui->open(ui->song());
        QVERIFY(!ui->bench().sounds.sound("model"));
        QCOMPARE(ui->bench().soundChoice.shown(), sound_id::original);
    }

    void decomposeWritesAModelAndAResidualThatMakeUpTheSound()
    {
        const QStringList command{
            "decompose", ui->path("vowel.wav"), "-o", ui->path("model.wav"), "--layers", "1"};
        QVERIFY(!runCli(command + QStringList{"--residual", ui->path("model.wav")}));
        QVERIFY(!runCli(command + QStringList{"--partials", ui->path("partials.txt")}));
        QVERIFY(runCli(command + QStringList{"--residual", ui->path("left.wav"), "--partials",
                                             ui->path("partials.csv")}));
        const auto read = [&](const QString& name) {
            return readAudio(ui->path(name).toStdString(), {}).audio;
        };
        const Audio& original = ui->document().audio();
        VERIFY_AT_LEAST(snrDb(original.samples, read("model.wav").samples), 24);
        VERIFY_AT_LEAST(snrDb(original.samples, mixed(read("model.wav"), read("left.wav")).samples),
                        100);
        QVERIFY(contentsOf(ui->path("partials.csv")).contains("\n1.0000000,1,7,"));
    }
};

QTEST_MAIN(StudyTest)
#include "study_test.moc"
