#include "analysis/pipeline/export.h"
#include "tests/app/window/driver.h"
#include "tests/support/discs.h"
#include "tests/support/duet.h"

#include <QLineEdit>

using namespace recitar;
using namespace recitar::test;

class VoicesTest : public QObject {
    Q_OBJECT

    std::unique_ptr<Driver> ui;

    const Side& side() const { return ui->document().side(); }
    double pitchOf(std::size_t voice, double seconds) const
    {
        return side().voices.at(voice).track->at(frameAt(seconds)).pitchHz;
    }
    bool barShows() const { return ui->window().findChild<QWidget*>("voice-bar")->isVisible(); }
    Audio restored() const
    {
        ui->settle();
        return readWhole(ui->bench().sounds.sound(sound_id::restored));
    }

private slots:
    void init()
    {
        ui = std::make_unique<Driver>();
        writeAudio(ui->path("duet.wav").toStdString(), twoSingers(), {}, {});
        ui->open(ui->path("duet.wav"));
        QCOMPARE(side().voices.size(), 2);
    }

    void cleanup() { ui.reset(); }

    void theBarShowsOnlyWithSeveralVoices()
    {
        QVERIFY(barShows());
        ui->open(ui->song());
        QVERIFY(!barShows());
    }

    void toolsWorkOnTheChosenVoiceAndUndoReturnsToIt()
    {
        ui->click(ui->centreOf(ui->reveal("voice-2-choose")));
        ui->select(1, 2);
        ui->key(Qt::Key_S);
        QVERIFY(pitchOf(1, 1.3) == 0 && pitchOf(0, 1.3) > 0);
        ui->key(Qt::Key_J);
        QCOMPARE(side().chosen, 0);
        ui->key(Qt::Key_Z, Qt::ControlModifier);
        QCOMPARE(side().chosen, 1);
        VERIFY_NEAR(pitchOf(1, 1.3), lowerPitch(1.3), 8);
    }

    void aStrokeThatContinuesALineStaysOnItsFundamental()
    {
        // Together they are the harmonics of 178 Hz, and the upper one is not tracked.
        const Curve lower = [](double t) { return 356 * std::exp2(0.03 * sineAt(5.5, t)); };
        const Curve upper = [&](double t) { return 2.5 * lower(t); };
        const Audio both =
            withHiss(mixed(harmonicSound(16000, 3, lower, [](double hz) { return 15 / hz; }),
                           harmonicSound(16000, 3, upper, [](double hz) { return 250 / hz; })));
        writeAudio(ui->path("tenth.wav").toStdString(), both, {}, {});
        ui->open(ui->path("tenth.wav"));
        Side broken = side();
        broken.chosen = 0;
        broken.voices.clear();
        for (const Curve& line : {Curve([&](double t) { return t > 1.2 && t < 2 ? 0 : lower(t); }),
                                  Curve([](double) { return 0; })}) {
            broken.voices.push_back(
                {std::make_shared<const PitchTrack>(trackOf(both, line)), false});
        }
        ui->document().changeVoices("Break the lines", broken);
        ui->key(Qt::Key_3);
        ui->drag({ui->at(1.1, 356), ui->at(2.1, 356)});
        ui->settle();
        VERIFY_NEAR(centsBetween(356, pitchOf(0, 1.6)), 0, 100);
    }

    void nameFaderAndSoloAreHeardAndSaved()
    {
        ui->click(ui->centreOf(ui->reveal("voice-2-name")));
        ui->enter("caruso");
        ui->click(ui->centreOf(ui->reveal("voice-2-solo")));
        const Audio alone = restored();
        VERIFY_AT_LEAST(snrDb(lowerSinger().samples, alone.samples), 9);
        ui->reveal("voice-2-fader")->setFocus();
        ui->key(Qt::Key_PageDown);
        VERIFY_NEAR(levelDb(restored().samples), levelDb(alone.samples) - 6, 0.01);

        ui->willChooseFile(ui->path("duet.recitar"));
        ui->key(Qt::Key_S, Qt::ControlModifier);
        ui->settle();
        ui->restart();
        ui->open(ui->path("duet.recitar"));
        QCOMPARE(static_cast<QLineEdit*>(ui->reveal("voice-2-name"))->text(), "caruso");
        VERIFY_NEAR(levelDb(restored().samples), levelDb(alone.samples) - 6, 0.1);
    }

    void aNoteIsGivenToTheOtherVoice()
    {
        ui->click(ui->at(1.2, 2000));
        ui->key(Qt::Key_2, Qt::AltModifier);
        VERIFY_NEAR(pitchOf(1, 1.3), upperPitch(1.3), 12);
        VERIFY_NEAR(pitchOf(0, 6), upperPitch(6), 12);
        QCOMPARE(ui->history().size(), 1);
    }

    void aSwapIsListedByReviewAndOutlastsAnAnalysis()
    {
        const auto swaps = [&] {
            ui->settle();
            return std::ranges::count(ui->bench().review.items(), "voices swapped?",
                                      &ReviewItem::reason);
        };
        QCOMPARE(swaps(), 0);
        ui->click(ui->at(5.4, 2000));
        ui->key(Qt::Key_2, Qt::ControlModifier | Qt::AltModifier);
        QCOMPARE(swaps(), 1);
        ui->key(Qt::Key_F5);
        ui->settle();
        VERIFY_NEAR(pitchOf(0, 1.3), upperPitch(1.3), 12);
        VERIFY_NEAR(pitchOf(0, 6), lowerPitch(6), 8);
    }

    void anInstrumentLeavesTheVoice()
    {
        ui->key(Qt::Key_Y);
        VERIFY_AT_LEAST(snrDb(lowerSinger().samples, restored().samples), 9);
        ui->key(Qt::Key_Y, Qt::ShiftModifier);
        QVERIFY(!side().voice().isInstrument);
        ui->select(0.4, 2.7);
        ui->key(Qt::Key_Y);
        QVERIFY(side().voices.at(2).isInstrument && pitchOf(0, 1.3) == 0);
        VERIFY_NEAR(pitchOf(2, 1.3), upperPitch(1.3), 12);
    }

    void aVoiceIsAddedByTracingIt()
    {
        ui->key(Qt::Key_J);
        ui->choose("remove-voice");
        QVERIFY(!barShows());
        ui->key(Qt::Key_J, Qt::ShiftModifier);
        ui->drag({ui->at(1.15, 554), ui->at(2.15, 554)});
        ui->settle();
        QVERIFY(barShows() && side().chosen == 1);
        VERIFY_NEAR(pitchOf(1, 1.3), lowerPitch(1.3), 8);
        QCOMPARE(ui->history().size(), 2);
    }

    void anExportWithoutASingerSaysSo()
    {
        for (int voice = 0; voice < 2; ++voice) {
            ui->key(Qt::Key_Y);
            ui->key(Qt::Key_J);
        }
        ui->willChooseFile(ui->path("out.wav"));
        ui->key(Qt::Key_E, Qt::ControlModifier | Qt::ShiftModifier);
        ui->settle();
        QVERIFY2(ui->message().contains("No singer was found"), qPrintable(ui->message()));
    }
};

QTEST_MAIN(VoicesTest)
#include "voices_test.moc"
