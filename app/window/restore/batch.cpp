#include "app/window/restore/batch.h"

#include "analysis/base/error.h"
#include "analysis/finish/cut.h"
#include "analysis/io/output_file.h"
#include "analysis/io/text/typed_path.h"
#include "analysis/pipeline/all_settings.h"
#include "analysis/pipeline/batch/restore_files.h"
#include "app/document/document.h"
#include "app/window/files/dialogs.h"
#include "app/window/files/paths.h"
#include "app/window/restore/batch_list.h"
#include "app/window/shell/actions.h"
#include "widgets/controls/panels.h"
#include "widgets/controls/setting_text.h"
#include "widgets/style/units.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDialog>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QMainWindow>
#include <QProgressBar>
#include <QPushButton>
#include <QTimer>

#include <mutex>

namespace fs = std::filesystem;

namespace recitar {
namespace {

constexpr int pollMs = 150;

/// Where the worker leaves outcomes for the dialog, which may be gone before it.
struct Outbox {
    std::mutex mutex;
    std::vector<BatchOutcome> outcomes;
};

/// The document's settings without those that belong to its one recording.
Settings forOtherRecordings(Settings settings, bool cutToMusic)
{
    for (const Setting& setting : allSettings()) {
        if (setting.scope != Setting::Scope::Shared) {
            settings.set(setting, setting.initial);
        }
    }
    if (cutToMusic) {
        settings.set(cutFromSetting, "auto");
        settings.set(cutToSetting, "auto");
    }
    return settings;
}

/// Restores many files into a folder, as `recitar-cli restore` does.
class BatchDialog : public QDialog {
public:
    BatchDialog(QWidget& parent, Document& document, JobBoard& jobs, Dialogs& dialogs)
        : QDialog(&parent), m_document(document), m_dialogs(dialogs), m_job(jobs)
    {
        setWindowTitle(tr("Restore many files"));
        auto* column = new QVBoxLayout(this);
        column->addWidget(m_list, 1);
        column->addWidget(m_list->detail());
        connect(m_list, &QTreeWidget::itemSelectionChanged, this, &BatchDialog::enableControls);
        addChoices(*column);
        m_summary->setObjectName("batch-summary");
        m_summary->setWordWrap(true);
        column->addWidget(m_summary);
        auto* row = new QHBoxLayout;
        column->addLayout(row);
        m_progress->setAccessibleName(tr("Progress"));
        row->addWidget(m_progress, 1);
        m_start = addButton(*row, "start", tr("&Start"), tr("Restore the files in the list"),
                            [this] { start(); });
        m_stop =
            addButton(*row, "stop", tr("Sto&p"), tr("Keep the finished files, and leave the rest"),
                      [this] { m_job.cancel(); });
        addButton(*row, "close", tr("&Close"), tr("Go back to the window"), [this] { reject(); });
        m_start->setDefault(true);
        connect(&m_timer, &QTimer::timeout, this, &BatchDialog::showOutcomes);
        connect(&m_job, &Job::abandoned, this, &BatchDialog::showOutcomes);
        enableControls();
        resize(fontMetrics().height() * 44, fontMetrics().height() * 32);
    }

    void reject() override
    {
        if (!m_job.running() ||
            m_dialogs.ask(tr("Stop restoring?"), tr("The finished files are kept."),
                          {tr("&Stop"), tr("&Carry on")}) == 0) {
            QDialog::reject();
        }
    }

private:
    QPushButton* addButton(QBoxLayout& row, const QString& id, const QString& text,
                           const QString& tip, const std::function<void()>& run)
    {
        auto* button = new QPushButton(text);
        button->setObjectName("batch-" + id);
        button->setAutoDefault(false);
        describe(button, QString(text).remove('&'), tip);
        connect(button, &QPushButton::clicked, this, run);
        row.addWidget(button);
        return button;
    }

