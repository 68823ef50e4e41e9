// Times the window on a recording: window_bench FILE. It needs a display of 1920x1080 or more, or
// QT_QPA_PLATFORM=offscreen.

#include "analysis/pipeline/all_settings.h"
#include "app/window/view/spans.h"
#include "tests/app/window/driver.h"
#include "widgets/views/spectrogram_view.h"

#include <QApplication>

#include <QEventLoop>
#include <QFile>
#include <QThreadPool>

#include <cstdio>
#include <ctime>
#include <sys/resource.h>

using namespace recitar;
using namespace recitar::test;

namespace {

double milliseconds(clockid_t clock)
{
    timespec now{};
    clock_gettime(clock, &now);
    return static_cast<double>(now.tv_sec) * 1e3 + static_cast<double>(now.tv_nsec) / 1e6;
}

/// Wall time, and the processor time of this thread or of all, which other programs disturb less.
class Stopwatch {
public:
    explicit Stopwatch(clockid_t cpu) : m_clock(cpu) {}

    void time(const std::function<void()>& work)
    {
        const double wall = milliseconds(CLOCK_MONOTONIC);
        const double cpu = milliseconds(m_clock);
        work();
        m_cpu.push_back(milliseconds(m_clock) - cpu);
        m_wall.push_back(milliseconds(CLOCK_MONOTONIC) - wall);
    }

    void print(const char* name)
    {
        std::ranges::sort(m_wall);
        std::ranges::sort(m_cpu);
        const std::size_t place = m_wall.size() * 95 / 100;
        std::printf("%-44s %9.1f %9.1f\n", name, m_wall[place], m_cpu[place]);
    }

private:
    clockid_t m_clock;
    std::vector<double> m_wall;
    std::vector<double> m_cpu;
};

void waitUntil(const std::function<bool()>& done)
{
    while (!done()) {
        QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
    }
}

void timeOnce(const char* name, const std::function<void()>& work)
{
    Stopwatch watch(CLOCK_PROCESS_CPUTIME_ID);
    watch.time(work);
    watch.print(name);
}

/// From the event to the pixels, with 16 ms between frames for tiles to be made in.
void timeFrames(Driver& ui, const char* name, const std::function<void(int)>& gesture)
{
    Stopwatch watch(CLOCK_THREAD_CPUTIME_ID);
    for (int frame = 0; frame < 100; ++frame) {
        watch.time([&] {
            gesture(frame);
            ui.bench().views.spectrogram().flush();
            QCoreApplication::processEvents();
        });
        QThread::msleep(16);
    }
    watch.print(name);
}

void timeOpening(Driver& ui, const QString& file)
{
    Workbench& bench = ui.bench();
    const auto drawn = [&] {
        // The last tile to come is the one at the right.
        const QRect area = bench.views.spectrogram().map().area.toRect();
        const QImage strip = bench.views.spectrogram()
                                 .grab({area.right() - 30, area.center().y(), 1, 200})
                                 .toImage();
        return strip.pixel(0, 0) != strip.pixel(0, 100) || strip.pixel(0, 0) != strip.pixel(0, 199);
    };
    timeOnce("Opening, to the whole first spectrogram", [&] {
        ui.window().start(file);
        waitUntil([&] { return ui.document().isOpen() && drawn(); });
    });
    timeOnce("From then to the track",
             [&] { waitUntil([&] { return !ui.document().side().pending(); }); });
    timeOnce("From then to the restoration", [&] { ui.settle(); });
}

/// At twenty places, from `change` to a second of the restoration there, read as playback reads it.
void timeChanges(Driver& ui, const char* name, double selectedSeconds,
                 const std::function<void(int)>& change)
{
    Workbench& bench = ui.bench();
    Stopwatch watch(CLOCK_PROCESS_CPUTIME_ID);
    for (int edit = 0; edit < 20; ++edit) {
        const double from = bench.timeline.whole().at((edit + 0.5) / 21);
        bench.timeline.show({from - 4, from + 6});
        bench.timeline.select({from, from + selectedSeconds});
        ui.settle();
        watch.time([&] {
            change(edit);
            waitUntil([&] { return bench.sounds.upToDate(); });
            bench.sounds.sound(sound_id::restored)
                .read(samplesIn(bench.document, {from, from + 1}), Progress().urgent());
        });
    }
    watch.print(name);
}

void timeEdits(Driver& ui)
{
    timeChanges(ui, "An edit of one second, to its samples (95 %)", 1,
                [&](int) { ui.key(Qt::Key_V); });
    timeChanges(ui, "A repair of 20 ms (95 %)", 0.02, [&](int) { ui.key(Qt::Key_K); });
    const auto set = [&](std::string_view name, int value) {
        Settings settings = ui.document().settings();
        settings.set(settingNamed(name), std::to_string(value));
        ui.document().changeSettings("Benchmark", settings);
    };
    Stopwatch first(CLOCK_PROCESS_CPUTIME_ID);
    first.time([&] {
        set("mix.accompaniment", 0);
        waitUntil([&] { return ui.bench().sounds.upToDate(); });
        ui.bench()
            .sounds.sound(sound_id::restored)
            .read(samplesIn(ui.document(), {60, 61}), Progress().urgent());
    });
    first.print("The accompaniment's fader, from off");
    timeChanges(ui, "A fader (95 %)", 1, [&](int step) { set("mix.accompaniment", -1 - step); });
    timeChanges(ui, "Hiss reduction (95 %)", 1,
                [&](int step) { set("surface.reduction", 5 + step); });
    timeChanges(ui, "The equaliser (95 %)", 1, [&](int step) { set("eq.high-pass", 60 + step); });
}

} // namespace

int main(int count, char* arguments[])
{
    const QApplication application(count, arguments);
    if (count != 2 || !QFile::exists(arguments[1])) {
        std::fputs("Usage: window_bench FILE\n", stderr);
        return 2;
    }
    Driver ui;
    ui.window().resize(1920, 1080);
    ui.settle();
    std::printf("%-44s %9s %9s\n", "", "wall ms", "CPU ms");
    timeOpening(ui, arguments[1]);

    Timeline& timeline = ui.bench().timeline;
    const QPoint middle = ui.centreOf(&ui.bench().views.spectrogram());
    timeFrames(ui, "A frame while zooming (95 %)", [&](int frame) {
        ui.wheel(middle, frame / 25 % 2 == 0 ? 1 : -1, Qt::ControlModifier);
    });
    timeline.show({10, 20});
    timeFrames(ui, "A frame while scrolling (95 %)", [&](int) { ui.wheel(middle, -1); });
    ui.settle();
    ui.key(Qt::Key_6);
    ui.drag({middle - QPoint(400, 0)}, {}, false);
    timeFrames(ui, "A frame while drawing (95 %)", [&](int frame) {
        QTest::mouseMove(ui.window().windowHandle(),
                         middle + QPoint(8 * frame - 400, qRound(20 * std::sin(frame / 3.0))));
    });
    QTest::mouseRelease(ui.window().windowHandle(), Qt::LeftButton, {}, middle);
    timeEdits(ui);

    ui.key(Qt::Key_F5);
    QTest::qWait(100);
    timeOnce("Cancel, until all work has stopped", [&] {
        while (Job* job = ui.bench().jobs.foremost()) {
            job->cancel();
        }
        QThreadPool::globalInstance()->waitForDone();
    });
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    std::printf("Peak memory %ld MB, for %ld MB of samples\n", usage.ru_maxrss / 1000,
                static_cast<long>(ui.document().audio().size() / 250'000));
    return 0;
}
