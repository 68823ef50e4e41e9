#include "analysis/restore/miller/vocoder.h"
#include "analysis/sinusoids/decomposition.h"
#include "app/window/study/stages/stage_plots.h"

namespace recitar::stage {
namespace {

/// This much is made to either side of the cursor, and some periods of it show at first.
constexpr double madeSeconds = 0.25;
constexpr Interval shownMs{-20, 20};

SampleRange spanAround(const Audio& audio, double seconds)
{
    return {audio.sampleAt(seconds - madeSeconds), audio.sampleAt(seconds + madeSeconds)};
}

TracePlot::Content rowOf(const QString& title, std::vector<TracePlot::Trace> traces)
{
    return {title,
            {QObject::tr("Time"), QObject::tr("ms"), shownMs},
            {QObject::tr("Amplitude")},
            std::move(traces)};
}

TracePlot::Trace around(const Audio& audio, double seconds, Index look, const QString& label = {})
{
    return traceOf(label, look, Excerpt(audio.samples, spanAround(audio, seconds)), audio.rate,
                   seconds);
}

} // namespace

TracePlot::Trace traceOf(const QString& label, std::optional<Index> look, const Excerpt& samples,
                         double rate, double centreSeconds)
{
    return {label, look, 1000 * (static_cast<double>(samples.start) / rate - centreSeconds),
            1000 / rate, samples.samples};
}

Plots synthesis(const Graph& graph, double seconds, const Progress& progress)
{
    const auto recording = graph.value(output::recording);
    const auto& fades = graph.side().voice().fades;
    const SampleRange span = spanAround(graph.audio(), seconds);
    const Excerpt excitation =
        millerExcitation(fades, *recording, graph.track(), graph.settings(), span);
    const Excerpt voice =
        millerVoiceWith(fades, *recording, graph.track(), graph.settings(), span, progress);
    return {rowOf(QObject::tr("Original"), {around(graph.audio(), seconds, firstLook)}),
            rowOf(QObject::tr("Excitation"),
                  {traceOf({}, thirdLook, excitation, recording->rate(), seconds)}),
            rowOf(QObject::tr("The vocoder's output"),
                  {traceOf({}, secondLook, voice, recording->rate(), seconds)})};
}

Plots residual(const Graph& graph, double seconds, const Progress& progress)
{
    TracePlot::Marks marks{QObject::tr("Pitch marks"), dashedLook};
    for (const double time : *graph.value(output::pitchMarks, progress)) {
        if (std::abs(time - seconds) < madeSeconds) {
            marks.places.push_back(1000 * (time - seconds));
        }
    }
    Plots plots{rowOf(QObject::tr("Original"), {around(graph.audio(), seconds, firstLook)}),
                rowOf(QObject::tr("LPC residual"),
                      {around(*graph.value(output::predictionError), seconds, thirdLook)})};
    for (TracePlot::Content& plot : plots) {
        plot.marks = {marks};
    }
    return plots;
}

Plots sinusoids(const Graph& graph, double seconds, const Progress& progress)
{
    const Audio& audio = graph.audio();
    const SampleRange span = spanAround(audio, seconds);
    const SampleRange inside = span.within(audio.range());
    const Audio model = sinusoidalModel({audio, graph.track(), graph.settings(), progress}, inside);
    const Audio left = modelResidual(audio, inside.begin, model);
    const auto trace = [&](const QString& label, Index look, const Audio& part) {
        Excerpt placed(span);
        placed.add(inside.begin, part.samples);
        return traceOf(label, look, placed, audio.rate, seconds);
    };
    return {rowOf(QObject::tr("Adaptive QHM"),
                  {around(audio, seconds, firstLook, QObject::tr("Original")),
                   trace(QObject::tr("Copy"), dashedLook, model)}),
            rowOf(QObject::tr("Their difference, %1 dB down")
                      .arg(signalToResidualDb(model, left), 0, 'f', 1),
                  {trace({}, thirdLook, left)})};
}

} // namespace recitar::stage
