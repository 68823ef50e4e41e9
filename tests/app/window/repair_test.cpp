#include "analysis/pipeline/export.h"
#include "tests/app/window/driver.h"
#include "tests/support/discs.h"
#include "tests/support/vowels.h"
#include "widgets/views/sample_view.h"
#include "widgets/views/trace_plot.h"

#include <QLabel>
#include <QToolButton>
#include <QTreeWidget>

using namespace recitar;
using namespace recitar::test;
using Kind = HandRepair::Kind;

class RepairTest : public QObject {
    Q_OBJECT

    void open(const Audio& audio)
    {
        writeAudio(ui->path("side.wav").toStdString(), audio,
                   {.sampleFormat = SampleFormat::Float32}, {});
        ui->open(ui->path("side.wav"));
        ui->document().changeSettings("Mix", settingsOf("mix.accompaniment=0"));
        ui->settle();
    }

    /// A crack at 1 s, a knock at 2.2 s that is too like music to be taken out, and a whistle.
    static Audio side()
    {
        Audio audio = withHiss(vowel(16000, 3, songPitch));
        addCrack(audio, 1, 0.006);
        add(audio, 2.2, 0.012, [](double t) {
            return 0.2 * std::sqrt(std::abs(sineAt(41.7, t))) *
                   (sineAt(1700, t) + sineAt(2720, t) + sineAt(4500, t) / 20);
        });
        add(audio, 1.55, 0.3, [](double t) { return 0.05 * sineAt(1.67, t) * sineAt(1500, t); });
        return audio;
    }

    Audio restored() const
    {
        ui->settle();
        return readWhole(ui->bench().sounds.sound(sound_id::restored));
    }

    void zoomTo(double fromSeconds, double toSeconds) const
    {
        ui->bench().timeline.show({fromSeconds, toSeconds});
        ui->settle();
    }

    QPoint onWaveform(double seconds) const
    {
        const SampleView& view = ui->bench().views.samples();
        return view.mapTo(&ui->window(), view.map().pixel(seconds, 0).toPoint());
    }

    std::unique_ptr<Driver> ui;

private slots:
    void init() { ui = std::make_unique<Driver>(); }
    void cleanup() { ui.reset(); }

    void theWaveformZoomsToSingleSamplesAndMarksRepairs()
    {
        open(side());
        QVERIFY2(ui->label("found").contains("1 thump"), qPrintable(ui->label("found")));
        const SampleView& view = ui->bench().views.samples();
        QVERIFY(std::ranges::any_of(view.content().marks, [](const SampleView::Mark& mark) {
            return mark.seconds.contains(1.003) && !mark.byHand;
        }));
        ui->bench().messages.dismiss();
        zoomTo(0.99, 1.02);
        for (int turn = 0; turn < 6; ++turn) {
            ui->wheel(onWaveform(1.003), 4, Qt::ControlModifier);
        }
        ui->settle();
        const SampleView::Content& shown = view.content();
        QVERIFY(shown.singleSamples);
        VERIFY_AT_MOST(shown.recorded.lows.size(), 16);
        const Index first = ui->document().audio().sampleAt(shown.firstSeconds);
        const SampleRange span{first, first + std::ssize(shown.recorded.lows)};
        QVERIFY(shown.recorded.lows == Excerpt(ui->document().audio().samples, span).samples);
        QVERIFY(shown.repaired.lows == ui->document().recording()->cleaned(span).samples);
        QVERIFY(shown.repaired.lows != shown.recorded.lows);
        ui->key(Qt::Key_W, Qt::ShiftModifier);
        QVERIFY(!view.isVisible());
    }

