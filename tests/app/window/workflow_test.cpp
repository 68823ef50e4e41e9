#include "analysis/io/output_file.h"
#include "analysis/pipeline/all_settings.h"
#include "tests/app/window/driver.h"

#include <QHeaderView>
#include <QLineEdit>
#include <QTreeWidget>
#include <QUndoStack>

using namespace recitar;
using namespace recitar::test;

/// Going through a side: its doubts, its markers, and its sets of settings.
class WorkflowTest : public QObject {
    Q_OBJECT

    std::unique_ptr<Driver> ui;

    Timeline& timeline() { return ui->bench().timeline; }
    std::vector<Marker> markers() { return ui->document().markers(); }
    std::string setting(std::string_view name)
    {
        return ui->document().settings().text(settingNamed(name));
    }

    /// Octave errors that begin at 0.6, 1 and 2.1 s. The last is the longest and the first the
    /// next.
    void makeDoubts()
    {
        PitchTrack track = ui->track();
        for (PitchFrame& frame : track) {
            frame.confidence = 1;
        }
        for (const Interval span : {Interval{0.6, 0.69}, {1, 1.06}, {2.1, 2.28}}) {
            for (Index i = frameAt(span.from); i < frameAt(span.to); ++i) {
                track[i].pitchHz *= 2;
                track[i].confidence = 0.2F;
            }
        }
        ui->document().edit("A tracker's errors", {0, track});
        ui->settle();
    }

    /// Presses the key, and gives the start of the selection to a tenth of a second.
    double after(int key, Qt::KeyboardModifiers modifiers = {})
    {
        ui->key(key, modifiers);
        ui->settle();
        return std::round(10 * timeline().selection().from) / 10;
    }

    void through(const QString& action, const QString& name)
    {
        ui->willChooseFile(ui->path(name));
        ui->choose(action);
        ui->settle();
    }

    void addTwoMarkers()
    {
        ui->select(2, 2.5);
        ui->key(Qt::Key_B, Qt::ControlModifier);
        ui->enter("<b>\"start\" to end & v, s</b>");
        ui->click(ui->at(1, 500));
        ui->key(Qt::Key_B, Qt::ControlModifier);
        ui->enter("crack");
    }

private slots:
    void init()
    {
        ui = std::make_unique<Driver>();
        ui->open(ui->song());
    }

    void cleanup() { ui.reset(); }

    void reviewGoesWorstFirstOrInTimeAndCountsWhatIsLeft()
    {
        makeDoubts();
        QCOMPARE(ui->label("review-summary"), "3 left, worst first.");
        QCOMPARE(after(Qt::Key_N), 2.1);
        QCOMPARE(after(Qt::Key_N), 0.6);
        // One that was skipped stays skipped.
        QCOMPARE(after(Qt::Key_A), 1.0);
        QCOMPARE(ui->label("review-summary"), "2 left, worst first.");
        after(Qt::Key_Z, Qt::ControlModifier);

        ui->choose("review-in-time-order");
        ui->key(Qt::Key_F);
        ui->click(ui->at(0.85, 500));
        QCOMPARE(after(Qt::Key_N), 1.0);
        after(Qt::Key_Down, Qt::ControlModifier);
        QCOMPARE(after(Qt::Key_N), 2.1);
        QCOMPARE(after(Qt::Key_N, Qt::ShiftModifier), 0.6);
        QCOMPARE(ui->label("review-summary"), "2 left, in time order.");
    }

    void reviewSortsByAHeadingAndKeepsToASelection()
    {
        makeDoubts();
        const QHeaderView* header = static_cast<QTreeWidget*>(ui->reveal("review"))->header();
        ui->click(header->mapTo(&ui->window(), QPoint(header->sectionPosition(1) + 20, 8)));
        QCOMPARE(ui->label("review-summary"), "3 left, shortest first.");
        QCOMPARE(after(Qt::Key_N), 1.0);

        ui->key(Qt::Key_F);
        ui->select(0.3, 1.7);
        ui->choose("review-in-selection");
        QCOMPARE(ui->label("review-summary"), "2 left in 0:00.3–0:01.7, shortest first.");
        for (const double expected : {1.0, 0.6, 1.0}) {
            QCOMPARE(after(Qt::Key_N), expected);
        }
        ui->choose("review-in-selection");
        QVERIFY(ui->label("review-summary").startsWith("3 left"));
    }

