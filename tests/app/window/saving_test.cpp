#include "analysis/pipeline/export.h"
#include "app/window/files/paths.h"
#include "tests/app/window/driver.h"
#include "tests/support/files.h"
#include "tests/support/projects.h"
#include "tests/support/sounds.h"

#include <QAbstractButton>
#include <QComboBox>
#include <QDir>
#include <QFileDialog>
#include <QLineEdit>
#include <QMessageBox>
#include <QMimeData>

using namespace recitar;
using namespace recitar::test;
namespace fs = std::filesystem;

/// That no work is lost on the way to the disk, whatever the file is called.
class SavingTest : public QObject {
    Q_OBJECT

    std::unique_ptr<Driver> ui;

    fs::path project() { return ui->path("work.recitar").toStdString(); }
    bool silencedOnDisk(const fs::path& path, double seconds)
    {
        return readProject(path).track.at(frameAt(seconds)).manual;
    }

    void silence(double from, double to)
    {
        ui->select(from, to);
        ui->key(Qt::Key_S);
    }

    void save()
    {
        ui->key(Qt::Key_S, Qt::ControlModifier);
        ui->settle();
    }

    void openAndSave()
    {
        ui->open(ui->song());
        ui->willChooseFile(ui->path("work"));
        save();
    }

    /// A second window silences the second note, and saves.
    void saveFromElsewhere()
    {
        MainWindow second;
        second.show();
        second.start(fromPath(project()));
        QTRY_VERIFY_WITH_TIMEOUT(second.bench().document.isOpen() && second.bench().jobs.idle(),
                                 60'000);
        second.activateWindow();
        QVERIFY(QTest::qWaitForWindowActive(&second));
        second.bench().timeline.select({2, 2.4});
        QTest::keyClick(second.windowHandle(), Qt::Key_S);
        QTest::keyClick(second.windowHandle(), Qt::Key_S, Qt::ControlModifier);
        QTRY_VERIFY_WITH_TIMEOUT(!second.bench().document.isModified(), 60'000);
    }

    void willBeAskedAbout(const QString& name, const QString& answer)
    {
        ui->willMeet([name, answer](QWidget* dialog) {
            const auto* box = qobject_cast<QMessageBox*>(dialog);
            QVERIFY2(box->text().contains(name), qPrintable(box->text()));
            for (QAbstractButton* button : box->buttons()) {
                if (button->text().remove('&') == answer) {
                    QTest::mouseClick(button, Qt::LeftButton);
                }
            }
        });
    }

private slots:
    void init() { ui = std::make_unique<Driver>(); }
    void cleanup() { ui.reset(); }

    void aSettingThatCannotWorkIsRefused()
    {
        openAndSave();
        ui->type("melody.highest", "400");
        ui->type("melody.lowest", "500");
        VERIFY_MENTIONS(ui->message().toStdString(), "must lie below");
        QCOMPARE(ui->history().size(), 1);
        save();
        QVERIFY(readProject(project()).settings == settingsOf("melody.highest=400"));
    }

    void workIsSavedThoughTheTrackerCannotRun()
    {
        openAndSave();
        Project stuck = readProject(project());
        stuck.settings = settingsOf("melody.lowest=500 melody.highest=400");
        stuck.track.clear();
        writeProject(project(), stuck);
        ui->open(fromPath(project()));
        silence(0.8, 1.2);
        save();
        QVERIFY(!ui->document().isModified() && silencedOnDisk(project(), 1));

        // The project says that the rest of its track has still to be made.
        ui->restart();
        ui->open(fromPath(project()));
        QVERIFY(ui->document().side().pending());
        ui->type("melody.lowest", "100");
        ui->settle();
        QVERIFY(ui->frame(1).manual && ui->frame(2.2).voiced());
    }

    void aShortNoiseSelectionOutlastsAHigherSpeed()
    {
        openAndSave();
        ui->bench().timeline.select({0.1, 0.27});
        ui->choose("noise-from-selection");
        ui->type("source.speed", "1.2");
        ui->settle();
        save();
        QVERIFY(!ui->document().isModified() && ui->bench().sounds.upToDate());
        QCOMPARE(readProject(project()).settings.number(speedSetting), 1.2);
    }

    void anotherWindowsSaveIsNotOverwrittenUnasked()
    {
        openAndSave();
        silence(0.8, 1);
        saveFromElsewhere();
        willBeAskedAbout("work.recitar has changed on disk", "Cancel");
        save();
        QVERIFY(silencedOnDisk(project(), 2.2) && ui->document().isModified());

        ui->willAnswer("Save as…");
        ui->willChooseFile(ui->path("mine"));
        save();
        QVERIFY(silencedOnDisk(project(), 2.2) && !silencedOnDisk(project(), 0.9));
        QVERIFY(silencedOnDisk(ui->path("mine.recitar").toStdString(), 0.9));
        QVERIFY(ui->window().windowTitle().startsWith("mine.recitar"));
    }

    void replacingIsAChoiceAlsoOnQuitting()
    {
        openAndSave();
        silence(0.8, 1);
        saveFromElsewhere();
        willBeAskedAbout("Save your work on work.recitar?", "Save");
        ui->willAnswer("Cancel");
        QVERIFY(!ui->window().close());
        ui->willAnswer("Replace");
        save();
        QVERIFY(silencedOnDisk(project(), 0.9) && !silencedOnDisk(project(), 2.2));
        // Its own save is no change.
        silence(1.2, 1.3);
        save();
        QVERIFY(silencedOnDisk(project(), 1.25));
    }

    void comingBackToTheWindowOffersTheNewerProject()
    {
        openAndSave();
        saveFromElsewhere();
        ui->key(Qt::Key_F);
        QTRY_VERIFY(ui->message().contains("saved by another window"));
        press(&ui->window(), "accept-offer");
        ui->settle();
        QVERIFY(ui->frame(2.2).manual);
    }

    void recoveredWorkNamesItsProjectAndKnowsOfLaterSaves()
    {
        openAndSave();
        silence(0.8, 1);
        ui->key(Qt::Key_B, Qt::ControlModifier);
        ui->enter("cough");
        QTRY_VERIFY_WITH_TIMEOUT(
            !QDir(ui->path("data/recitar/recovery")).entryList({"*.recitar"}).isEmpty(), 60'000);
        ui->settle();
        saveFromElsewhere();
        ui->restart();
        willBeAskedAbout("work.recitar", "Recover");
        ui->open({});
        QCOMPARE(ui->document().markers().size(), 1U);
        willBeAskedAbout("has changed on disk", "Cancel");
        save();
        QVERIFY(silencedOnDisk(project(), 2.2));
    }

    void openingTheOpenProjectAgainKeepsWhatIsSavedOnTheWay()
    {
        openAndSave();
        silence(0.8, 1);
        ui->willAnswer("Save");
        ui->open(fromPath(project()));
        QVERIFY(ui->frame(0.9).manual && ui->history().isEmpty());
    }

    void audioThatChangedOnDiskIsNotTakenWithANewSpeed()
    {
        ui->open(ui->song());
        writeAudio(ui->path("song.wav").toStdString(), sine(8000, 1, 300, 0.1), {}, {});
        ui->type("source.speed", "1.1");
        ui->settle();
        QVERIFY2(ui->message().contains("has changed on disk"), qPrintable(ui->message()));
        VERIFY_NEAR(ui->document().audio().seconds(), 3, 1e-3);
    }

    void aFullStopInANameIsNoEnding()
    {
        ui->open(ui->song());
        for (const auto& [action, made] : {std::pair{"export-audio", ".wav"},

                                           {"export-track", ".csv"},
                                           {"export-view", ".png"},
                                           {"save", ".recitar"}}) {
            ui->willChooseFile(ui->path("Abete, no. 2"));
            ui->choose(action);
            ui->settle();
            QVERIFY2(QFile::exists(ui->path("Abete, no. 2") + made), action);
        }
        // Another format, chosen after the name is typed, leaves the name whole.
        ui->willMeet([this](QWidget* dialog) {
            auto* name = dialog->findChild<QLineEdit*>("fileNameEdit");
            name->selectAll();
            QTest::keyClicks(name, ui->path("Op. 3"));
            QTest::keyClick(dialog->findChild<QComboBox*>("fileTypeCombo"), Qt::Key_Down);
            QTest::keyClick(name, Qt::Key_Return);
        });
        ui->choose("export-audio");
        ui->settle();
        QVERIFY(QFile::exists(ui->path("Op. 3.flac")));
    }

    void pastedPathsOpen()
    {
        const QString file = ui->song(hasPosixNames ? "12\" disc (1).wav" : "disc (1).wav");
        for (const QString& typed :
             {file, QString(QUrl::fromLocalFile(file).toEncoded()), "'" + file + "' ",
              hasPosixNames ? QString(file).replace(" ", "\\ ") : QDir::toNativeSeparators(file)}) {
            ui->restart();
            ui->willChooseFile(typed);
            ui->choose("open");
            ui->settle();
            QVERIFY2(ui->document().isOpen(), qPrintable(typed));
        }
    }

    void namesThatAreNotUtf8WorkEverywhere()
    {
        if (!hasPosixNames) {
            QSKIP("All names are Unicode here");
        }
        const Folder folder;
        const fs::path audio = folder / "Op\xE9ra/Dvor\xE1k.wav";
        fs::create_directory(audio.parent_path());
        fs::copy(ui->song().toStdString(), audio);
        const auto opened = [this] {
            return ui->document().isOpen() ? ui->document().side().audioPath : "";
        };

        ui->willMeet([&](QWidget* dialog) {
            auto* name = dialog->findChild<QLineEdit*>("fileNameEdit");
            name->setText(fromPath(folder.path()));
            QTest::keyClick(name, Qt::Key_Return);
            auto* unlisted = dialog->findChild<QComboBox*>("unlisted");
            QVERIFY(unlisted->isVisible());
            QTest::keyClick(unlisted, Qt::Key_End);
            QTest::keyClick(name, Qt::Key_Return);
        });
        ui->choose("open");
        ui->settle();
        QCOMPARE(opened(), audio);
        QVERIFY(ui->window().windowTitle().startsWith(R"(Dvor\xE1k.wav)"));

        for (const char* action : {"export-audio", "save"}) {
            ui->willMeet([](QWidget* dialog) {
                QTest::keyClick(dialog->findChild<QLineEdit*>("fileNameEdit"), Qt::Key_Return);
            });
            ui->choose(action);
            ui->settle();
        }
        QVERIFY(fs::exists(folder / "Op\xE9ra/Dvor\xE1k-restored.wav"));
        ui->restart();
        ui->open(recentFiles().first());
        QCOMPARE(ui->bench().saving.file().path, folder / "Op\xE9ra/Dvor\xE1k.recitar");

        ui->restart();
        ui->willChooseFile(fromPath(folder.path()) + "/Opéra/Dvorák.wav");
        ui->choose("open");
        ui->settle();
        QCOMPARE(opened(), audio);

        ui->restart();
        QMimeData data;
        data.setData("text/uri-list", QUrl::fromLocalFile(fromPath(folder.path())).toEncoded() +
                                          "/Op%E9ra/Dvor%E1k.wav\r\n");
        QDragEnterEvent enter({300, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QDropEvent drop({300, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QCoreApplication::sendEvent(ui->window().windowHandle(), &enter);
        QCoreApplication::sendEvent(ui->window().windowHandle(), &drop);
        ui->settle();
        QCOMPARE(opened(), audio);
    }

    void afterTheExampleNoDialogStartsInItsFolder()
    {
        ui->choose("open-example");
        ui->settle();
        ui->willSetUpExport([](QWidget* dialog) {
            press(dialog, "export-choose");
            QTest::keyClick(dialog, Qt::Key_Escape);
        });
        for (const char* action : {"open", "save", "export-audio"}) {
            ui->willMeet([](QWidget* dialog) {
                QVERIFY(!static_cast<QFileDialog*>(dialog)->directory().path().startsWith(
                    dataFolder()));
            });
            ui->choose(action);
        }
    }
};

QTEST_MAIN(SavingTest)
#include "saving_test.moc"
