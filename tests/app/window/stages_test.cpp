#include "analysis/restore/miller/settings.h"
#include "tests/app/window/driver.h"
#include "tests/support/sounds.h"
#include "widgets/views/spectrogram_view.h"

#include <QAction>
#include <QDoubleSpinBox>
#include <QTest>
#include <QUndoStack>

using namespace recitar;
using namespace recitar::test;

/// Miller's chain and the other methods, stage by stage.
class StagesTest : public QObject {
    Q_OBJECT

    std::unique_ptr<Driver> ui;

    TracePlot& plot(int number) const
    {
        return *ui->window().findChild<TracePlot*>(QString("stage-plot-%1").arg(number));
    }

    const TracePlot::Trace& trace(int number, int which = 0) const
    {
        return plot(number).content().traces.at(which);
    }

    void show(const QString& stage) const
    {
        ui->choose("stage-" + stage);
        ui->settle();
    }

    /// Where a trace is highest between two places, and its power there.
    static std::pair<double, double> peakOf(const TracePlot::Trace& trace, double from, double to)
    {
        double best = from;
        double power = 0;
        for (int step = 0; from + step * trace.step < to; ++step) {
            const double x = from + step * trace.step;
            best = trace.at(x) > trace.at(best) ? x : best;
            power += trace.at(x) * trace.at(x);
        }
        return {best, power};
    }

    double periodMs() const { return 1000 / ui->frame(1).pitchHz; }

private slots:
    void init()
    {
        ui = std::make_unique<Driver>();
        ui->open(ui->song());
        ui->reveal("stages-dock");
        ui->choose("use-miller");
        ui->settle();
        ui->bench().timeline.placeCursor(frameTime(frameAt(1)));
        ui->settle();
    }

    void cleanup() { ui.reset(); }

    void thePlotsComeAndGoWithThePanel()
    {
        QVERIFY(plot(1).isVisible());
        VERIFY_NEAR(peakOf(trace(3), 1.7, 12).first, periodMs(), 0.03);
        VERIFY_NEAR(peakOf(trace(2), 330, 550).first, 2 * songPitch(1), 20);
        ui->reveal("estimators-dock");
        QTRY_VERIFY(!plot(1).isVisible());
    }

    void theLifterIsDraggedOnTheCepstrum()
    {
        show("frame");
        const auto rippleDb = [this] {
            return trace(2, 1).at(4 * songPitch(1)) - trace(2, 1).at(4.5 * songPitch(1));
        };
        VERIFY_AT_LEAST(rippleDb(), 20);
        const auto at = [this](double periods) {
            return plot(3).mapTo(&ui->window(),
                                 plot(3).map().pixel(0.9 * periods * periodMs(), 0).toPoint());
        };
        const qsizetype steps = ui->history().size();
        ui->drag({at(6), at(3), at(0.8)});
        ui->settle();
        VERIFY_NEAR(ui->document().settings().number(miller::lifterSetting), 0.8, 0.11);
        QCOMPARE(ui->history().size(), steps + 1);
        VERIFY_AT_MOST(rippleDb(), 4);
    }

    void eachPhaseHasItsSideAndReverberationRepeats()
    {
        show("response");
        VERIFY_NEAR(trace(1).at(-0.5), trace(1).at(0.5), 1e-3);
        VERIFY_AT_MOST(peakOf(trace(2), -10, -0.2).second, 1e-9);
        VERIFY_AT_MOST(peakOf(trace(3), 0.2, 10).second, 1e-9);
        VERIFY_NEAR(peakOf(trace(1, 1), 0.6 * periodMs(), 1.4 * periodMs()).first, periodMs(),
                    0.15);
        VERIFY_AT_LEAST(trace(1, 1).at(periodMs()), 3 * std::abs(trace(1).at(periodMs())));
    }