    void aSpanIsMendedWithOneKeyAndTheProjectKeepsIt()
    {
        open(side());
        const Audio before = restored();
        ui->select(2, 2.5);
        ui->key(Qt::Key_K);
        QVERIFY(ui->message().contains("up to 100 ms"));
        QVERIFY(ui->document().repairs().empty());

        ui->key(Qt::Key_Escape);
        zoomTo(2.15, 2.25);
        ui->drag({onWaveform(2.198), onWaveform(2.214)});
        ui->key(Qt::Key_K);
        const Audio after = restored();
        QCOMPARE(ui->history().back(), "Mend");
        const Audio clean = vowel(16000, 3, songPitch);
        VERIFY_AT_MOST(levelDb(between(difference(after, clean), 2.19, 2.22)),
                       levelDb(between(difference(before, clean), 2.19, 2.22)) - 6);
        QVERIFY(std::ranges::equal(between(after, 0, 1.2), between(before, 0, 1.2)));

        ui->willChooseFile(ui->path("side.recitar"));
        ui->key(Qt::Key_S, Qt::ControlModifier);
        ui->settle();
        QVERIFY(runCli({"restore", ui->path("side.recitar"), "-o", ui->path("cli.wav")}));
        QVERIFY(readAudio(ui->path("cli.wav").toStdString(), {}).audio.samples == after.samples);
        ui->key(Qt::Key_Z, Qt::ControlModifier);
        QVERIFY(restored().samples == before.samples);
        ui->key(Qt::Key_Z, Qt::ControlModifier | Qt::ShiftModifier);
        ui->settle();
        ui->open(ui->path("side.recitar"));
        QVERIFY(restored().samples == after.samples);
    }

    void boxesTurnDownAndFillInAndAreListed()
    {
        open(side());
        const auto whistleDb = [&] {
            return 20 * std::log10(amplitudeAt(restored(), 1500, 1.55, 1.85));
        };
        const double before = whistleDb();
        ui->key(Qt::Key_8);
        ui->drag({ui->at(1.52, 1350), ui->at(1.88, 1650)});
        VERIFY_NEAR(whistleDb(), before - 12, 1.5);
        ui->key(Qt::Key_7);
        ui->drag({ui->at(1.88, 1350), ui->at(1.52, 1650)});
        VERIFY_AT_MOST(whistleDb(), before - 30);

        const auto* list = static_cast<QTreeWidget*>(ui->reveal("repairs"));
        QCOMPARE(list->topLevelItemCount(), 2);
        QCOMPARE(list->topLevelItem(1)->text(1), "Fill in");
        const PitchTrack track = ui->track();
        ui->clickRow("repairs", 1);
        VERIFY_NEAR(ui->bench().timeline.selection().from, 1.52, 0.01);
        ui->key(Qt::Key_Delete);
        QCOMPARE(ui->document().repairs().size(), 1U);
        QVERIFY(ui->track() == track);
        VERIFY_NEAR(whistleDb(), before - 12, 1.5);
    }

    void anAutomaticRepairIsTakenBackInBothSetsOfSettings()
    {
        open(side());
        ui->key(Qt::Key_X);
        ui->type("declick.threshold", "14");
        ui->settle();
        ui->key(Qt::Key_Escape);
        ui->select(0.95, 1.05);
        ui->key(Qt::Key_K, Qt::ShiftModifier);
        for (int set = 0; set < 2; ++set) {
            ui->settle();
            const Audio cleaned = cleanedOf(*ui->document().recording());
            VERIFY_AT_MOST(levelDb(between(difference(cleaned, side()), 0.96, 1.04)), -120);
            QCOMPARE(ui->document().usingB(), set == 0);
            ui->key(Qt::Key_X);
        }
        ui->settle();
        ui->key(Qt::Key_K, Qt::ShiftModifier);
        QVERIFY(ui->message().contains("No click or thump"));
    }

    void reviewOffersDamageUntilItIsMendedOrAccepted()
    {
        open(side());
        const auto row = [&] {
            ui->settle();
            const auto& items = ui->bench().review.items();
            const auto found = std::ranges::find(items, "perhaps damage", &ReviewItem::reason);
            return found == items.end() ? -1 : static_cast<int>(found - items.begin());
        };
        for (const auto& [key, kind] :
             {std::pair{Qt::Key_K, Kind::Mend}, {Qt::Key_A, Kind::Accept}}) {
            QVERIFY(row() >= 0);
            ui->clickRow("review", row());
            QVERIFY(ui->bench().timeline.selection().contains(2.206));
            ui->key(key);
            QCOMPARE(row(), -1);
            QCOMPARE(ui->document().repairs().at(0).kind, kind);
            ui->key(Qt::Key_Z, Qt::ControlModifier);
        }
    }

