#include "analysis/pipeline/export.h"
#include "analysis/signal/grid.h"
#include "analysis/signal/math/kernels.h"
#include "analysis/signal/spectrum.h"
#include "app/window/view/spans.h"
#include "tests/app/window/driver.h"
#include "tests/app/window/sound/sound_server.h"
#include "tests/support/sounds.h"
#include "widgets/controls/level_meter.h"

#include <QAction>
#include <QMenu>
#include <QProcess>

using namespace recitar;
using namespace recitar::test;

namespace {

constexpr int rate = 11025;

/// The best match for `wanted` anywhere in `heard`, in dB.
double bestMatchDb(std::span<const float> heard, std::span<const float> wanted)
{
    double best = -100;
    const auto head = wanted.first(64);
    for (std::size_t at = 0; at + wanted.size() <= heard.size(); ++at) {
        if (dot(head, &heard[at]) > 0.9 * dot(head, head.data())) {
            best = std::max(best, snrDb(wanted, heard.subspan(at, wanted.size())));
        }
    }
    return best;
}

} // namespace

/// Plays to a private PulseAudio server, and records what reaches it.
class PlaybackTest : public QObject {
    Q_OBJECT

    SoundServer server;
    QProcess recorder;
    QByteArray recorded;
    std::unique_ptr<Driver> ui;

    bool playing() { return ui->window().findChild<QAction*>("play")->text() == "&Stop"; }
    double cursor() { return ui->bench().timeline.cursor(); }

    std::span<const float> heard()
    {
        recorded += recorder.readAllStandardOutput();
        return {reinterpret_cast<const float*>(recorded.constData()),
                recorded.size() / sizeof(float)};
    }

    /// Whether this part of a sound reaches the server, sample for sample. A busy machine can
    /// starve the device, so the tests loop and wait for one good pass.
    bool arrives(const QString& id, double from, double to)
    {
        const Excerpt wanted =
            ui->bench().sounds.sound(id).read(samplesIn(ui->document(), {from, to}), {});
        heard();
        recorded.remove(0, recorded.size() / 4 * 4);
        for (int wait = 0; wait < 100; ++wait) {
            QTest::qWait(300);
            if (bestMatchDb(heard(), wanted.samples) > 80) {
                return true;
            }
        }
        return false;
    }

