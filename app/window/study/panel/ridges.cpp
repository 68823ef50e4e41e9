#include "app/window/study/panel/ridges.h"

#include "app/document/document.h"
#include "app/window/shell/actions.h"
#include "app/window/study/envelopes.h"
#include "app/window/study/panel/rows.h"
#include "app/window/study/shown_subject.h"
#include "app/window/view/picture.h"
#include "widgets/plot/envelope_marks.h"
#include "widgets/plot/timeline.h"
#include "widgets/views/spectrogram_view.h"

#include <QAction>
#include <QBoxLayout>

namespace recitar {
namespace {

/// In a longer view, a vowel is a few pixels wide.
constexpr double longestRidgeViewSeconds = 40;
constexpr double finestStepSeconds = 1.0 / 64;
constexpr double mostSteps = 1300;

} // namespace

Ridges::Ridges(Document& document, Timeline& timeline, JobBoard& jobs, Actions& actions,
               SpectrogramView& spectrogram, Picture& picture, ShownSubject& shownSubject,
               Envelopes& envelopes)
    : m_document(document), m_timeline(timeline), m_jobs(jobs), m_spectrogram(spectrogram),
      m_picture(picture), m_shownSubject(shownSubject), m_envelopes(envelopes),
      m_layer(spectrogram, jobs)
{
    m_shown = actions.addToggle(
        {Place::AnalyseEnvelopes, "ridges", tr("Ri&dges through time"),
         tr("Follow the maxima of each ticked estimator wherever there is a pitch"), "D"},
        false, [this] { list(); });
    spectrogram.addLayer(Plot::Depth::Marks, [this](QPainter& painter, const PlotMap& map) {
        if (m_shown->isChecked() && tooLong()) {
            drawFootnote(
                painter, map,
                tr("Zoom in to %1 s or less to see the ridges").arg(longestRidgeViewSeconds), 1);
        }
    });
    connect(&envelopes, &Envelopes::tickedChanged, this, &Ridges::list);
    connect(&envelopes, &Envelopes::emphasisChanged, this, &Ridges::publish);
    connect(&timeline, &Timeline::visibleChanged, this, &Ridges::request);
    connect(&document, &Document::audioChanged, this, [this] {
        m_rows.clear();
        list();
    });
    connect(&document, &Document::settingsChanged, this, [this](const Settings& earlier) {
        for (auto& [estimator, row] : m_rows) {
            if (estimatesDiffer(*estimator, earlier, m_document.settings())) {
                row.forget(m_timeline.whole());
            }
        }
        request();
    });
    shownSubject.watch(this, [this](Interval seconds) {
        for (auto& [estimator, row] : m_rows) {
            row.forget(seconds);
        }
        request();
    });
}

void Ridges::addControls(QVBoxLayout& column)
{
    column.addWidget(boxFor(m_shown));
}

bool Ridges::tooLong() const
{
    return m_timeline.visible().length() > longestRidgeViewSeconds;
}

void Ridges::list()
{
    for (const Estimator& estimator : estimators()) {
        if (m_shown->isChecked() && m_document.isOpen() && m_envelopes.isTicked(estimator)) {
            m_rows.try_emplace(&estimator, m_jobs);
        } else {
            m_rows.erase(&estimator);
        }
    }
    request();
    publish();
    m_spectrogram.redraw();
}

/// A job that runs is let finish, and then asks again, so a scroll loses no work.
void Ridges::request()
{
    m_picture.setMuted(!m_rows.empty() && !tooLong());
    if (tooLong()) {
        return;
    }
    const Interval view = m_timeline.visible();
    const double step =
        std::max(finestStepSeconds, std::exp2(std::ceil(std::log2(view.length() / mostSteps))));
    for (auto& [estimator, row] : m_rows) {
        CrestStore store = row.found.store.stepSeconds == step ? row.found.store : CrestStore{step};
        const Range wanted = store.covering(view.from, view.to);
        if (row.job.running() ||
            (row.found.store.stepSeconds == step && wanted.within(row.done) == wanted)) {
            continue;
        }
        row.job.start(
            [store, wanted, estimator = estimator,
             subject = m_shownSubject.current()](const Progress& progress) {
                Found found{store};
                found.ridges = std::make_shared<std::vector<Ridge>>(
                    found.store.fill(wanted, subject, *estimator, progress));
                return found;
            },
            [this, &row = row, wanted](Found found) {
                row.found = std::move(found);
                row.done = wanted;
                publish();
                request();
            });
    }
}

void Ridges::publish()
{
    std::vector<std::pair<QPen, std::shared_ptr<const std::vector<Ridge>>>> all;
    for (const auto& [estimator, row] : m_rows) {
        if (row.found.ridges &&
            (m_envelopes.alone() == nullptr || m_envelopes.alone() == estimator)) {
            all.emplace_back(Envelopes::penOf(*estimator, true), row.found.ridges);
        }
    }
    const auto draw = [all](QPainter& painter, const PlotMap& map) {
        if (map.x.length() <= longestRidgeViewSeconds) {
            for (const auto& [pen, ridges] : all) {
                drawRidges(painter, map, *ridges, pen);
            }
        }
    };
    m_layer.show(all.empty() ? Plot::Layer() : draw);
}

void Ridges::Row::forget(Interval seconds)
{
    job.cancel();
    done = {};
    if (found.store.stepSeconds > 0) {
        const Range stale = found.store.covering(seconds.from, seconds.to);
        std::erase_if(found.store.stretches,
                      [&](const auto& entry) { return stale.contains(entry.first); });
    }
}

} // namespace recitar
