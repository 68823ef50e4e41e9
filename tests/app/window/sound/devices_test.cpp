#include "app/document/playing/play_stream.h"
#include "app/window/listen/slow_stream.h"
#include "tests/app/window/driver.h"
#include "tests/support/check.h"
#include "tests/support/discs.h"

#include <QAction>

using namespace recitar;
using namespace recitar::test;

class DevicesTest : public QObject {
    Q_OBJECT

private slots:
    void withoutASoundServerSdlPlays()
    {
        Driver ui;
        // SDL's own stand-in for a sound card, which writes what it is given.
        qputenv("SDL_AUDIODRIVER", "disk");
        qputenv("SDL_DISKAUDIOFILE", ui.path("played").toUtf8());
        ui.open(ui.song());
        ui.select(0.6, 1.4);
        ui.key(Qt::Key_Space);
        QTRY_VERIFY_WITH_TIMEOUT(ui.bench().timeline.cursor() > 0.9, 30'000);
        QTRY_COMPARE_WITH_TIMEOUT(ui.window().findChild<QAction*>("play")->text(), "&Play", 30'000);
        ui.settle();
        const QByteArray wanted = [&] {
            const LazyAudio sound = ui.bench().sounds.sound(sound_id::restored);
            const Excerpt part = sound.read({sound.rate, sound.rate + 8}, {});
            return QByteArray(reinterpret_cast<const char*>(part.samples.data()),
                              8 * sizeof(float));
        }();
        QTRY_VERIFY(contentsOf(ui.path("played")).contains(wanted));
    }

    void slowPlaybackKeepsAShortNoteAtEveryRate()
    {
        for (const int rate : {4000, 8000, 22050, 48000, 192000, 384000}) {
            Audio burst = silence(rate, 0.8);
            add(burst, 0.3, 0.15, [](double t) { return 0.3 * sineAt(440, t); });
            PlayStream source(lazyAudioOf(std::make_shared<const Audio>(burst)), burst.range(), 0,
                              false);
            Audio slow = silence(rate, 1.6);
            SlowStream(source, rate, 0.5).pull(slow.samples);
            QVERIFY2(std::abs(amplitudeAt(slow, 440, 0.66, 0.84) - 0.3) < 0.03,
                     qPrintable(
                         QString("%1 at %2 Hz").arg(amplitudeAt(slow, 440, 0.66, 0.84)).arg(rate)));
        }
    }
};

QTEST_MAIN(DevicesTest)
#include "devices_test.moc"