    void aClickOnADoubtsMarkOpensItWithAnyTool()
    {
        makeDoubts();
        ui->key(Qt::Key_2);
        ui->click(ui->at(2.2, ui->bench().views.spectrogram().frequencies().from) - QPoint(0, 3));
        VERIFY_NEAR(timeline().selection().from, 2.1, 0.01);
        QVERIFY(ui->label("review-advice").contains("octave"));
        QCOMPARE(ui->history().size(), 1);
    }

    void markersAreAddedChangedVisitedAndUndone()
    {
        addTwoMarkers();
        QCOMPARE(ui->history(), (QStringList{"Add a region", "Add a marker"}));
        QCOMPARE(markers().at(0).note, "crack");
        QCOMPARE(markers().at(1).note, "<b>\"start\" to end & v, s</b>");
        QVERIFY(ui->bench().views.spectrogram().hasFocus());
        QCOMPARE(after(Qt::Key_Right, Qt::AltModifier), 2.0);
        ui->click(ui->at(1, ui->bench().views.spectrogram().frequencies().to) + QPoint(12, 14));
        QCOMPARE(timeline().cursor(), markers()[0].fromSeconds);

        const auto* list = static_cast<QTreeWidget*>(ui->reveal("markers"));
        ui->doubleClick(list->viewport()->mapTo(
            &ui->window(), list->visualRect(list->model()->index(0, 0)).center()));
        ui->enter("2.75");
        QVERIFY(markers().at(1) == (Marker{2.75, 2.75, "crack"}));
        ui->clickRow("markers", 0);
        ui->key(Qt::Key_Delete);
        QCOMPARE(markers().size(), 1U);
        QVERIFY(ui->frame(2.2).voiced());
        ui->key(Qt::Key_Z, Qt::ControlModifier);
        ui->type("source.speed", "2");
        ui->settle();
        QVERIFY(markers().at(1) == (Marker{1.375, 1.375, "crack"}));
    }

    void markersAndTheViewComeBackWithTheProject()
    {
        addTwoMarkers();
        ui->select(1.1, 1.4);
        ui->key(Qt::Key_E, Qt::ControlModifier);
        ui->key(Qt::Key_Up, Qt::ShiftModifier);
        const std::vector<Marker> saved = markers();
        const ProjectView view = ui->bench().savedView.current();
        through("save", "song.recitar");
        ui->restart();
        ui->open(ui->path("song.recitar"));
        QVERIFY(markers() == saved && !ui->document().isModified());
        QVERIFY(ui->bench().savedView.current() == view);
        ui->open(ui->path("song.wav"));
        QVERIFY(markers().empty() && timeline().visible() == timeline().whole());
    }

    void whatIsBeingTypedIsSavedWithoutReturn()
    {
        addTwoMarkers();
        ui->click(ui->at(1.5, 500));
        ui->key(Qt::Key_B, Qt::ControlModifier);
        QCOMPARE(static_cast<QTreeWidget*>(ui->reveal("markers"))->selectedItems().size(), 1);
        QTest::keyClicks(QApplication::focusWidget(), "cough");
        through("save", "song.recitar");
        const std::filesystem::path saved = ui->path("song.recitar").toStdString();
        QCOMPARE(readProject(saved).markers.at(1).note, "cough");

        ui->reveal("declick.threshold");
        typeInto(&ui->window(), "declick.threshold", "9");
        ui->key(Qt::Key_S, Qt::ControlModifier);
        ui->settle();
        QCOMPARE(readProject(saved).settings.number(settingNamed("declick.threshold")), 9);
    }