    void addChoices(QVBoxLayout& column)
    {
        column.addWidget(m_choices);
        auto* form = new QFormLayout(m_choices);
        form->setContentsMargins({});
        auto* files = new QHBoxLayout;
        addButton(*files, "add", tr("&Add files…"), tr("Add recordings or projects to the list"),
                  [this] { addFiles(); });
        m_remove = addButton(*files, "remove", tr("&Remove"),
                             tr("Take the selected files off the list"), [this] {
                                 qDeleteAll(m_list->selectedItems());
                                 enableControls();
                             });
        files->addStretch();
        form->addRow(files);

        auto* folder = new QHBoxLayout;
        m_folder->setObjectName("batch-folder");
        describe(m_folder, tr("Output folder"),
                 tr("Each output takes its input's name. The folder is made if need be"));
        connect(m_folder, &QLineEdit::textChanged, this, &BatchDialog::enableControls);
        folder->addWidget(m_folder);
        addButton(*folder, "browse", tr("C&hoose…"), tr("Choose the output folder"), [this] {
            if (const fs::path chosen = m_dialogs.askFolder(tr("Output folder"), outputFolder());
                !chosen.empty()) {
                m_folder->setText(fromPath(chosen));
            }
        });
        form->addRow(tr("Output folder"), folder);

        m_format->setObjectName("batch-format");
        m_format->addItem(tr("The input's if it is lossless, or else WAV"));
        for (const char* name : {"WAV", "FLAC", "AIFF", "RF64", "Ogg", "MP3"}) {
            m_format->addItem(name, '.' + QString(name).toLower());
        }
        describe(m_format, tr("Format"), tr("The container of the outputs"));
        form->addRow(tr("&Format"), m_format);
        m_existing->setObjectName("batch-existing");
        m_existing->addItems({tr("Skip it, so that a stopped run resumes"), tr("Replace it")});
        describe(m_existing, tr("If an output exists"), tr("An input is never replaced"));
        form->addRow(tr("If an output &exists"), m_existing);
        describe(m_stems, tr("Write the stems too"),
                 tr("Also write voice, accompaniment and surface as three files"));
        form->addRow(QString(), m_stems);
        m_cut->setObjectName("batch-cut");
        describe(m_cut, tr("Leave out lead-in and run-out"),
                 tr("Cut each recording to its music; projects keep their own cut"));
        form->addRow(QString(), m_cut);
        form->addRow(noteLabel(
            m_document.isOpen() ? tr("Recordings are restored with the settings of the open one, "
                                     "except for channel, speed, the noise selection and the cut. "
                                     "Projects keep their own settings and corrections.")
                                : tr("Recordings are restored with the default settings; to use "
                                     "others, open one recording and set them first. Projects "
                                     "keep their own settings and corrections.")));
    }

    /// A relative name starts from the folder of the first input.
    fs::path outputFolder() const
    {
        const std::vector<fs::path> inputs = m_list->inputs();
        return typedPath(m_folder->text().toStdString(),
                         inputs.empty() ? workingFolder(m_document) : inputs.front().parent_path());
    }

    void addFiles()
    {
        const std::vector<fs::path> paths =
            m_dialogs.askOpenMany("open", tr("Add files"), audioAndProjectFilters());
        QStringList names;
        std::ranges::transform(paths, std::back_inserter(names), fromPath);
        m_list->add(names);
        if (!paths.empty() && m_folder->text().isEmpty()) {
            m_folder->setText(fromPath(paths.front().parent_path() / "restored"));
        }
        enableControls();
    }