    void startServer()
    {
        server.start(rate);
        if (!server.running()) {
            return;
        }
        recorder.start("parec", {"--device=test.monitor", "--format=float32le", "--channels=1",
                                 QString("--rate=%1").arg(rate), "--latency-msec=20"});
        recorded.clear();
        QTRY_VERIFY_WITH_TIMEOUT(!heard().empty(), 30'000);
    }

    /// A second sink, "other". Gives the number that unloads it.
    static QString plugIn()
    {
        return SoundServer::control({"load-module", "module-null-sink", "sink_name=other",
                                     "norewinds=1",
                                     "sink_properties=device.description=Headphones"});
    }

    static bool playsOn(const QString& sink)
    {
        const QString number =
            SoundServer::control({"list", "short", "sink-inputs"}).section('\t', 1, 1);
        return !number.isEmpty() && ('\n' + SoundServer::control({"list", "short", "sinks"}))
                                        .contains('\n' + number + '\t' + sink + '\t');
    }

    void loop()
    {
        ui->select(0.6, 1.4);
        ui->key(Qt::Key_L);
        ui->key(Qt::Key_Space);
        QTRY_VERIFY_WITH_TIMEOUT(cursor() > 0.7, 30'000);
    }

private slots:
    void initTestCase() { startServer(); }

    void cleanupTestCase()
    {
        recorder.terminate();
        recorder.waitForFinished();
    }

    void init()
    {
        if (!server.running()) {
            QSKIP("pulseaudio is not installed");
        }
        ui = std::make_unique<Driver>();
        ui->open(ui->song());
    }

    void cleanup() { ui.reset(); }

    void whatIsPlayedIsWhatIsRendered()
    {
        ui->select(0.6, 1.4);
        ui->key(Qt::Key_L);
        ui->key(Qt::Key_Space);
        QVERIFY(arrives(sound_id::restored, 0.62, 1.38));
        ui->key(Qt::Key_O);
        QVERIFY(arrives(sound_id::original, 0.62, 1.38));
        ui->key(Qt::Key_M);
        QVERIFY(arrives(sound_id::removed, 0.62, 1.38));
        const auto lastSecondDb = [this] {
            const auto all = heard();
            return levelDb(all.last(std::min<std::size_t>(all.size(), rate)));
        };
        QTRY_VERIFY_WITH_TIMEOUT(lastSecondDb() < -40, 30'000);
        ui->key(Qt::Key_L, Qt::ShiftModifier);
        // Matching raises it by the most that it may, 30 dB.
        const Audio removed = readWhole(ui->bench().sounds.sound(sound_id::removed));
        const double removedDb = levelDb(between(removed, 0.6, 1.4));
        VERIFY_AT_MOST(removedDb, -50);
        QTRY_VERIFY_WITH_TIMEOUT(std::abs(lastSecondDb() - removedDb - 30) < 2, 30'000);
        ui->key(Qt::Key_L, Qt::ShiftModifier);
        ui->key(Qt::Key_T);
        QVERIFY(arrives("tone", 0.62, 1.38));

        ui->key(Qt::Key_R);
        ui->drag({ui->at(0.9, Voicing::Silent), ui->at(1.1, Voicing::Silent)});
        QTRY_VERIFY(ui->bench().sounds.upToDate());
        QVERIFY(arrives(sound_id::restored, 0.62, 1.38));
        QVERIFY(playing());
        ui->key(Qt::Key_Space);
        QVERIFY(!playing());
    }

    void theCursorMovesToTheEndAndReturns()
    {
        ui->click(ui->at(2, 500));
        const double start = cursor();
        std::vector<double> places;
        connect(&ui->bench().timeline, &Timeline::cursorMoved, this,
                [&] { places.push_back(cursor()); });
        ui->key(Qt::Key_Space);
        QVERIFY(playing());
        QTRY_VERIFY_WITH_TIMEOUT(!playing(), 30'000);
        QCOMPARE(cursor(), start);
        places.pop_back();
        QVERIFY(places.size() > 3 && std::ranges::is_sorted(places));
        VERIFY_AT_LEAST(places.back(), 2.6);
    }

    void startingStoppingAndClosingQuicklyIsSafe()
    {
        for (int press = 0; press < 21; ++press) {
            ui->key(Qt::Key_Space);
            QTest::qWait(press % 5 * 8);
        }
        QVERIFY(playing());
        ui->open(ui->song("other.wav"));
        QVERIFY(!playing());
        ui->key(Qt::Key_Space);
        QTRY_VERIFY_WITH_TIMEOUT(cursor() > 0.05, 30'000);
    }

    void theSoundFollowsTheDefaultDevice()
    {
        const QString module = plugIn();
        loop();
        QVERIFY(playsOn("test"));
        SoundServer::control({"set-default-sink", "other"});
        QTRY_VERIFY_WITH_TIMEOUT(playsOn("other") && ui->message().contains("Headphones"), 30'000);
        ui->key(Qt::Key_Space);
        ui->key(Qt::Key_Space);
        QTRY_VERIFY_WITH_TIMEOUT(cursor() > 0.7 && playsOn("other"), 30'000);
        SoundServer::control({"unload-module", module});
        QVERIFY(arrives(sound_id::restored, 0.62, 1.38));
        SoundServer::control({"set-default-sink", "test"});
    }

    void aChosenDeviceIsUsedUntilItGoes()
    {
        const QString module = plugIn();
        loop();
        ui->window().findChild<QMenu*>("output-devices")->popup({});
        QTRY_VERIFY_WITH_TIMEOUT(ui->window().findChild<QAction*>("device-other") != nullptr,
                                 30'000);
        ui->choose("device-other");
        QTRY_VERIFY_WITH_TIMEOUT(playsOn("other"), 30'000);
        ui->restart();
        ui->open(ui->path("song.wav"));
        ui->select(0.6, 1.4);
        ui->key(Qt::Key_Space);
        QTRY_VERIFY_WITH_TIMEOUT(cursor() > 0.7 && playsOn("other"), 30'000);
        SoundServer::control({"unload-module", module});
        QTRY_VERIFY_WITH_TIMEOUT(ui->message().contains("is not there"), 30'000);
        QVERIFY(arrives(sound_id::restored, 0.62, 1.38));
    }

    void aDeviceThatTakesNoSoundIsReported()
    {
        loop();
        SoundServer::control({"suspend-sink", "test", "1"});
        QTRY_VERIFY_WITH_TIMEOUT(!playing(), 30'000);
        SoundServer::control({"suspend-sink", "test", "0"});
        QVERIFY2(ui->message().contains("takes no sound"), qPrintable(ui->message()));
    }

    void withoutAServerItSaysSoAndPlaysOnceThereIsOneAgain()
    {
        loop();
        server.stop();
        recorder.waitForFinished();
        QTRY_VERIFY_WITH_TIMEOUT(!playing() && ui->message().contains("has gone"), 30'000);
        ui->key(Qt::Key_Space);
        ui->settle();
        QVERIFY(ui->message().contains("no sound device") && !playing());
        ui->key(Qt::Key_U);
        QCOMPARE(ui->frame(0.9).voicing, Voicing::Unvoiced);
        ui->key(Qt::Key_Z, Qt::ControlModifier);
        ui->settle();

        startServer();
        ui->key(Qt::Key_Space);
        QVERIFY(arrives(sound_id::restored, 0.62, 1.38));
        QCOMPARE(ui->message(), "");
    }

    void slowPlaybackKeepsThePitchAndTheVolumeLeavesTheMeter()
    {
        writeAudio(ui->path("tone.wav").toStdString(), sine(44100, 4, 440, 0.25), {}, {});
        ui->open(ui->path("tone.wav"));
        ui->key(Qt::Key_O);
        ui->key(Qt::Key_BracketLeft);
        ui->key(Qt::Key_BracketLeft);
        ui->key(Qt::Key_Down, Qt::AltModifier);
        ui->key(Qt::Key_Down, Qt::AltModifier);
        ui->select(1, 1.6);
        QCOMPARE(ui->label("playback-speed"), "Play at 50 %");
        heard();
        recorded.remove(0, recorded.size() / 4 * 4);
        ui->key(Qt::Key_Space);
        QTRY_VERIFY_WITH_TIMEOUT(cursor() > 1.3, 30'000);
        const auto* meter = static_cast<LevelMeter*>(ui->reveal("level-meter"));
        VERIFY_NEAR(meter->text().section(' ', 0, 0).toInt(), -12, 2);
        QTRY_VERIFY_WITH_TIMEOUT(!playing(), 30'000);
        QTest::qWait(200);

        // A starved device leaves gaps, so only the blocks that hold the tone count.
        constexpr Index block = rate / 25;
        SpectrumAnalyser analyser(rate, 0.04, 16);
        std::vector<float> peaksHz;
        std::vector<float> levelsDb;
        const auto all = heard();
        for (Index at = 0; at + block <= std::ssize(all); at += block) {
            if (levelDb(all.subspan(at, block)) > -25) {
                const Spectrum spectrum = analyser.spectrum(all, at + block / 2);
                const auto peak = std::ranges::max_element(spectrum.levelDb);
                peaksHz.push_back(static_cast<float>(
                    static_cast<double>(peak - spectrum.levelDb.begin()) * spectrum.stepHz));
                levelsDb.push_back(*peak);
            }
        }
        VERIFY_NEAR(0.04 * static_cast<double>(peaksHz.size()), 1.2, 0.15);
        VERIFY_NEAR(quantile(peaksHz, 0.5), 440, 3);
        VERIFY_NEAR(quantile(levelsDb, 0.5), -18, 1);
    }

    void switchingTheSettingsIsHeardWithoutAStop()
    {
        ui->key(Qt::Key_X);
        ui->choose("preset-Miller 1973");
        ui->settle();
        loop();
        for (const bool b : {false, true}) {
            ui->key(Qt::Key_X);
            QTRY_VERIFY(ui->bench().sounds.upToDate());
            QCOMPARE(ui->document().usingB(), b);
            QVERIFY(playing() && arrives(sound_id::restored, 0.62, 1.38));
        }
    }
};

QTEST_MAIN(PlaybackTest)
#include "playback_test.moc"
