#include "app/window/study/panel/formant_tracks.h"

#include "analysis/envelope/envelope_file.h"
#include "analysis/io/output_file.h"
#include "app/window/export/exports.h"
#include "app/window/files/dialogs.h"
#include "app/window/files/paths.h"
#include "app/window/restore/settings_forms.h"
#include "app/window/shell/actions.h"
#include "app/window/study/panel/rows.h"
#include "app/window/study/shown_subject.h"
#include "app/window/study/spectrogram_export.h"
#include "widgets/controls/panels.h"
#include "widgets/plot/envelope_marks.h"
#include "widgets/plot/timeline.h"
#include "widgets/views/spectrogram_view.h"

#include <QAction>
#include <QBoxLayout>
#include <QLabel>
#include <QPainter>
#include <QToolButton>

namespace recitar {
namespace {

/// In a longer view, a vowel is a few pixels wide.
constexpr double longestViewSeconds = 40;
/// Found beyond what is needed, so that a scroll or a moving cursor seldom waits.
constexpr Index spareFrames = 128;

} // namespace

FormantTracks::FormantTracks(Document& document, Timeline& timeline, JobBoard& jobs,
                             Actions& actions, Dialogs& dialogs, SpectrogramView& spectrogram,
                             SettingsForms& forms, ShownSubject& shownSubject, Exports& exports,
                             SpectrogramExport& spectrogramExport)
    : m_document(document), m_timeline(timeline), m_actions(actions), m_dialogs(dialogs),
      m_spectrogram(spectrogram), m_forms(forms), m_shownSubject(shownSubject), m_exports(exports),
      m_job(jobs)
{
    m_shown = actions.addToggle(
        {Place::AnalyseMeasure, "formants", tr("&Formants"),
         tr("Track F1 to F4 and their bandwidths wherever the track is voiced"), "Shift+D"},
        false, [this] { forget(); });
    m_export = actions.add({Place::FileExport, "export-formants", tr("Export for&mants…"),
                            tr("Write the formants of the shown sound as CSV")},
                           [this] { write(); });
    m_export->setIconText(tr("Export…"));
    spectrogram.addLayer(Plot::Depth::Marks, std::bind_front(&FormantTracks::paint, this));
    spectrogram.addLayer(Plot::Depth::Live, [this](QPainter& painter, const PlotMap& map) {
        if (const QStringList values = atCursor(); !values.isEmpty() && !m_spectrogram.inFigure()) {
            // On the right, clear of the other footnotes.
            const QString text = values.join("   ");
            PlotMap right = map;
            right.area.setLeft(
                std::max(map.area.left(),
                         map.area.right() - painter.fontMetrics().horizontalAdvance(text) - 20));
            drawFootnote(painter, right, text);
        }
    });
    spectrogramExport.addLegend([this] {
        const QStringList values = atCursor();
        const LegendEntry entry{values.isEmpty() ? tr("Formants")
                                                 : tr("Formants: %1").arg(values.join(", ")),
                                QPen(Qt::white, 2, Qt::DotLine), true};
        return std::vector<LegendEntry>(m_shown->isChecked() && !tooLong() ? 1 : 0, entry);
    });
    connect(&timeline, &Timeline::visibleChanged, this, &FormantTracks::request);
    connect(&timeline, &Timeline::cursorMoved, this, [this] {
        request();
        showCursor();
    });
    connect(&document, &Document::audioChanged, this, [this] {
        m_found = {};
        forget();
    });
    connect(&document, &Document::settingsChanged, this, [this](const Settings& earlier) {
        if (std::ranges::any_of(formantSettings(), [&](const Setting& setting) {
                return earlier.text(setting) != m_document.settings().text(setting);
            })) {
            forget();
        }
    });
    shownSubject.watch(this, [this](Interval) { forget(); });
}

void FormantTracks::addControls(QVBoxLayout& column)
{
    auto* row = new QHBoxLayout;
    row->addWidget(boxFor(m_shown), 1);
    row->addWidget(buttonFor(m_export));
    column.addLayout(row);
    m_values = new QLabel;
    m_values->setObjectName("formant-values");
    m_values->setTextFormat(Qt::PlainText);
    m_values->setIndent(20);
    describe(m_values, tr("Formants at the cursor"),
             tr("The formants at the cursor, each with its bandwidth in brackets"));
    column.addWidget(m_values);
    column.addWidget(m_forms.makeFolded(tr("Settings of the formants"), formantSettings()));
    showCursor();
}

void FormantTracks::showForThisDocument()
{
    m_actions.setForThisDocument(m_shown, true);
}

bool FormantTracks::tooLong() const
{
    return m_timeline.visible().length() > longestViewSeconds;
}

void FormantTracks::forget()
{
    m_job.cancel();
    m_stale = true;
    if (!m_shown->isChecked()) {
        m_found = {};
    }
    request();
    showCursor();
    m_spectrogram.redraw();
}

/// A job that runs is let finish, and then asks again, so a scroll loses no work.
void FormantTracks::request()
{
    if (!m_shown->isChecked() || !m_document.isOpen() || m_job.running()) {
        return;
    }
    const Index cursor = frameAt(m_timeline.cursor());
    const FrameRange all{0, std::ssize(m_document.track())};
    const FrameRange needed =
        (tooLong() ? FrameRange{cursor, cursor + 1} : framesIn(m_timeline.visible()).widened(1))
            .within(all);
    if (!m_stale && needed.within(m_found.frames).size() == needed.size()) {
        return;
    }
    m_job.start(
        [subject = m_shownSubject.current(), wanted = needed.widened(spareFrames).within(all),
         known = m_stale ? Found() : m_found](const Progress& progress) {
            FrameRange kept = known.frames.within(wanted);
            kept = kept.empty() ? FrameRange{wanted.end, wanted.end} : kept;
            Found found{wanted, subject.formants({wanted.begin, kept.begin}, progress)};
            for (Index i = kept.begin; i < kept.end; ++i) {
                found.formants.push_back(known.formants[i - known.frames.begin]);
            }
            std::ranges::copy(subject.formants({kept.end, wanted.end}, progress),
                              std::back_inserter(found.formants));
            return found;
        },
        [this](Found found) {
            m_found = std::move(found);
            m_stale = false;
            showCursor();
            m_spectrogram.redraw();
            request();
        });
}

QStringList FormantTracks::atCursor() const
{
    QStringList values;
    if (const Index frame = frameAt(m_timeline.cursor()); m_found.frames.contains(frame)) {
        for (const auto [hz, bandwidthHz] : m_found.formants[frame - m_found.frames.begin]) {
            if (hz > 0) {
                values.append(tr("F%1 %2 Hz (%3)")
                                  .arg(values.size() + 1)
                                  .arg(qRound(hz))
                                  .arg(qRound(bandwidthHz)));
            }
        }
    }
    return values;
}

void FormantTracks::showCursor()
{
    const QStringList values = atCursor();
    m_values->setVisible(m_shown->isChecked());
    // Always two lines, so that the panel keeps still.
    m_values->setText(values.isEmpty()
                          ? tr("None at the cursor\n")
                          : values.mid(0, 2).join("    ") + '\n' + values.mid(2).join("    "));
}

void FormantTracks::write()
{
    const std::filesystem::path path =
        m_dialogs.askSave("envelope", tr("Export formants"), {"CSV (*.csv)"}, "-formants").path;
    if (path.empty()) {
        return;
    }
    checkCsvOutput(path, "formants");
    m_exports.exportWhenUpToDate(fromPath(path), [this, path] {
        return [path, subject = m_shownSubject.current()](const Progress& progress) {
            writeTextFile(
                path,
                formantsCsv(subject.formants({0, std::ssize(subject.graph.track())}, progress), 0));
            return std::vector<std::string>();
        };
    });
}

void FormantTracks::paint(QPainter& painter, const PlotMap& map) const
{
    if (!m_shown->isChecked()) {
        return;
    }
    if (tooLong()) {
        drawFootnote(painter, map,
                     tr("Zoom in to %1 s or less to see the formants").arg(longestViewSeconds), 2);
    } else {
        drawFormants(painter, map, m_found.formants, m_found.frames.begin);
    }
}

} // namespace recitar
