#include "analysis/pipeline/export.h"
#include "tests/app/window/driver.h"
#include "widgets/views/spectrogram_view.h"
#include "widgets/views/waveform_view.h"

#include <QLabel>

#include <QToolButton>

using namespace recitar;
using namespace recitar::test;

class ViewTest : public QObject {
    Q_OBJECT

    std::unique_ptr<Driver> ui;

    Timeline& timeline() { return ui->bench().timeline; }

    void tickLpc() const
    {
        const QWidget* box = ui->reveal("estimator-lpc");
        ui->click(box->mapTo(&ui->window(), QPoint(8, box->height() / 2)));
    }

private slots:
    void init()
    {
        ui = std::make_unique<Driver>();
        ui->open(ui->song());
    }

    void cleanup() { ui.reset(); }

    void zoomingKeepsWhatIsUnderThePointer()
    {
        const QPoint place = ui->at(2, 660);
        ui->wheel(place, 5, Qt::ControlModifier);
        ui->wheel(place, 3, Qt::ControlModifier | Qt::ShiftModifier);
        VERIFY_NEAR(timeline().visible().length(), 3 * std::pow(0.8, 5), 1e-6);
        VERIFY_AT_MOST(ui->bench().views.spectrogram().frequencies().to, 2500);
        VERIFY_AT_MOST((ui->at(2, 660) - place).manhattanLength(), 3);
        const double from = timeline().visible().from;
        ui->wheel(place, -1);
        VERIFY_AT_LEAST(timeline().visible().from, from + 0.05);
        ui->wheel(place, 500, Qt::ControlModifier);
        VERIFY_NEAR(timeline().visible().length(), 0.0005, 1e-6);
        ui->key(Qt::Key_F);
        QCOMPARE(timeline().visible(), timeline().whole());
        ui->select(1, 2);
        ui->key(Qt::Key_E, Qt::ControlModifier);
        VERIFY_NEAR(timeline().visible().from, 0.92, 0.01);
        const QPoint middle = ui->centreOf(&ui->bench().views.waveform());
        ui->drag({middle, middle + QPoint(600, 0)});
        VERIFY_NEAR(timeline().visible().to, 3, 1e-6);
    }

    void anyZoomOutEndsAtTheWholeRecording()
    {
        Timeline& timeline = ui->bench().timeline;
        for (const double anchor : {-0.3, 0.0, 1.2, 99.0}) {
            timeline.show({1, 1.001});
            timeline.zoom(1e48, anchor);
            QVERIFY(timeline.visible() == timeline.whole());
        }
    }

    void aButtonThatOnlyInheritsTheFocusLeavesSpaceToPlay()
    {
        QAction* scale = nullptr;
        for (QToolButton* button : ui->window().findChildren<QToolButton*>()) {
            if (button->text() == "Log") {
                // As Qt does when the control before it is hidden.
                button->setFocus(Qt::TabFocusReason);
                scale = button->defaultAction();
            }
        }
        QVERIFY(scale != nullptr && scale->isChecked());
        ui->key(Qt::Key_Space);
        QVERIFY(scale->isChecked());
    }

    void aSelectionDraggedPastTheSideScrolls()
    {
        timeline().show({0.5, 1.5});
        ui->drag({ui->at(1, 500), ui->at(1.55, 500)}, {}, false);
        QTRY_VERIFY(timeline().selection().to > 2);
        QTest::mouseRelease(ui->window().windowHandle(), Qt::LeftButton, {}, ui->at(2, 500));
        VERIFY_NEAR(timeline().selection().from, 1, 0.005);
    }

    void theReadOutAndTheEnvelopesFollowThePointerAndTheCursor()
    {
        ui->click(ui->at(1, 2 * songPitch(1)));
        tickLpc();
        QTest::mouseMove(ui->window().windowHandle(), ui->at(1, 440));
        ui->settle();
        const QString text = ui->window().findChild<QLabel*>("read-out")->text();
        QVERIFY2(text.contains("A4") && text.contains(QRegularExpression("-2[2-6] dB")),
                 qPrintable(text));
        const auto& curves = ui->bench().envelopes.curves();
        QCOMPARE(curves.size(), 2U);
        for (const Envelopes::Curve& curve : curves) {
            VERIFY_NEAR(curve.seconds, 1, 0.005);
            VERIFY_NEAR(curve.envelope.curve.at(1100), 20 * std::log10(30.0 / 1100), 6);
        }
        ui->click(ui->at(0.2, 500));
        ui->settle();
        VERIFY_AT_MOST(curves[0].envelope.curve.at(1100), -55);
    }

