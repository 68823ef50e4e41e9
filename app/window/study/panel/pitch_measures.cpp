#include "app/window/study/panel/pitch_measures.h"

#include "app/document/document.h"
#include "app/window/shell/actions.h"
#include "app/window/shell/messages.h"
#include "widgets/controls/panels.h"
#include "widgets/plot/timeline.h"
#include "widgets/style/units.h"

#include <QAction>
#include <QBoxLayout>
#include <QClipboard>
#include <QGuiApplication>
#include <QLabel>
#include <QToolButton>

namespace recitar {

PitchMeasures::PitchMeasures(Document& document, Timeline& timeline, JobBoard& jobs,
                             Actions& actions, Messages& messages)
    : m_document(document), m_timeline(timeline), m_messages(messages), m_job(jobs)
{
    m_copy = actions.add({Place::EditSelect, "copy-measures", tr("Cop&y pitch and vibrato"),
                          tr("Copy the measures of the selection, as two rows for a spreadsheet"),
                          "", "", Needs::Nothing},
                         [this] { copy(); });
    m_copy->setIconText(tr("Copy"));
    connect(&timeline, &Timeline::selectionChanged, this, &PitchMeasures::request);
    connect(&document, &Document::trackChanged, this, &PitchMeasures::request);
}

void PitchMeasures::addControls(QVBoxLayout& column)
{
    m_text = new QLabel;
    m_text->setObjectName("pitch-measures");
    m_text->setTextFormat(Qt::PlainText);
    m_text->setWordWrap(true);
    describe(m_text, tr("Pitch and vibrato of the selection"),
             tr("From the voiced frames of the track. The mean is taken in semitones, and the "
                "vibrato's extent is to either side of the note."));
    auto* row = new QHBoxLayout;
    row->addWidget(m_text, 1);
    row->addWidget(buttonFor(m_copy), 0, Qt::AlignTop);
    column.addLayout(row);
    show({});
}

void PitchMeasures::request()
{
    if (!m_document.isOpen() || m_timeline.selection().empty()) {
        m_job.cancel();
        show({});
        return;
    }
    m_job.follow([track = m_document.sharedTrack(), frames = framesIn(m_timeline.selection())](
                     const Progress&) { return measureVoice(*track, frames); },
                 [this](const VoiceMeasures& measures) { show(measures); });
}

void PitchMeasures::show(const VoiceMeasures& measures)
{
    m_measures = measures;
    m_copy->setEnabled(measures.voicedSeconds > 0);
    if (measures.voicedSeconds == 0) {
        m_text->setText(m_timeline.selection().empty()
                            ? tr("Select a note to measure its pitch and vibrato.")
                            : tr("Nothing in the selection is voiced."));
        return;
    }
    const auto& vibrato = measures.vibrato;
    m_text->setText(tr("Mean %1 Hz (%2)\nRange %3 to %4 Hz, %5 semitones\n")
                        .arg(measures.meanHz, 0, 'f', 1)
                        .arg(noteText(measures.meanHz))
                        .arg(qRound(measures.lowestHz))
                        .arg(qRound(measures.highestHz))
                        .arg(centsBetween(measures.lowestHz, measures.highestHz) / 100, 0, 'f', 1) +
                    (vibrato ? tr("Vibrato %1 Hz, ±%2 cents, %3 % of the time")
                                   .arg(vibrato->rateHz, 0, 'f', 1)
                                   .arg(qRound(vibrato->extentCents))
                                   .arg(qRound(100 * vibrato->share))
                             : tr("No regular vibrato")));
}

void PitchMeasures::copy() const
{
    const Interval span = m_timeline.selection();
    QStringList values;
    for (const double value : {span.from, span.to, m_measures.voicedSeconds}) {
        values.append(QString::number(value, 'f', 3));
    }
    for (const double value : {m_measures.meanHz, m_measures.lowestHz, m_measures.highestHz}) {
        values.append(QString::number(value, 'f', 2));
    }
    const auto& vibrato = m_measures.vibrato;
    values.append(vibrato ? QString::number(vibrato->rateHz, 'f', 2) : QString());
    values.append(vibrato ? QString::number(vibrato->extentCents, 'f', 1) : QString());
    QGuiApplication::clipboard()->setText(
        "from_s\tto_s\tvoiced_s\tmean_hz\tlowest_hz\thighest_hz\tvibrato_hz\tvibrato_cents\n" +
        values.join('\t') + '\n');
    m_messages.tell(tr("Copied the pitch and vibrato of the selection."));
}

} // namespace recitar
