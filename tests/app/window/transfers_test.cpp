#include "tests/app/window/driver.h"
#include "tests/support/wav.h"

#include <QAbstractButton>
#include <QDoubleSpinBox>

using namespace recitar;
using namespace recitar::test;

namespace {

double valueOf(const QWidget* dialog, const QString& name)
{
    return dialog->findChild<QDoubleSpinBox*>(name)->value();
}

} // namespace

class TransfersTest : public QObject {
    Q_OBJECT

    std::unique_ptr<Driver> ui;

    void write(const QString& name, const std::string& bytes)
    {
        QFile file(ui->path(name));
        QVERIFY(file.open(QIODevice::WriteOnly));
        file.write(QByteArray::fromStdString(bytes));
    }

private slots:
    void initTestCase() { QLocale::setDefault(QLocale::c()); }
    void init() { ui = std::make_unique<Driver>(); }
    void cleanup() { ui.reset(); }

    void theChosenChannelIsToldAndCanBeChanged()
    {
        const Audio song = readAudio(ui->song().toStdString(), {}).audio;
        std::vector<float> both;
        for (const float sample : song.samples) {
            both.insert(both.end(), {sample, -sample});
        }
        write("cylinder.wav", wavOf(both, 2, song.rate));
        ui->open(ui->path("cylinder.wav"));
        const auto* button = ui->window().findChild<QAbstractButton*>("channel");
        QVERIFY(ui->message().contains("The music is in the difference"));
        QCOMPARE(button->text().trimmed(), "Channel: difference (auto)");
        QCOMPARE(ui->document().audio().samples, song.samples);

        ui->choose("channel-sum");
        ui->settle();
        QCOMPARE(button->text().trimmed(), "Channel: sum");
        QCOMPARE(std::ranges::max(ui->document().audio().samples), 0);
        ui->key(Qt::Key_Z, Qt::ControlModifier);
        ui->settle();
        QCOMPARE(button->text().trimmed(), "Channel: difference (auto)");
        QVERIFY(button->isVisible());

        ui->open(ui->song());
        QVERIFY(!button->isVisible());
    }

    void aNewSpeedMovesTheCorrections()
    {
        ui->open(ui->song());
        ui->select(1, 1.25);
        ui->key(Qt::Key_U);
        ui->willMeet([](QWidget* dialog) {
            typeInto(dialog, "speed-cents", "1200");
            QCOMPARE(valueOf(dialog, "speed-ratio"), 2);
            typeInto(dialog, "speed-cents", "9000");
            QTest::keyClick(dialog->focusWidget(), Qt::Key_Return);
            QVERIFY(textOf(dialog, "speed-refusal").contains("-2400 to 2400 cents"));
            QCOMPARE(valueOf(dialog, "speed-ratio"), 2);
            typeInto(dialog, "speed-transfer", "64");
            typeInto(dialog, "speed-rpm", "80");
            QCOMPARE(valueOf(dialog, "speed-cents"), 386.3);
            QTest::keyClick(dialog, Qt::Key_Return);
        });
        ui->choose("speed");
        ui->settle();
        VERIFY_NEAR(ui->document().audio().seconds(), 3 / 1.25, 1e-3);
        QCOMPARE(ui->frame(0.9).voicing, Voicing::Unvoiced);
        QVERIFY(ui->frame(0.9).manual);
        VERIFY_NEAR(ui->frame(1.1).pitchHz, 1.25 * songPitch(1.1 * 1.25), 4);
        QCOMPARE(ui->history().last(), "Correct the speed");
    }

    void theSuggestionBringsTheSingerIntoTune()
    {
        ui->open(ui->song());
        // The song is in tune with A at 440 Hz.
        ui->willMeet([this](QWidget* dialog) {
            ui->settle();
            typeInto(dialog, "speed-reference", "435");
            QVERIFY(textOf(dialog, "speed-finding").contains("cents sharp"));
            press(dialog, "speed-suggest");
            QVERIFY(textOf(dialog, "speed-finding").contains("in tune"));
            QTest::keyClick(dialog, Qt::Key_Return);
        });
        ui->choose("speed");
        ui->settle();
        VERIFY_NEAR(centsBetween(435.0 / 440, ui->document().settings().number(speedSetting)), 0,
                    3);

        ui->willMeet([this](QWidget* dialog) {
            ui->settle();
            const double before = valueOf(dialog, "speed-cents");
            press(dialog, "speed-suggest");
            VERIFY_NEAR(valueOf(dialog, "speed-cents"), before, 2);
            typeInto(dialog, "speed-ratio", "2");
            QTest::keyClick(dialog, Qt::Key_Escape);
        });
        ui->choose("speed");
        ui->settle();
        QCOMPARE(ui->history().size(), 1);
    }
};

QTEST_MAIN(TransfersTest)
#include "transfers_test.moc"
