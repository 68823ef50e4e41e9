#include "app/window/study/panel/pitch_measures.h"

#include "analysis/envelope/formants/formants.h"
#include "app/document/document.h"
#include "app/window/restore/settings_forms.h"
#include "app/window/shell/actions.h"
#include "app/window/shell/messages.h"
#include "app/window/study/envelope_plots.h"
#include "app/window/study/shown_subject.h"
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

namespace {

/// Of a longer selection only the pitch is measured, because the rest has to read the sound.
constexpr double longestMeasuredSeconds = 30;

/// A plain line, in a colour that the first estimators do not have.
constexpr Index meanLook = 45;

QString qualityText(const SpanMeasures& measures)
{
    const auto figure = [](std::optional<double> value, int decimals, double scale = 1) {
        return value ? QString::number(scale * *value, 'f', decimals) : QString("–");
    };
    QStringList formants;
    for (const std::optional<double> hz : measures.formantsHz) {
        formants.append(figure(hz, 0));
    }
    return QObject::tr("Jitter %1 %, shimmer %2 %\nHarmonics to noise %3 dB\nCepstral peak %4 dB\n"
                       "Formants %5 Hz\nSinger's formant %6 Hz, %7 dB")
        .arg(figure(measures.jitter, 2, 100), figure(measures.shimmer, 1, 100),
             figure(measures.harmonicsToNoiseDb, 1), figure(measures.cepstralPeakDb, 1),
             formants.join(", "), figure(measures.singersFormantHz, 0),
             figure(measures.singersFormantDb, 0));
}

} // namespace

PitchMeasures::PitchMeasures(Document& document, Timeline& timeline, JobBoard& jobs,
                             Actions& actions, Messages& messages, SettingsForms& forms,
                             ShownSubject& shownSubject, EnvelopePlots& plots)
    : m_document(document), m_timeline(timeline), m_messages(messages), m_forms(forms),
      m_shownSubject(shownSubject), m_plots(plots), m_job(jobs)
{
    m_copy = actions.add({Place::AnalyseMeasure, "copy-measures", tr("Cop&y the measures"),
                          tr("Copy the measures of the selection, as two rows for a spreadsheet"),
                          "", "", Needs::Selection},
                         [this] { request(true); });
    m_copy->setIconText(tr("Copy"));
    connect(&timeline, &Timeline::selectionChanged, this, [this] { request(); });
    connect(&document, &Document::settingsChanged, this, [this](const Settings& earlier) {
        if (differIn(together({formantSettings(), {&referenceASetting, 1}}), earlier,
                     m_document.settings())) {
            request();
        }
    });
    shownSubject.watch(this, [this](Interval) { request(); });
}

void PitchMeasures::addControls(QVBoxLayout& column)
{
    m_text = new QLabel;
    m_text->setObjectName("pitch-measures");
    m_text->setTextFormat(Qt::PlainText);
    m_text->setWordWrap(true);
    describe(m_text, tr("Measures of the selection"),
             tr("Of the shown sound, in the voiced frames. The mean is taken in semitones, and the "
                "vibrato's extent is to either side of the note."));
    auto* row = new QHBoxLayout;
    row->addWidget(m_text, 1);
    row->addWidget(buttonFor(m_copy), 0, Qt::AlignTop);
    column.addLayout(row);
    column.addWidget(m_forms.make({&referenceASetting, 1}));
    show({});
}

void PitchMeasures::setInView(bool inView)
{
    m_inView = inView;
    request();
}

void PitchMeasures::request(bool copies)
{
    if (!m_document.isOpen() || m_timeline.selection().empty() || !(m_inView || copies)) {
        m_job.cancel();
        show({});
        return;
    }
    const Interval span = m_timeline.selection();
    m_job.start(
        [subject = m_shownSubject.current(), span](const Progress& progress) {
            const FrameRange frames = framesIn(span);
            SpanMeasures measures;
            if (span.length() > longestMeasuredSeconds) {
                measures.pitch = measureVoice(subject.graph.track(), frames);
                measures.note = nearestNote(measures.pitch.meanHz,
                                            subject.graph.settings().number(referenceASetting));
                return measures;
            }
            subject.around(span.from, span.to, progress,
                           [&](const EnvelopeInput& input, double start) {
                               measures = measureSpan(input, {frames.begin - frameAt(start),
                                                              frames.end - frameAt(start)});
                           });
            return measures;
        },
        [this, span, copies](const SpanMeasures& measures) {
            m_span = span;
            show(measures);
            if (copies) {
                copy();
            }
        });
}

void PitchMeasures::show(const SpanMeasures& all)
{
    m_measures = all;
    const VoiceMeasures& measures = all.pitch;
    std::vector<SpectrumView::Curve> mean;
    if (m_inView && !all.meanSpectrum.levelDb.empty()) {
        mean.push_back(
            {.label = tr("Mean of the selection"), .look = meanLook, .levels = all.meanSpectrum});
    }
    m_plots.offer("mean", std::move(mean));
    if (measures.voicedSeconds == 0) {
        m_text->setText(m_timeline.selection().empty()
                            ? tr("Select a note to measure its pitch and vibrato.")
                            : tr("Nothing in the selection is voiced."));
        return;
    }
    const auto& vibrato = measures.vibrato;
    m_text->setText(
        tr("Mean %1 Hz (%2)\nRange %3 to %4 Hz, %5 semitones\n")
            .arg(measures.meanHz, 0, 'f', 1)
            .arg(noteText(measures.meanHz, m_document.settings().number(referenceASetting)))
            .arg(qRound(measures.lowestHz))
            .arg(qRound(measures.highestHz))
            .arg(centsBetween(measures.lowestHz, measures.highestHz) / 100, 0, 'f', 1) +
        (vibrato ? tr("Vibrato %1 Hz, ±%2 cents, %3 % of the time")
                       .arg(vibrato->rateHz, 0, 'f', 1)
                       .arg(qRound(vibrato->extentCents))
                       .arg(qRound(100 * vibrato->share))
                 : tr("No regular vibrato")) +
        '\n' +
        (m_span.length() > longestMeasuredSeconds
             ? tr("Select %1 s or less for the other measures.").arg(longestMeasuredSeconds)
             : qualityText(all)));
}

void PitchMeasures::copy() const
{
    if (m_measures.pitch.voicedSeconds == 0) {
        m_messages.tell(
            tr("Nothing in the selection is voiced, so there are no measures to copy."));
        return;
    }
    QStringList names;
    QStringList values;
    for (const auto& [name, value] : columnsOf(m_measures, m_span.from, m_span.to)) {
        names.append(toQString(name));
        values.append(toQString(value));
    }
    QGuiApplication::clipboard()->setText(names.join('\t') + '\n' + values.join('\t') + '\n');
    m_messages.tell(tr("Copied the measures of the selection."));
}

} // namespace recitar
