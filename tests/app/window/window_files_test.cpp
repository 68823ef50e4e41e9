#include "analysis/io/output_file.h"
#include "analysis/pipeline/export.h"
#include "analysis/restore/engines.h"
#include "tests/app/window/driver.h"
#include "tests/support/files.h"
#include "tests/support/sounds.h"
#include "tests/support/vowels.h"
#include "widgets/views/spectrogram_view.h"

#include <QDir>
#include <QLabel>
#include <QMenu>
#include <QMimeData>
#include <QRegularExpression>

using namespace recitar;
using namespace recitar::test;

class WindowFilesTest : public QObject {
    Q_OBJECT

    std::unique_ptr<Driver> ui;

    void openAndCorrect()
    {
        ui->open(ui->song());
        ui->select(0.8, 1);
        ui->key(Qt::Key_S);
    }

    void through(const QString& action, const QString& name)
    {
        ui->willChooseFile(ui->path(name));
        ui->choose(action);
        ui->settle();
    }

    void write(const QString& name, const QByteArray& contents)
    {
        QFile file(ui->path(name));
        QVERIFY(file.open(QIODevice::WriteOnly));
        file.write(contents);
    }

    Audio read(const QString& name) { return readAudio(ui->path(name).toStdString(), {}).audio; }
    QStringList copies()
    {
        return QDir(ui->path("data/recitar/recovery")).entryList({"*.recitar"});
    }

private slots:
    void init() { ui = std::make_unique<Driver>(); }
    void cleanup() { ui.reset(); }

    void theExportEqualsTheCommandLines_data()
    {
        QTest::addColumn<QString>("engine");
        QTest::addColumn<QString>("ending");
        QTest::newRow("harmonic") << "harmonic" << ".wav";
        QTest::newRow("miller") << "miller" << ".flac";
    }

    void theExportEqualsTheCommandLines()
    {
        QFETCH(QString, engine);
        QFETCH(QString, ending);
        ui->willChooseFile(ui->song());
        ui->key(Qt::Key_O, Qt::ControlModifier);
        ui->settle();
        QTest::keyClicks(ui->reveal("engine")->focusProxy(), engine);
        QVERIFY(ui->document().settings().is(engineSetting, engine.toStdString()));
        ui->select(0.8, 1.2);
        ui->key(Qt::Key_S);
        ui->select(2, 2.4);
        ui->key(Qt::Key_S);
        ui->settle();
        ui->key(Qt::Key_Z, Qt::ControlModifier);
        through("export-audio", "window" + ending);
        through("export-track", "track.csv");
        through("save", "song.recitar");

        const Audio exported = read("window" + ending);
        VERIFY_AT_MOST(levelDb(between(exported, 0.9, 1.1)), -80);
        VERIFY_AT_LEAST(levelDb(between(exported, 2.1, 2.3)), -30);
        QVERIFY(runCli({"restore", ui->path("song.wav"), "--pitch", ui->path("track.csv"),
                        "--engine", engine, "-o", ui->path("track" + ending)}));
        QVERIFY(runCli({"restore", ui->path("song.recitar"), "-o", ui->path("project" + ending)}));
        QVERIFY(contentsOf(ui->path("window" + ending)) == contentsOf(ui->path("track" + ending)));
        QVERIFY(contentsOf(ui->path("window" + ending)) ==
                contentsOf(ui->path("project" + ending)));
    }

    void theStemsSumToTheInput()
    {
        openAndCorrect();
        ui->willSetUpExport([](QWidget* dialog) { pick(dialog, "export-part", 3); });
        through("export-audio", "side.wav");
        const Audio sum = mixed(mixed(read("side.voice.wav"), read("side.accompaniment.wav")),
                                read("side.surface.wav"));
        VERIFY_AT_LEAST(snrDb(read("song.wav").samples, sum.samples), 90);
    }

    void anUnreadableFileIsNamedAndTheDocumentStays()
    {
        openAndCorrect();
        const QString name = hasPosixNames ? "<b>not & audio.wav" : "not & audio.wav";
        write(name, "Dear Enrico");
        through("open", name);
        QVERIFY2(ui->message().contains(name), qPrintable(ui->message()));
        QCOMPARE(ui->history(), QStringList{"Mark silent"});
    }

