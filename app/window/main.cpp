#include "analysis/base/version.h"
#include "app/window/files/paths.h"
#include "app/window/main_window.h"

#include <QApplication>

#include <iostream>

namespace {

constexpr std::string_view usage = R"(Usage: recitar [FILE]

Opens the window, with a recording, a project or an album if one is named.
For work without a window, see recitar-cli --help.
)";

} // namespace

int main(int count, char* arguments[])
{
    // These two must work without a display.
    const std::string_view first = count > 1 ? arguments[1] : "";
    if (first == "--help" || first == "-h") {
        std::cout << usage;
        return 0;
    }
    if (first == "--version") {
        std::cout << "recitar " << recitar::version() << '\n';
        return 0;
    }

    const QApplication application(count, arguments);
    // Qt has taken out its own options. Its copy of the others loses bytes that are not UTF-8.
    QStringList files = QApplication::arguments().mid(1);
    for (qsizetype i = 0; i < files.size() && i + 1 < count; ++i) {
        if (files[i].contains(QChar::ReplacementCharacter)) {
            files[i] = recitar::fromPath(arguments[i + 1]);
        }
    }
    files.removeOne("--");
    if (files.size() > 1) {
        std::cerr << "recitar: opens one file at a time\n" << usage;
        return 2;
    }
    recitar::setUpApplication();
    recitar::MainWindow window;
    window.show();
    QMetaObject::invokeMethod(&window, [&] { window.start(files.value(0)); }, Qt::QueuedConnection);
    return QApplication::exec();
}
