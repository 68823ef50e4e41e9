#include "analysis/pipeline/all_settings.h"
#include "analysis/pipeline/export.h"
#include "tests/app/window/driver.h"
#include "tests/support/albums/transfers.h"
#include "tests/support/check.h"
#include "widgets/views/voicing_lane.h"

#include <QFile>
#include <QSettings>
#include <QTabBar>

using namespace recitar;
using namespace recitar::test;

class AlbumWindowTest : public QObject {
    Q_OBJECT

    const QString second = hasPosixNames ? "<b> & c" : "_b_ & c";
    std::unique_ptr<Driver> ui;

    QTabBar& tabs() const { return *ui->window().findChild<QTabBar*>("sides"); }
    Album album() const { return ui->bench().album.value(); }
    QString settingOf(std::size_t side, const char* name) const
    {
        return QString::fromStdString(
            album().sides.at(side).side.settings.text(settingNamed(name)));
    }

    void clickTab(int place)
    {
        ui->click(tabs().mapTo(&ui->window(), tabs().tabRect(place).center()));
        ui->settle();
    }

    void openTwoSongs()
    {
        ui->open(ui->song("a.wav"));
        ui->willChooseFile(ui->song(second + ".wav"));
        ui->choose("add-sides");
        ui->settle();
        clickTab(0);
    }

    void exportAlbum(const std::function<void(QWidget*)>& setUp)
    {
        ui->willSetUpExport(setUp);
        ui->choose("export-album");
        ui->settle();
    }

    void save()
    {
        ui->willChooseFile(ui->path("a.album"));
        ui->choose("save");
        ui->settle();
    }

private slots:
    void init() { ui = std::make_unique<Driver>(); }
    void cleanup() { ui.reset(); }

    void theQuestionIsAskedOnceAndLeadsToTheRepairs()
    {
        QSettings().remove("aim");
        ui->willAnswer("Whole record");
        ui->open(ui->song());
        ui->restart();
        ui->open(ui->song("next.wav"));
        QVERIFY(ui->document().settings() == settingsOf("mix.accompaniment=0"));
        QVERIFY(!ui->bench().album.isModified() && !ui->bench().views.lane().isVisible());
        ui->choose("voice-only");
        QVERIFY(ui->bench().views.lane().isVisible());
    }

    void aTransferIsSplitAndEachSideHasItsOwnSpeed()
    {
        writeAudio(ui->path("reel.wav").toStdString(), twoSides(), {}, {});
        ui->open(ui->path("reel.wav"));
        ui->willMeet([this](QWidget* dialog) {
            ui->settle();
            QCOMPARE(columnOf(dialog, "split-list", 0).size(), 2);
            typeInto(dialog, "split-title-2", "Soft");
            QTest::keyClick(dialog, Qt::Key_Return);
        });
        ui->choose("split");
        ui->settle();
        QCOMPARE(tabs().tabText(1), "2 Soft");
        VERIFY_NEAR(ui->document().audio().seconds(), 14.5, 0.3);
        ui->type("source.speed", "1.25");
        ui->settle();
        ui->key(Qt::Key_PageDown, Qt::ControlModifier);
        ui->settle();
        QCOMPARE(tabs().currentIndex(), 1);
        VERIFY_NEAR(ui->document().audio().seconds(), 14.5, 0.3);
        QCOMPARE(settingOf(0, "source.speed"), "1.25");
    }

    void aSharedSettingChangesOnAllSidesUnlessThatIsOff()
    {
        openTwoSongs();
        ui->type("eq.treble", "3");
        QCOMPARE(settingOf(1, "eq.treble"), "3");
        ui->key(Qt::Key_Z, Qt::ControlModifier);
        QCOMPARE(settingOf(1, "eq.treble"), "0");
        press(&ui->window(), "shares-changes");
        ui->type("eq.treble", "5");
        QCOMPARE(settingOf(1, "eq.treble"), "0");
        ui->choose("copy-settings");
        QCOMPARE(settingOf(1, "eq.treble"), "5");
    }

    void workOnEverySideIsSavedRecoveredAndReordered()
    {
        openTwoSongs();
        ui->select(0.8, 1.2);
        ui->key(Qt::Key_S);
        clickTab(1);
        QVERIFY(!ui->frame(1).manual);
        save();
        ui->choose("side-earlier");
        QTest::qWait(2000);
        ui->settle();

        ui->restart();
        ui->willAnswer("Recover");
        ui->open({});
        QCOMPARE(tabs().tabText(0), "1 " + QString(second).replace("&", "&&"));
        clickTab(1);
        QVERIFY(ui->frame(1).manual);
        ui->willAnswer("Remove");
        ui->choose("side-remove");
        ui->settle();
        QCOMPARE(tabs().count(), 1);
        QCOMPARE(readAlbum(ui->path("a.album").toStdString()).sides.size(), 2U);
    }

    void onlyWhatIsOutOfDateIsExportedAndEqualsTheCommandLines()
    {
        openTwoSongs();
        exportAlbum([](QWidget* dialog) {
            pick(dialog, "export-format", 1);
            typeInto(dialog, "tag-album", "Arias");
            typeInto(dialog, "export.loudness", "-18\t");
            typeInto(dialog, "export-to", "~/out");
            QCOMPARE(columnOf(dialog, "export-files", 0),
                     (QStringList{"01 a.flac", "02 _b_ & c.flac"}));
        });
        const QString file = ui->path("home/out/02 _b_ & c.flac");
        QCOMPARE(readAudio(file.toStdString(), {}).info.tags.at("album"), "Arias");
        using enum ExportState;
        QCOMPARE(album().exportStates(), (std::vector{UpToDate, UpToDate}));

        ui->select(0.8, 1.2);
        ui->key(Qt::Key_S);
        const auto written = std::filesystem::last_write_time(file.toStdString());
        exportAlbum([](QWidget* dialog) {
            QCOMPARE(columnOf(dialog, "export-files", 1),
                     (QStringList{"out of date", "up to date"}));
        });
        QVERIFY(std::filesystem::last_write_time(file.toStdString()) == written);
        QCOMPARE(album().exportStates(), (std::vector{UpToDate, UpToDate}));

        save();
        QVERIFY(
            runCli({"restore", ui->path("a.album"), "-o", ui->path("cli"), "--format", "flac"}));
        QVERIFY(contentsOf(ui->path("cli/01 a.flac")) ==
                contentsOf(ui->path("home/out/01 a.flac")));
        QVERIFY(contentsOf(ui->path("cli/02 _b_ & c.flac")) == contentsOf(file));
    }

    void aSideThatFailsIsNamedAndTheOthersAreWritten()
    {
        openTwoSongs();
        QFile::remove(ui->path(second + ".wav"));
        exportAlbum([this](QWidget* dialog) { typeInto(dialog, "export-to", ui->path("out")); });
        QVERIFY2(ui->message().contains(second + ".wav"), qPrintable(ui->message()));
        QCOMPARE(album().exportStates(), (std::vector{ExportState::UpToDate, ExportState::None}));
    }
};

QTEST_MAIN(AlbumWindowTest)
#include "album_window_test.moc"