    void start()
    {
        const fs::path folder = outputFolder();
        m_folder->setText(fromPath(folder));
        const std::vector<BatchItem> items =
            planBatch(m_list->inputs(), folder, m_format->currentData().toString().toStdString());
        RestoreOptions options{
            .input = {.defaults = forOtherRecordings(m_document.settings(), m_cut->isChecked())},
            .stems = m_stems->isChecked(),
            .replace = m_existing->currentIndex() == 1};
        if (m_document.isOpen()) {
            options.alsoProtected = m_document.side().files();
        }
        try {
            checkBatch(items, options);
            makeFolder(folder);
        } catch (const Error& error) {
            m_summary->setText(inWindowWords(toQString(error.what())));
            return;
        }
        m_outbox = std::make_shared<Outbox>();
        m_job.start(
            [items, options, outbox = m_outbox](const Progress& progress) {
                const auto finished = [&](std::size_t, const BatchOutcome& outcome) {
                    const std::scoped_lock lock(outbox->mutex);
                    outbox->outcomes.push_back(outcome);
                };
                restoreBatch(items, options, !options.replace, finished, progress);
                return true;
            },
            [this](bool) { showOutcomes(); });
        m_timer.start(pollMs);
        showOutcomes();
    }

    void showOutcomes()
    {
        const std::scoped_lock lock(m_outbox->mutex);
        const std::vector<BatchOutcome>& outcomes = m_outbox->outcomes;
        const int done = static_cast<int>(outcomes.size());
        const int all = m_list->topLevelItemCount();
        m_list->showOutcomes(outcomes, m_job.running());
        const auto count = [&](BatchOutcome::State state) {
            return std::ranges::count(outcomes, state, &BatchOutcome::state);
        };
        const auto silent = std::ranges::count_if(outcomes, &BatchOutcome::foundNoSinger);
        m_summary->setText((m_job.running() ? tr("So far: ")
                            : done < all    ? tr("Stopped: ")
                                            : tr("Finished: ")) +
                           tr("%1 restored, %2 skipped, %3 failed.")
                               .arg(count(BatchOutcome::State::Restored))
                               .arg(count(BatchOutcome::State::Skipped))
                               .arg(count(BatchOutcome::State::Failed)) +
                           (silent > 0 ? tr(" No singer was found in %1.").arg(silent) : ""));
        m_progress->setValue(m_job.running() ? qRound(100 * m_job.fraction()) : 100 * done / all);
        if (!m_job.running()) {
            m_timer.stop();
        }
        enableControls();
    }

    void enableControls()
    {
        m_choices->setEnabled(!m_job.running());
        m_remove->setEnabled(!m_list->selectedItems().isEmpty());
        m_start->setEnabled(!m_job.running() && m_list->topLevelItemCount() > 0 &&
                            !m_folder->text().trimmed().isEmpty());
        m_stop->setEnabled(m_job.running());
    }

    Document& m_document;
    Dialogs& m_dialogs;
    Job m_job;
    QTimer m_timer;
    std::shared_ptr<Outbox> m_outbox;
    BatchList* m_list = new BatchList;
    QWidget* m_choices = new QWidget;
    QLineEdit* m_folder = new QLineEdit;
    QComboBox* m_format = new QComboBox;
    QComboBox* m_existing = new QComboBox;
    QCheckBox* m_stems = new QCheckBox(tr("&Write the stems too"));
    QCheckBox* m_cut = new QCheckBox(tr("&Leave out lead-in and run-out"));
    QLabel* m_summary = headingLabel({});
    QProgressBar* m_progress = new QProgressBar;
    QPushButton* m_remove = nullptr;
    QPushButton* m_start = nullptr;
    QPushButton* m_stop = nullptr;
};

} // namespace

Batch::Batch(QMainWindow& window, Document& document, JobBoard& jobs, Actions& actions,
             Dialogs& dialogs)
{
    actions.add({Place::FileExport, "batch", QObject::tr("Restore man&y files…"),
                 QObject::tr("Restore a list of recordings and projects into a folder"), "", "",
                 Needs::Nothing},
                [&window, &document, &jobs, &dialogs] {
                    BatchDialog(window, document, jobs, dialogs).exec();
                });
}

} // namespace recitar