    void theCursorIsReadOutAndTimesCanBeTyped()
    {
        ui->key(Qt::Key_J, Qt::ControlModifier);
        ui->enter("0:02,25");
        QCOMPARE(timeline().cursor(), 2.25);
        QCOMPARE(ui->label("cursor-time"), "0:02.250");
        VERIFY_NEAR(ui->label("cursor-pitch").section(' ', 0, 0).toDouble(), songPitch(2.25), 3);
        QVERIFY(ui->label("cursor-pitch").contains("E4"));

        ui->key(Qt::Key_G, Qt::ControlModifier);
        ui->enter("0.8");
        ui->enter("1.2 s");
        QCOMPARE(timeline().selection(), (Interval{0.8, 1.2}));
        ui->key(Qt::Key_S);
        QCOMPARE(ui->label("cursor-pitch") + ui->label("selection-length"), "Silent0.40 s");

        for (const auto& [typed, cause] : {std::pair{"soon", "is not a time"},
                                           {"1:75", "is not a time"},
                                           {"9", "after the end"}}) {
            ui->key(Qt::Key_Escape);
            ui->key(Qt::Key_J, Qt::ControlModifier);
            ui->enter(typed);
            QVERIFY2(ui->message().contains(cause), qPrintable(ui->message()));
            QCOMPARE(ui->label("cursor-time"), "0:00.800");
        }
    }

    void aNewFileBeginsWithTheOriginalShownAndTheRestorationHeard()
    {
        ui->key(Qt::Key_M);
        ui->key(Qt::Key_M, Qt::ShiftModifier);
        ui->open(ui->song("next.wav"));
        QCOMPARE(ui->bench().soundChoice.shown(), sound_id::original);
        QCOMPARE(ui->bench().soundChoice.heard(), sound_id::restored);
    }

    void showFollowsHearUntilItIsUnlinked()
    {
        const SoundChoice& choice = ui->bench().soundChoice;
        ui->choose("show-follows-hear");
        QCOMPARE(choice.shown(), sound_id::restored);
        ui->key(Qt::Key_M);
        ui->settle();
        QCOMPARE(choice.shown(), sound_id::removed);
        ui->choose("show-follows-hear");
        ui->key(Qt::Key_O);
        QCOMPARE(choice.shown(), sound_id::removed);
    }

    void estimatorsKeepTheirLinesAcrossARestart()
    {
        const auto pens = [this] {
            QList<QPen> all;
            for (const Envelopes::Curve& curve : ui->bench().envelopes.curves()) {
                all.append(ui->bench().envelopes.penOf(*curve.estimator, true));
            }
            return all;
        };
        tickLpc();
        const QList<QPen> before = pens();
        QCOMPARE(before.size(), 2);
        ui->restart();
        QCOMPARE(pens(), before);
    }

    void theSpectrumIsNotBlankWhereTheFileBeginsInSilence()
    {
        Audio audio = ui->document().audio();
        std::fill_n(audio.samples.begin(), audio.rate / 3, 0.0F);
        writeAudio(ui->path("late.wav").toStdString(), audio, {}, {});
        ui->open(ui->path("late.wav"));
        ui->key(Qt::Key_Home);
        ui->settle();
        Plot& plot = ui->bench().views.spectrum();
        plot.flush();
        const QImage picture = plot.grab().toImage();
        const Spectrum& mean = ui->document().overview().mean;
        VERIFY_AT_LEAST(mean.at(220), mean.at(150) + 15);
        const QPoint peak = plot.map().pixel(220, mean.at(220)).toPoint();
        int contrast = 0;
        for (int dy = -2; dy <= 2; ++dy) {
            contrast =
                std::max(contrast, std::abs(picture.pixelColor(peak + QPoint(0, dy)).lightness() -
                                            plot.palette().color(QPalette::Base).lightness()));
        }
        VERIFY_AT_LEAST(contrast, 60);
    }
};

QTEST_MAIN(ViewTest)
#include "view_test.moc"
