#pragma once

#include "analysis/base/progress.h"
#include "widgets/plot/figure.h"

#include <QObject>

class QAction;
class QMainWindow;
class QMenu;

namespace recitar {

class Actions;
class Dialogs;
class Exports;
class JobBoard;

/// Makes the text of a CSV file. It runs on another thread, so it must capture values.
using PlotNumbers = std::function<std::string(const Progress&)>;

struct ExportedPlot {
    QString id;     ///< Of its action.
    QString text;   ///< In the menu.
    QString ending; ///< Of the name that is suggested.
    Figure figure;  ///< Without a size.
    std::function<PlotNumbers()> numbers;
    /// Makes Figure::below, if there is one.
    std::function<std::unique_ptr<QWidget>()> makeBelow;
    /// For a plot that shows one thing after another: sets the figure's titles.
    std::function<void(Figure&)> entitle;
};

/// The numbers of a plot whose curves are at hand.
PlotNumbers numbersOf(const QString& xName, std::vector<NamedCurve> curves, int decimals = 2);

/// File > Export view: each plot as PNG, PDF or SVG at one chosen size, or its numbers as CSV.
class PlotExports : public QObject {
public:
    PlotExports(QMainWindow& window, JobBoard& jobs, Actions& actions, Dialogs& dialogs,
                Exports& exports);

    /// Returns the plot's item in the menu.
    QAction* add(const ExportedPlot& plot);

private:
    void askSize();
    void nameSize();
    void write(const ExportedPlot& plot);
    void awaitPictures(const Figure& figure);

    QMainWindow& m_window;
    JobBoard& m_jobs;
    Actions& m_actions;
    Dialogs& m_dialogs;
    Exports& m_exports;
    QMenu* m_menu;
    QAction* m_size = nullptr;
};

} // namespace recitar