    void markersGoToAudacityAndBack()
    {
        addTwoMarkers();
        const std::vector<Marker> saved = markers();
        through("export-markers", "labels");
        QVERIFY(
            contentsOf(ui->path("labels.txt")).endsWith("000\t<b>\"start\" to end & v, s</b>\n"));
        through("import-markers", "labels.txt");
        QCOMPARE(ui->history().size(), 2);
        ui->key(Qt::Key_Z, Qt::ControlModifier);
        ui->key(Qt::Key_Z, Qt::ControlModifier);
        through("import-markers", "labels.txt");
        QVERIFY(markers() == saved);

        writeTextFile(ui->path("long.txt").toStdString(), "0.5\t0.5\there\n70\t80\tanother side\n");
        through("import-markers", "long.txt");
        QCOMPARE(markers().size(), 3U);
        QVERIFY(ui->message().contains("left out: 1 of 2"));
    }

    void millersPresetIsOneStepAndEqualsTheCommandLines()
    {
        QCOMPARE(ui->label("preset"), "Preset: Standard");
        ui->choose("preset-Miller 1973");
        QCOMPARE(setting("tracker") + setting("engine") + setting("room.kind"),
                 "cepstralmillertaps");
        QCOMPARE(ui->history(), QStringList{"Preset: Miller 1973"});
        through("export-audio", "window.wav");
        QVERIFY(runCli({"restore", ui->path("song.wav"), "--preset", "Miller 1973", "-o",
                        ui->path("cli.wav")}));
        QVERIFY(contentsOf(ui->path("window.wav")) == contentsOf(ui->path("cli.wav")));
        ui->choose("preset-Standard");
        QVERIFY(ui->document().settings() == Settings());
    }

    void aSavedPresetServesOtherWindowsAndTheCommandLine()
    {
        const QString name = "R&B / <i>no. 2";
        ui->type("declick.threshold", "20");
        ui->choose("voice-and-accompaniment");
        const Settings saved = ui->document().settings();
        ui->willMeet([&](QWidget* dialog) {
            QTest::keyClicks(dialog->findChild<QLineEdit*>(), name);
            QTest::keyClick(dialog, Qt::Key_Return);
        });
        ui->choose("save-preset");
        through("export-audio", "window.wav");
        QVERIFY(
            runCli({"restore", ui->path("song.wav"), "--preset", name, "-o", ui->path("cli.wav")}));
        QVERIFY(contentsOf(ui->path("window.wav")) == contentsOf(ui->path("cli.wav")));

        ui->document().undoStack().setClean();
        ui->restart();
        ui->open(ui->path("song.wav"));
        ui->choose("preset-Miller 1973");
        ui->choose("preset-" + name);
        QVERIFY(ui->document().settings() == saved);
        QCOMPARE(ui->label("preset"), "Preset: R&&B / <i>no. 2");
        ui->willAnswer("Delete");
        ui->choose("delete-preset-" + name);
        ui->settle();
        QCOMPARE(allPresets().size(), builtInPresets().size());
    }

    void twoSetsOfSettingsShareTheCorrectionsAndAreSaved()
    {
        const PitchTrack melody = ui->track();
        ui->key(Qt::Key_X);
        ui->choose("preset-Miller 1973");
        ui->settle();
        ui->select(0.8, 1);
        ui->key(Qt::Key_S);
        const PitchTrack cepstral = ui->track();
        const qsizetype steps = ui->history().size();
        for (int round = 0; round < 3; ++round) {
            ui->click(ui->centreOf(ui->reveal("settings-a")));
            QVERIFY(ui->document().settings() == Settings() && !ui->document().analysing());
            QVERIFY(ui->track() == keepManualFrames(melody, cepstral));
            ui->key(Qt::Key_X);
            QVERIFY(setting("engine") == "miller" && !ui->document().analysing());
            QVERIFY(ui->track() == cepstral);
        }
        QCOMPARE(ui->history().size(), steps);

        through("save", "song.recitar");
        ui->restart();
        ui->open(ui->path("song.recitar"));
        QVERIFY(ui->reveal("settings-b")->property("checked").toBool());
        after(Qt::Key_X);
        QVERIFY(ui->document().settings() == Settings() && ui->frame(0.9).manual);
        ui->key(Qt::Key_Z, Qt::ControlModifier);
        QVERIFY(ui->track() == cepstral);
    }
};

QTEST_MAIN(WorkflowTest)
#include "workflow_test.moc"
