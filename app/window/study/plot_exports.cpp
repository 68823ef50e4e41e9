#include "app/window/study/plot_exports.h"

#include "analysis/base/error.h"
#include "analysis/io/output_file.h"
#include "app/window/export/exports.h"
#include "app/window/files/dialogs.h"
#include "app/window/files/paths.h"
#include "app/window/shell/actions.h"
#include "widgets/controls/panels.h"
#include "widgets/plot/plot.h"

#include <QDialog>
#include <QDialogButtonBox>
#include <QEventLoop>
#include <QFormLayout>
#include <QLabel>
#include <QMainWindow>
#include <QMenu>
#include <QSettings>
#include <QSpinBox>
#include <QTimer>

namespace recitar {
namespace {

constexpr QSize smallest(80, 50);
constexpr QSize largest(420, 300);
/// Other work may keep the jobs from ever being idle. A picture that is later stays coarse.
constexpr int longestWaitMs = 4000;

/// In millimetres. The default fills the width of a page's text.
QSize chosenSize()
{
    return QSettings()
        .value("export/plot-size", QSize(170, 100))
        .toSize()
        .expandedTo(smallest)
        .boundedTo(largest);
}

} // namespace

PlotNumbers numbersOf(const QString& xName, std::vector<NamedCurve> curves, int decimals)
{
    return [xName, curves = std::move(curves), decimals](const Progress&) {
        return curvesCsv(xName, curves, decimals);
    };
}

PlotExports::PlotExports(QMainWindow& window, JobBoard& jobs, Actions& actions, Dialogs& dialogs,
                         Exports& exports)
    : m_window(window), m_jobs(jobs), m_actions(actions), m_dialogs(dialogs), m_exports(exports),
      m_menu(actions.addSubmenu(Place::FileExport, tr("Export &view")))
{
    m_size = actions.add({Place::FileExport, "plot-size", tr("Si&ze…"),
                          tr("Choose how large exported plots are"), "", "", Needs::Nothing},
                         [this] { askSize(); });
    actions.moveTo(m_menu, m_size);
    m_menu->addSeparator();
    nameSize();
}

QAction* PlotExports::add(const ExportedPlot& plot)
{
    QAction* action = m_actions.add({Place::FileExport, plot.id, plot.text,
                                     tr("Write this plot as a picture, or its numbers as CSV")},
                                    [this, plot] { write(plot); });
    m_actions.moveTo(m_menu, action);
    return action;
}

void PlotExports::nameSize()
{
    m_size->setText(tr("Si&ze: %1 × %2 mm…").arg(chosenSize().width()).arg(chosenSize().height()));
}

void PlotExports::askSize()
{
    QDialog dialog(&m_window);
    dialog.setWindowTitle(tr("Size of exported plots"));
    auto* form = new QFormLayout(&dialog);
    const auto addBox = [&](const QString& id, const QString& label, int (QSize::*side)() const) {
        auto* box = new QSpinBox;
        box->setObjectName(id);
        box->setRange((smallest.*side)(), (largest.*side)());
        box->setValue((chosenSize().*side)());
        box->setSuffix(tr(" mm"));
        describe(box, label, tr("From %1 to %2 mm").arg(box->minimum()).arg(box->maximum()));
        form->addRow(label, box);
        return box;
    };
    const QSpinBox* width = addBox("plot-width", tr("Width"), &QSize::width);
    const QSpinBox* height = addBox("plot-height", tr("Height"), &QSize::height);
    form->addRow(
        noteLabel(tr("Text keeps its size. A PNG has %1 dots an inch.").arg(figureDotsPerInch)));
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    connect(buttons, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    form->addRow(buttons);
    if (dialog.exec() == QDialog::Accepted) {
        QSettings().setValue("export/plot-size", QSize(width->value(), height->value()));
        nameSize();
    }
}

/// A spectrogram is made in the background, for the size at which it is drawn. So the figure is
/// drawn once to ask for it, and the screen, which would ask for its own size again, waits.
void PlotExports::awaitPictures(const Figure& figure)
{
    figure.plot->setUpdatesEnabled(false);
    renderFigure(figure, FigureFormat::Pdf);
    QEventLoop waiting;
    QTimer poll;
    connect(&poll, &QTimer::timeout, &waiting, [&] {
        if (m_jobs.idle()) {
            waiting.quit();
        }
    });
    poll.start(20);
    QTimer::singleShot(longestWaitMs, &waiting, &QEventLoop::quit);
    waiting.exec(QEventLoop::ExcludeUserInputEvents);
    figure.plot->setUpdatesEnabled(true);
}

void PlotExports::write(const ExportedPlot& plot)
{
    std::map<std::string, FigureFormat> formats{{".png", FigureFormat::Png},
                                                {".pdf", FigureFormat::Pdf}};
    QStringList filters{"PNG (*.png)", "PDF (*.pdf)", tr("Numbers as CSV (*.csv)")};
    if (canRenderSvg()) {
        formats[".svg"] = FigureFormat::Svg;
        filters.insert(2, "SVG (*.svg)");
    }
    const std::filesystem::path path = m_dialogs
                                           .askSave("view",
                                                    tr("Export the plot, at %1 × %2 mm")
                                                        .arg(chosenSize().width())
                                                        .arg(chosenSize().height()),
                                                    filters, plot.ending)
                                           .path;
    if (path.empty()) {
        return;
    }
    const std::string extension = extensionOf(path);
    PlotNumbers contents;
    if (extension == ".csv") {
        contents = plot.numbers();
    } else if (formats.contains(extension)) {
        Figure figure = plot.figure;
        figure.millimetres = chosenSize();
        if (plot.entitle) {
            plot.entitle(figure);
        }
        const std::unique_ptr<QWidget> below = plot.makeBelow ? plot.makeBelow() : nullptr;
        figure.below = below.get();
        if (below) {
            awaitPictures(figure);
        }
        contents = [bytes = renderFigure(figure, formats.at(extension))](const Progress&) {
            return bytes.toStdString();
        };
    } else {
        throw UsageError(path.string() + ": the name of a plot must end in .png, .pdf" +
                         (canRenderSvg() ? ", .svg" : "") + " or .csv");
    }
    m_exports.write(fromPath(path), [path, contents](const Progress& progress) {
        writeTextFile(path, contents(progress));
        return std::vector<std::string>();
    });
}

} // namespace recitar