    void theSynthesisShowsSinglePulsesAndTheVoiceThatIsHeard()
    {
        show("synthesis");
        const double first = peakOf(trace(2), 0, periodMs()).first;
        VERIFY_NEAR(peakOf(trace(2), first + 1, first + 1.5 * periodMs()).first - first, periodMs(),
                    0.2);
        const Index centre = ui->document().audio().sampleAt(ui->bench().timeline.cursor());
        const Excerpt voice =
            ui->document().graph().read(output::voice, {centre - 100, centre + 100}, {});
        QVERIFY(!std::ranges::search(trace(3).values, voice.samples).empty());
        for (int notch = 0; notch < 9; ++notch) {
            ui->wheel(ui->centreOf(&plot(2)), 1);
        }
        VERIFY_AT_MOST(plot(1).map().x.length(), 2 * periodMs());
    }

    void theOtherMethodsShareThePane()
    {
        show("residual");
        const std::vector<double>& marks = plot(2).content().marks.at(0).places;
        VERIFY_NEAR(marks.size(), 110, 2);
        const auto next = std::ranges::lower_bound(marks, 0.0);
        VERIFY_NEAR((next[2] - next[-2]) / 4, periodMs(), 0.15);
        show("sinusoids");
        VERIFY_AT_LEAST(snrDb(trace(1).values, trace(1, 1).values), 30);
        show("cepstra");
        VERIFY_NEAR(peakOf(trace(2, 1), 2, 7).first, periodMs(), 0.15);
        VERIFY_AT_LEAST(plot(3).content().traces.size(), 4);
    }

    void aPhraseTakesAFadeOfItsOwn()
    {
        show("synthesis");
        auto* box = ui->window().findChild<QDoubleSpinBox*>("phrase-fade-out");
        box->setFocus();
        box->selectAll();
        ui->enter("0.25");
        QCOMPARE(ui->document().fades().size(), 1U);
        VERIFY_NEAR(ui->document().fades()[0].toSeconds, 1.5, 0.03);
        QCOMPARE(ui->document().fades()[0].outSeconds, 0.25);
        ui->bench().timeline.placeCursor(2.2);
        QCOMPARE(box->value(), 0.05);
        ui->document().undoStack().undo();
        QVERIFY(ui->document().fades().empty());
    }

    void whatAPersonTookAwayStaysInSightAndInTheFile()
    {
        ui->select(0.8, 1.2);
        ui->key(Qt::Key_S);
        ui->key(Qt::Key_Escape);
        const auto alongTheNote = [this] {
            ui->settle();
            ui->bench().views.spectrogram().flush();
            return ui->window().grab(QRect(ui->at(1.05, 250), ui->at(1.15, 190))).toImage();
        };
        const QImage withPasses = alongTheNote();
        ui->choose("pitch-passes");
        QVERIFY(alongTheNote() != withPasses);

        ui->willChooseFile(ui->path("song.recitar"));
        ui->key(Qt::Key_S, Qt::ControlModifier);
        ui->settle();
        QVERIFY(
            runCli({"pitch", ui->path("song.recitar"), "--stages", "-o", ui->path("stages.csv")}));
        const QList<QByteArray> rows = contentsOf(ui->path("stages.csv")).split('\n');
        QVERIFY(rows[0].endsWith(",raw_f0_hz,stage"));
        const auto field = [&](double seconds, int column) {
            return rows[frameAt(seconds) + 1].split(',')[column];
        };
        QCOMPARE(field(0.2, 6), "none");
        QCOMPARE(field(0.7, 6), "first-pass");
        QCOMPARE(field(1, 6), "manual");
        VERIFY_NEAR(field(1, 5).toDouble(), songPitch(1), 3);
        // The file is still a track, and no other tracker has stages.
        QVERIFY(runCli({"pitch", ui->path("song.wav"), "--pitch", ui->path("stages.csv"), "-o",
                        ui->path("again.csv")}));
        QVERIFY(rows[frameAt(0.7) + 1].startsWith(
            contentsOf(ui->path("again.csv")).split('\n')[frameAt(0.7) + 1]));
        QVERIFY(!runCli({"pitch", ui->path("song.wav"), "--stages", "-o", ui->path("melody.csv")}));
    }
};

QTEST_MAIN(StagesTest)
#include "stages_test.moc"