    void theInputIsNeverOverwritten()
    {
        openAndCorrect();
        const QByteArray before = contentsOf(ui->path("song.wav"));
        std::filesystem::create_hard_link(ui->path("song.wav").toStdString(),
                                          ui->path("link.wav").toStdString());
        ui->willSetUpExport([this](QWidget* dialog) {
            typeInto(dialog, "export-to", ui->path("link.wav"));
            QTest::keyClick(dialog, Qt::Key_Return);
            QVERIFY(dialog->isVisible() && textOf(dialog, "export-note").contains("input"));
        });
        ui->choose("export-audio");
        ui->settle();
        QVERIFY(contentsOf(ui->path("song.wav")) == before);
    }

    void theExampleSaysThatItIsSynthetic()
    {
        QVERIFY(ui->window().findChild<QWidget*>("welcome")->isVisible());
        ui->choose("open-example");
        ui->settle();
        QVERIFY(ui->message().contains("synthetic") &&
                ui->window().windowTitle().contains("Synthetic"));
        QVERIFY(ui->frame(2.6).voiced());
    }

    void droppedAndRecentFilesOpen()
    {
        QMimeData data;
        data.setUrls({QUrl::fromLocalFile(ui->song("R&B.wav"))});
        QDragEnterEvent enter({300, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QDropEvent drop({300, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QCoreApplication::sendEvent(ui->window().windowHandle(), &enter);
        QCoreApplication::sendEvent(ui->window().windowHandle(), &drop);
        ui->settle();
        QVERIFY(ui->window().windowTitle().startsWith("R&B.wav"));
        ui->restart();
        auto* recent = ui->window().findChild<QMenu*>("recent");
        recent->popup({});
        QTest::mouseClick(recent, Qt::LeftButton, {},
                          recent->actionGeometry(recent->actions()[0]).center());
        ui->settle();
        QVERIFY(ui->window().windowTitle().startsWith("R&B.wav"));
    }

    void aProjectBesideTheRecordingIsPointedOut()
    {
        openAndCorrect();
        QVERIFY(!ui->message().contains("song.recitar"));
        ui->willChooseFile(ui->path("song.recitar"));
        ui->choose("save");
        ui->settle();
        ui->open(ui->path("song.wav"));
        QVERIFY(ui->message().contains("song.recitar"));
    }

    void anOlderProjectKeepsItsSoundAndIsOfferedTheModels()
    {
        openAndCorrect();
        const PitchTrack corrected = ui->track();
        ui->willChooseFile(ui->path("song.recitar"));
        ui->choose("save");
        ui->settle();
        ui->open(ui->path("song.recitar"));
        QVERIFY(!ui->message().contains("newer steps"));

        const QString older =
            QString::fromUtf8(contentsOf(ui->path("song.recitar")))
                .remove(QRegularExpression(
                    R"( *.(\w+\.(model|align|sides|walls)|(repair|surface)\.\w+).: .*,\n)"));
        writeTextFile(ui->path("older.recitar").toStdString(), older.toStdString());
        ui->open(ui->path("older.recitar"));
        QVERIFY(
            ui->document().settings() ==
            settingsOf("source.align=off repair.rumble=off repair.hum=off repair.cracks=off "
                       "noise.sides=off melody.model=off harmonic.model=off surface.model=off "
                       "surface.reduction=full source.walls=off repair.gaps=off repair.version=1"));
        QVERIFY(ui->track() == corrected && !ui->document().isModified());
        QVERIFY(ui->message().contains("Tell singer from band"));
        press(&ui->window(), "accept-offer");
        ui->settle();
        QVERIFY(ui->document().settings() == Settings());
        QVERIFY(keepManualFrames(ui->track(), corrected) == ui->track());
        QCOMPARE(ui->history(), QStringList{"Turn on the newer steps"});
    }

    void closingWithUnsavedCorrectionsAsks()
    {
        openAndCorrect();
        const PitchTrack corrected = ui->track();
        ui->willAnswer("Cancel");
        QVERIFY(!ui->window().close());
        ui->willAnswer("Save");
        ui->willChooseFile(ui->path("kept"));
        QVERIFY(ui->window().close());
        ui->restart();
        ui->open(ui->path("kept.recitar"));
        QVERIFY(ui->track() == corrected);
        QVERIFY(ui->window().close());
    }

    void missingOrChangedAudioIsReportedAndCanBeLocated()
    {
        openAndCorrect();
        const PitchTrack corrected = ui->track();
        through("save", "song.recitar");
        QVERIFY(QFile::rename(ui->path("song.wav"), ui->path("moved.wav")));
        ui->restart();
        ui->willAnswer("Locate…");
        ui->willChooseFile(ui->path("moved.wav"));
        ui->open(ui->path("song.recitar"));
        QVERIFY(ui->track() == corrected);

        writeAudio(ui->path("song.wav").toStdString(), sine(8000, 1, 300, 0.1), {}, {});
        ui->restart();
        ui->willAnswer("Cancel");
        ui->open(ui->path("song.recitar"));
        QVERIFY(!ui->document().isOpen());
        ui->willAnswer("Use it anyway");
        ui->open(ui->path("song.recitar"));
        QCOMPARE(ui->frame(0.9), corrected[frameAt(0.9)]);
    }

    void unsavedWorkIsOfferedBack()
    {
        openAndCorrect();
        const PitchTrack corrected = ui->track();
        QTRY_COMPARE_WITH_TIMEOUT(copies().size(), 1, 60'000);
        ui->settle();
        {
            MainWindow second; // The first is alive, so there is nothing to offer.
            second.start();
        }
        ui->restart();
        ui->willAnswer("Recover");
        ui->open({});
        QVERIFY(ui->track() == corrected && ui->document().isModified());
        ui->willAnswer("Discard");
        QVERIFY(ui->window().close());
        ui->restart();
        QVERIFY(copies().isEmpty());
    }

    void tracksAndLabelsComeBackAsOneStep_data()
    {
        QTest::addColumn<QString>("name");
        for (const char* name : {"t.csv", "t.PitchTier", "t.TextGrid", "t.txt"}) {
            QTest::newRow(name) << name;
        }
    }

    void tracksAndLabelsComeBackAsOneStep()
    {
        QFETCH(QString, name);
        openAndCorrect();
        through("export-track", name);
        ui->key(Qt::Key_Z, Qt::ControlModifier);
        QVERIFY(ui->frame(0.9).voiced());
        through("import-track", name);
        QCOMPARE(ui->frame(0.9).voicing, Voicing::Silent);
        VERIFY_NEAR(ui->frame(1.2).pitchHz, songPitch(1.2), 3);
        QCOMPARE(ui->history().size(), 1);
    }

    void theViewIsExportedAndRemembered()
    {
        ui->open(ui->song());
        ui->key(Qt::Key_G);
        ui->settle();
        through("export-view", "view.png");
        through("export-view", "view.pdf");
        QVERIFY(contentsOf(ui->path("view.pdf")).startsWith("%PDF"));
        QVERIFY(!QImage(ui->path("view.png")).isNull());
        ui->restart();
        ui->open(ui->path("song.wav"));
        QVERIFY(!ui->bench().views.spectrogram().frequencies().logarithmic);
    }

    void theSmallestAndEmptiestFilesOpen()
    {
        for (const Audio& audio :
             {Audio{8000, {0.1F, -0.1F}}, Audio{192000, std::vector<float>(9600)}}) {
            writeAudio(ui->path("odd.wav").toStdString(), audio, {}, {});
            ui->open(ui->path("odd.wav"));
            for (const int key : {Qt::Key_Plus, Qt::Key_End, Qt::Key_P, Qt::Key_I, Qt::Key_N}) {
                ui->key(key);
            }
            const QString name = QString("odd-%1.wav").arg(audio.rate);
            through("export-audio", name);
            QCOMPARE(read(name).size(), audio.size());
        }
    }
};

QTEST_MAIN(WindowFilesTest)
#include "window_files_test.moc"