    void repeatsAndSelectionsAreCutOutOfTheExport()
    {
        const Audio whole = withHiss(music());
        Audio played = whole;
        for (int turn = 0; turn < 3; ++turn) {
            played.samples.insert(played.samples.begin() + 60000, &whole.samples[48000],
                                  &whole.samples[60000]);
        }
        open(played);
        QVERIFY2(ui->label("found").contains("with 3 repeats"), qPrintable(ui->label("found")));
        ui->click(ui->centreOf(ui->reveal("cut-repeats")));
        ui->settle();
        QVERIFY(!ui->window().findChild<QToolButton*>("cut-repeats")->isVisible());
        ui->select(8, 9);
        const double selected = ui->bench().timeline.selection().length();
        ui->key(Qt::Key_K, Qt::ControlModifier);
        ui->willChooseFile(ui->path("side.recitar"));
        ui->key(Qt::Key_S, Qt::ControlModifier);
        ui->settle();
        QCOMPARE(ui->bench().sounds.sound(sound_id::restored).splice().omitted().size(), 2U);
        QVERIFY(runCli({"restore", ui->path("side.recitar"), "-o", ui->path("cli.wav")}));
        const Audio written = readAudio(ui->path("cli.wav").toStdString(), {}).audio;
        VERIFY_NEAR(written.seconds(), whole.seconds() - selected, 0.001);
        VERIFY_AT_LEAST(snrDb(between(whole, 0, 5.5), between(written, 0, 5.5)), 20);
        QVERIFY(contentsOf(ui->path("cli.wav")).contains("2 spans cut out"));
    }

    void aSelectionIsTakenFromOneWall()
    {
        Audio right = withHiss(music(), 0.001, 2);
        add(right, 3, 0.5, [](double t) { return 0.02 * sineAt(1, t) * sineAt(3333, t); });
        const Folder folder;
        ui->open(
            qtPath(folder.write("walls.wav", stereoWavOf(withHiss(music(), 0.001, 1), right))));
        ui->select(2.9, 3.6);
        ui->choose("right-wall");
        ui->settle();
        QCOMPARE(ui->history().back(), "Right wall");
        VERIFY_NEAR(amplitudeAt(cleanedOf(*ui->document().recording()), 3333, 3, 3.5), 0.017,
                    0.002);
    }

    void theNoiseIsDrawnAndThePanelSaysWhatCameOff()
    {
        open(withHiss(joined(silence(16000, 1), music()), 0.004));
        ui->bench().timeline.placeCursor(0.5);
        ui->settle();
        const auto curves = ui->bench().views.spectrum().shownCurves();
        const auto noise = std::ranges::find(curves, "Noise (dB)", &NamedCurve::name);
        QVERIFY(noise != curves.end());
        double over = 0;
        for (int hz = 500; hz < 7500; hz += 10) {
            over += std::pow(10, (ui->bench().envelopes.spectrum().at(hz) - noise->values.at(hz)) /
                                     10) /
                    700;
        }
        VERIFY_NEAR(10 * std::log10(over), 0, 1.5);
        ui->type("surface.reduction", "6");
        ui->settle();
        QCOMPARE(ui->label("hiss-taken"), "The hiss is 6 dB down between the notes.");
    }

    void wowIsSuggestedAndOneClickTakesItOut()
    {
        Audio record = whiteNoise(8000, 8, 0.002);
        add(record, 0, 8, [](double t) {
            const double wavering = t + 0.01 * sineAt(1.3, t) / (2 * std::numbers::pi * 1.3);
            return 0.1 * sineAt(300 + 50 * std::floor(2 * t / 3), wavering) +
                   0.05 * sineAt(1130, wavering);
        });
        open(record);
        QVERIFY2(ui->label("found").contains("wow of 1.0 % at 78 rpm, left in"),
                 qPrintable(ui->label("found")));
        const auto* curve = static_cast<TracePlot*>(ui->reveal("speed-curve"));
        VERIFY_NEAR(curve->content().traces.at(2).at(4), 1, 0.1);
        ui->click(ui->centreOf(ui->reveal("steady")));
        ui->settle();
        VERIFY_NEAR(amplitudeAt(ui->document().audio(), 1130, 1, 7), 0.05, 0.005);
        QVERIFY(ui->label("found").contains("at 78 rpm, taken out."));
        QVERIFY(!ui->window().findChild<QToolButton*>("steady")->isVisible());
    }
};

QTEST_MAIN(RepairTest)
#include "repair_test.moc"
