// Times the window with the estimators at work: study_bench FILE, with QT_QPA_PLATFORM=offscreen or
// a display of 1920x1080.

#include "app/window/study/envelopes.h"
#include "tests/app/window/driver.h"
#include "widgets/views/spectrogram_view.h"

#include <QAction>
#include <QApplication>
#include <QComboBox>
#include <QElapsedTimer>
#include <QFile>

#include <cstdio>
#include <ctime>

using namespace recitar;
using namespace recitar::test;

namespace {

double processorMs(clockid_t clock)
{
    timespec now{};
    clock_gettime(clock, &now);
    return 1e3 * static_cast<double>(now.tv_sec) + 1e-6 * static_cast<double>(now.tv_nsec);
}

void timeSurfaces(const Driver& ui)
{
    auto* choice = ui.window().findChild<QComboBox*>("chosen-estimator");
    ui.window().findChild<QAction*>("envelope-picture-alone")->trigger();
    for (int row = 0; row < choice->count(); ++row) {
        ui.settle();
        QElapsedTimer wall;
        wall.start();
        const double start = processorMs(CLOCK_PROCESS_CPUTIME_ID);
        choice->setCurrentIndex(row);
        ui.bench().views.spectrogram().flush();
        while (!ui.bench().jobs.idle()) {
            QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
        }
        std::printf("Surface of 10 s, %-22s %5lld ms, of the processors %5.0f ms\n",
                    qPrintable(choice->currentData().toString()), wall.elapsed(),
                    processorMs(CLOCK_PROCESS_CPUTIME_ID) - start);
    }
    ui.window().findChild<QAction*>("envelope-picture-off")->trigger();
}

void timeDrag(const Driver& ui)
{
    for (const Estimator& estimator : estimators()) {
        ui.bench().envelopes.setTicked(estimator, true);
    }
    ui.reveal("estimator-figures");
    std::vector<double> frames(200);
    for (std::size_t frame = 0; frame < frames.size(); ++frame) {
        QThread::msleep(16);
        const double start = processorMs(CLOCK_THREAD_CPUTIME_ID);
        ui.bench().timeline.placeCursor(1 + 0.02 * static_cast<double>(frame));
        QCoreApplication::processEvents();
        ui.bench().views.spectrogram().flush();
        ui.bench().views.spectrum().flush();
        QCoreApplication::processEvents();
        frames[frame] = processorMs(CLOCK_THREAD_CPUTIME_ID) - start;
    }
    std::ranges::sort(frames);
    std::printf("A step of the cursor with everything ticked: %.1f ms of the GUI thread, %.1f at "
                "the 95th percentile\n",
                frames[100], frames[190]);
}

} // namespace

int main(int count, char* arguments[])
{
    const QApplication application(count, arguments);
    if (count != 2 || !QFile::exists(arguments[1])) {
        std::fputs("Usage: study_bench FILE\n", stderr);
        return 2;
    }
    Driver ui;
    ui.window().resize(1920, 1080);
    ui.open(arguments[1]);
    ui.bench().timeline.show({0, 10});
    timeSurfaces(ui);
    timeDrag(ui);
}
