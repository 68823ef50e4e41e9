#include "app/window/repair/samples.h"

#include "analysis/base/parallel.h"
#include "app/document/document.h"
#include "app/window/shell/actions.h"
#include "widgets/plot/timeline.h"
#include "widgets/views/sample_view.h"

#include <QAction>
#include <QSettings>

namespace recitar {
namespace {

constexpr Index samplesAtOnce = 1 << 17;
/// Over a longer span the marks of clicks would run together, and hide those of the cracks.
constexpr double longestWithClicksSeconds = 30;

/// Column i has the samples from i × step on.
SampleView::Trace traceOf(const LazyAudio::Reader& read, Range columns, Index step,
                          const Progress& progress)
{
    SampleView::Trace trace{std::vector<float>(columns.size()), std::vector<float>(columns.size())};
    forEachPiece(columns, ceilDivide(samplesAtOnce, step), progress, [&](Range piece) {
        const Excerpt sound = read({piece.begin * step, piece.end * step}, {});
        for (Index column = piece.begin; column < piece.end; ++column) {
            const auto [low, high] = std::ranges::minmax(
                std::span(sound.samples).subspan((column - piece.begin) * step, step));
            trace.lows[column - columns.begin] = low;
            trace.highs[column - columns.begin] = high;
        }
    });
    return trace;
}

SampleView::Content contentOf(const Graph& graph, const Recording* recording, Interval seconds,
                              Index pixels, const Progress& progress)
{
    const Audio& audio = graph.audio();
    const SampleRange span =
        SampleRange{audio.sampleAt(seconds.from), audio.sampleAt(seconds.to)}.widened(2).within(
            audio.range());
    const Index step = span.size() < 2 * pixels ? 1 : span.size() / pixels;
    const Range columns{span.begin / step, ceilDivide(span.end, step)};
    const auto timeOf = [&](Index sample) {
        return (static_cast<double>(sample) - 0.5) / audio.rate;
    };
    SampleView::Content content{
        .firstSeconds = (timeOf(columns.begin * step) + timeOf((columns.begin + 1) * step)) / 2,
        .stepSeconds = static_cast<double>(step) / audio.rate,
        .singleSamples = step == 1,
        .recorded = traceOf(readerOf(audio.samples), columns, step, progress)};
    if (recording != nullptr) {
        content.repaired =
            traceOf([&](SampleRange part, const Progress&) { return recording->cleaned(part); },
                    columns, step, progress);
        for (const RepairMark& mark : recording->marksIn(span)) {
            if (mark.kind != RepairMark::Kind::Click ||
                seconds.length() < longestWithClicksSeconds) {
                content.marks.push_back({{timeOf(mark.span.begin), timeOf(mark.span.end)}});
            }
        }
    }
    for (const HandRepair& repair : graph.side().repairs) {
        if (repair.kind != HandRepair::Kind::Accept) {
            content.marks.push_back({{repair.fromSeconds, repair.toSeconds}, true});
        }
    }
    return content;
}

} // namespace

Samples::Samples(Document& document, Timeline& timeline, JobBoard& jobs, Actions& actions,
                 SampleView& view)
    : m_document(document), m_timeline(timeline), m_view(view), m_job(jobs)
{
    m_shown = actions.add({Place::ViewLayers, "show-samples", tr("&Waveform"),
                           tr("Show the visible span as recorded and as repaired"), "Shift+W"},
                          [this] { QSettings().setValue(m_key, m_shown->isChecked()); });
    m_shown->setCheckable(true);
    connect(m_shown, &QAction::toggled, &view, &QWidget::setVisible);
    view.hide();
    setAnalysing(false);

    view.onResized = [this] { update(); };
    connect(&timeline, &Timeline::visibleChanged, this, &Samples::update);
    connect(&document, &Document::audioChanged, this, [this] {
        m_job.cancel();
        m_view.setContent({});
        update();
    });
    for (const auto signal : {&Document::analysisChanged, &Document::repairsChanged}) {
        connect(&document, signal, this, &Samples::update);
    }
}

Samples::~Samples()
{
    m_view.onResized = nullptr;
}

void Samples::setAnalysing(bool analysing)
{
    m_key = analysing ? "toggles/show-samples-analysing" : "toggles/show-samples";
    m_shown->setChecked(QSettings().value(m_key, !analysing).toBool());
}

void Samples::update()
{
    if (!m_document.isOpen() || !m_view.isVisible()) {
        return;
    }
    const Index pixels =
        std::max(1, qRound(m_view.map().area.width() * m_view.devicePixelRatioF()));
    m_job.follow(
        [graph = m_document.graph(), recording = m_document.recording(),
         seconds = m_timeline.visible(), pixels](const Progress& progress) {
            return contentOf(graph, recording.get(), seconds, pixels, progress);
        },
        [this](SampleView::Content content) { m_view.setContent(std::move(content)); });
}

} // namespace recitar
