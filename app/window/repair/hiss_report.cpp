#include "app/window/repair/hiss_report.h"

#include "analysis/pipeline/hiss_taken.h"
#include "analysis/pipeline/steps/table.h"
#include "analysis/restore/stems.h"
#include "app/document/document.h"
#include "widgets/controls/panels.h"

#include <QLabel>

namespace recitar {
namespace {

/// Less than this, and than half of what was asked, is a failure that the user should know of.
constexpr double poorDb = 10;

QString reportOf(std::optional<double> takenDb, double askedDb)
{
    if (!takenDb) {
        return HissReport::tr("Found no hiss to take off.");
    }
    const QString taken =
        HissReport::tr("The hiss is %1 dB down between the notes.").arg(qRound(*takenDb));
    return *takenDb < std::min(poorDb, askedDb / 2)
               ? HissReport::tr("%1 For more, select a pause and press Selection is noise.")
                     .arg(taken)
               : taken;
}

} // namespace

HissReport::HissReport(Document& document, JobBoard& jobs)
    : m_document(document), m_label(noteLabel({})), m_job(jobs)
{
    m_label->setObjectName("hiss-taken");
    m_label->hide();
    connect(&document, &Document::changed, this, &HissReport::measure);
}

/// A correction of the track changes too little of the hiss to be measured again.
void HissReport::measure()
{
    const Settings& settings = m_document.settings();
    const bool heard = m_document.isOpen() && !settings.is(accompanimentSetting, "off");
    m_label->setVisible(heard);
    if (!heard || !m_document.canRender()) {
        return;
    }
    const ResultKey repaired = m_document.graph().key(output::repaired);
    if (std::exchange(m_repaired, repaired) == repaired &&
        !isStale(output::accompaniment, m_measuredWith, settings)) {
        return;
    }
    m_measuredWith = settings;
    m_job.follow(
        [graph = m_document.graph(), recording = m_document.recording()](const Progress& progress) {
            const std::array stems{graph.sound(output::separated, progress),
                                   graph.sound(output::accompaniment, progress)};
            const auto read = [&](SampleRange span, const Progress& own) {
                std::vector<Excerpt> parts = readTogether(stems, span, own);
                parts[0].add(span.begin, parts[1].samples);
                return parts[0];
            };
            return hissTakenDb(*recording, {recording->rate(), recording->recorded().size(), read},
                               progress);
        },
        [this, askedDb = settings.numberOr(reductionSetting, reductionSetting.maximum)](
            std::optional<double> takenDb) { m_label->setText(reportOf(takenDb, askedDb)); });
}

} // namespace recitar
