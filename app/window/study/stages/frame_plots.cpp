#include "analysis/envelope/fitting/complex_cepstrum.h"
#include "analysis/envelope/fitting/lifter.h"
#include "analysis/envelope/methods/true_envelope.h"
#include "analysis/pitch/cepstral.h"
#include "analysis/restore/miller/response.h"
#include "analysis/restore/miller/settings.h"
#include "analysis/signal/window.h"
#include "app/window/study/stages/stage_plots.h"

#include <algorithm>
#include <numbers>

namespace recitar::stage {
namespace {

using Content = TracePlot::Content;
using Trace = TracePlot::Trace;

constexpr float dbPerNeper = 20 / std::numbers::ln10_v<float>;
/// The band of Miller's figures.
constexpr Interval millersBand{0, 5000};

Index frameNear(const Graph& graph, double seconds)
{
    return std::min(frameAt(seconds), std::ssize(graph.track()) - 1);
}

Trace spectrumTrace(const QString& label, std::optional<Index> look, const Spectrum& spectrum)
{
    return {label, look, 0, spectrum.stepHz, spectrum.levelDb};
}

std::vector<float> times(std::vector<float> values, float factor)
{
    std::ranges::for_each(values, [factor](float& value) { value *= factor; });
    return values;
}

Content spectrumPlot(const QString& title, std::vector<Trace> traces, Interval levelsDb)
{
    return {title,
            {QObject::tr("Frequency"), QObject::tr("Hz"), millersBand},
            {QObject::tr("Level"), QObject::tr("dB"), levelsDb},
            std::move(traces)};
}

/// In steps of 10 dB, so that it keeps still.
Interval levelsUnder(const Spectrum& spectrum)
{
    const double top = 10 * std::ceil(std::ranges::max(spectrum.levelDb) / 10 + 0.5);
    return {top - 80, top};
}

/// The values at the lowest quefrencies are far larger than the pitch's peak, and run off the
/// scale.
Content cepstrumPlot(const QString& title, const Trace& trace, Interval shownMs, double fromMs)
{
    double peak = 1e-3;
    for (Index i = 0; i < std::ssize(trace.values); ++i) {
        const double ms = trace.first + static_cast<double>(i) * trace.step;
        peak = std::abs(ms) >= fromMs && shownMs.contains(ms)
                   ? std::max<double>(peak, std::abs(trace.values[i]))
                   : peak;
    }
    // It moves by half octaves, so that it keeps still.
    const double top = std::exp2(std::ceil(2 * std::log2(1.15 * peak)) / 2);
    return {
        title,
        {QObject::tr("Quefrency"), QObject::tr("ms"), shownMs},
        {QObject::tr("Cepstrum"), QObject::tr("Np"), {shownMs.from < 0 ? -top : -0.6 * top, top}},
        {trace}};
}

Content windowedPlot(const Recording& recording, Index frame, Index length)
{
    const Index first = recording.recorded().sampleAt(frameTime(frame)) - length / 2;
    const Excerpt sound = recording.cleaned({first, first + length});
    Excerpt windowed = sound;
    std::ranges::transform(sound.samples, hannWindow(length), windowed.samples.begin(),
                           std::multiplies());
    const double ms = 1000 * static_cast<double>(length) / recording.rate();
    return {QObject::tr("Signal, %1 ms").arg(ms, 0, 'f', 1),
            {QObject::tr("Time"), QObject::tr("ms"), {-ms / 2, ms / 2}},
            {QObject::tr("Amplitude")},
            {traceOf(QObject::tr("Repaired"), {}, sound, recording.rate(), frameTime(frame)),
             traceOf(QObject::tr("Windowed"), firstLook, windowed, recording.rate(),
                     frameTime(frame))}};
}

/// One frame in Miller's vocoder. A silent one is taken as unvoiced.
struct VocoderFrame {
    VocoderFrame(const Graph& graph, double seconds, const Progress& jobProgress)
        : recording(graph.value(output::recording)), track(graph.track()),
          frame(frameNear(graph, seconds)), progress(jobProgress.quiet())
    {
        track[frame].voicing = track[frame].voiced() ? Voicing::Voiced : Voicing::Unvoiced;
    }

    miller::ArticulationAnalyser analyser(const Settings& settings) const
    {
        return {*recording, track, settings, progress};
    }

    /// Time 0 is at the pulse.
    Excerpt response(const Settings& settings) const
    {
        miller::ArticulationAnalyser measuring = analyser(settings);
        miller::ResponseDesigner designer(measuring, recording->rate(), settings);
        RealFft fft(measuring.fftSize());
        std::ranges::copy(designer.design(measuring.at(frame), track[frame].pitchHz),
                          fft.bins().begin());
        fft.inverse();
        Excerpt result(designer.extent().widened(fft.size() / 8));
        for (Index n = designer.extent().begin; n < designer.extent().end; ++n) {
            result[n] = fft.time()[(n + fft.size()) % fft.size()];
        }
        return result;
    }

    std::shared_ptr<const Recording> recording;
    PitchTrack track;
    Index frame;
    Progress progress;
};

Settings withoutReverberation(Settings settings)
{
    settings.set(miller::lifterSetting, std::min(settings.number(miller::lifterSetting), 1.0));
    settings.set(miller::reverberationSetting, "off");
    return settings;
}

/// The side's own, if it has any.
Settings withReverberation(Settings settings)
{
    const bool liftered = settings.is(miller::envelopeSetting, "lifter");
    if (settings.is(miller::reverberationSetting, "off") &&
        (!liftered || settings.number(miller::lifterSetting) <= 1)) {
        liftered ? settings.set(miller::lifterSetting, miller::lifterSetting.initial)
                 : settings.set(miller::reverberationSetting, 0.5);
    }
    return settings;
}

} // namespace

Plots pitch(const Graph& graph, double seconds, const Progress& /*progress*/)
{
    const auto recording = graph.value(output::recording);
    const Index frame = frameNear(graph, seconds);
    const PitchCepstrum found = pitchCepstrum(*recording, frame, graph.settings());
    const Interval shown{0, 1000 * found.stepSeconds * static_cast<double>(found.values.size())};
    const Interval searched{1000 * found.searchFromSeconds, 1000 * found.searchToSeconds};
    Content cepstrum = cepstrumPlot(QObject::tr("Cepstrum"),
                                    {{}, firstLook, 0, 1000 * found.stepSeconds, found.values},
                                    shown, searched.from);
    cepstrum.shaded = {{0, searched.from}, {searched.to, shown.to}};
    if (found.peakSeconds > 0) {
        cepstrum.marks.push_back({QObject::tr("Peak %1 Hz").arg(1 / found.peakSeconds, 0, 'f', 1),
                                  secondLook,
                                  {1000 * found.peakSeconds}});
    }
    if (const double hz = graph.track()[frame].pitchHz; hz > 0) {
        cepstrum.marks.push_back(
            {QObject::tr("Track %1 Hz").arg(hz, 0, 'f', 1), dashedLook, {1000 / hz}});
    }
    return {windowedPlot(*recording, frame, graph.audio().sampleAt(found.windowSeconds)),
            spectrumPlot(QObject::tr("Log spectrum"),
                         {spectrumTrace(QObject::tr("Less its mean, under a Hann weight"),
                                        firstLook, found.weighted)},
                         {}),
            std::move(cepstrum)};
}

Plots frame(const Graph& graph, double seconds, const Progress& progress)
{
    const VocoderFrame at(graph, seconds, progress);
    const Settings& settings = graph.settings();
    miller::ArticulationAnalyser analyser = at.analyser(settings);
    const miller::Articulation articulation = analyser.at(at.frame);
    const Index length = articulation.windowLength;
    const int rate = at.recording->rate();
    const Index centre = graph.audio().sampleAt(frameTime(at.frame));
    const Spectrum spectrum =
        SpectrumAnalyser(rate, static_cast<double>(length) / rate,
                         static_cast<double>(analyser.fftSize()) / static_cast<double>(length))
            .spectrum(at.recording->cleaned({centre - length, centre + length}).samples, length);

    // Of Miller's band alone, since the hiss above it would bury the peaks.
    std::vector<float> band = times(spectrum.levelDb, 1 / dbPerNeper);
    band.resize(
        std::min<Index>(std::ssize(band), std::llround(millersBand.to / spectrum.stepHz) + 1));
    Trace cepstrum{QObject::tr("Up to 5 kHz"), firstLook, 0,
                   500 / (spectrum.stepHz * static_cast<double>(band.size() - 1)),
                   std::vector<float>(band.size() - 1)};
    CosineTransform(std::ssize(band)).analyse(band, cepstrum.values);
    const double pitchHz = at.track[at.frame].pitchHz;
    const double periodMs = pitchHz > 0 ? 1000 / pitchHz : 2;
    const double lifterMs = 1000 * analyser.lifterSeconds(pitchHz);
    const double widestMs = miller::lifterSetting.maximum * miller::belowPeak * periodMs;
    Content last = cepstrumPlot(QObject::tr("Cepstrum"), cepstrum, {0, widestMs}, 0.7 * periodMs);
    if (pitchHz > 0) {
        last.marks = {{QObject::tr("One period"), dashedLook, {periodMs}}};
    }
    if (!settings.is(miller::envelopeSetting, "lifter")) {
        last.title = QObject::tr("Cepstrum; an estimator is the lifter");
    } else {
        last.shaded = {{lifterMs, widestMs}};
        last.handle = pitchHz > 0 ? std::optional(lifterMs) : std::nullopt;
        last.title = pitchHz > 0 ? QObject::tr("Cepstrum; lifter at %1 periods")
                                       .arg(settings.number(miller::lifterSetting))
                                 : QObject::tr("Cepstrum; no pitch, so a fixed lifter");
    }
    const Spectrum smoothed{spectrum.stepHz, times(articulation.logMagnitude, dbPerNeper)};
    return {windowedPlot(*at.recording, at.frame, length),
            spectrumPlot(QObject::tr("Log spectrum"),
                         {spectrumTrace(QObject::tr("Of the frame"), {}, spectrum),
                          spectrumTrace(QObject::tr("Smoothed"), secondLook, smoothed)},
                         levelsUnder(spectrum)),
            std::move(last)};
}

double lifterFor(double milliseconds, double pitchHz)
{
    const double periods = milliseconds / 1000 * pitchHz / miller::belowPeak;
    return std::clamp(std::round(20 * periods) / 20, miller::lifterSetting.minimum,
                      miller::lifterSetting.maximum);
}

Plots responses(const Graph& graph, double seconds, const Progress& progress)
{
    const VocoderFrame at(graph, seconds, progress);
    Plots plots;
    for (const auto& [phase, title, shownMs] :
         {std::tuple{"zero", QObject::tr("Zero phase"), Interval{-10, 10}},
          std::tuple{"minimum", QObject::tr("Minimum phase"), Interval{-1, 19}},
          std::tuple{"maximum", QObject::tr("Maximum phase"), Interval{-19, 1}}}) {
        Settings settings = graph.settings();
        settings.set(miller::phaseSetting, phase);
        const auto trace = [&](const QString& label, std::optional<Index> look,
                               const Settings& chosen) {
            Excerpt response = at.response(chosen);
            const auto [low, high] = std::ranges::minmax(response.samples);
            response.samples = times(response.samples, 1 / std::max({-low, high, 1e-20F}));
            return traceOf(label, look, response, at.recording->rate(), 0);
        };
        plots.push_back(
            {graph.settings().is(miller::phaseSetting, phase)
                 ? QObject::tr("%1 (chosen)").arg(title)
                 : title,
             {QObject::tr("Time"), QObject::tr("ms"), shownMs},
             {QObject::tr("Amplitude against the peak")},
             {trace(QObject::tr("Plain"), std::nullopt, withoutReverberation(settings))}});
        if (at.track[at.frame].voiced()) {
            plots.back().traces.push_back(
                trace(QObject::tr("With reverberation"), secondLook, withReverberation(settings)));
        }
    }
    return plots;
}

Plots cepstra(const Graph& graph, double seconds, const Progress& progress)
{
    const EnvelopeFrame frame =
        envelopeFrame({graph.audio(), graph.track(), graph.settings(), progress}, seconds);
    const std::vector<double> samples = frameSamples(graph.audio(), frame);
    std::vector<float> windowed = hannWindow(std::ssize(samples));
    std::ranges::transform(windowed, samples, windowed.begin(), [](float weight, double sample) {
        return weight * static_cast<float>(sample);
    });
    const ComplexCepstrum found =
        complexCepstrum(windowed, std::min(millersBand.to / frame.topHz(), 1.0));
    const double topHz = found.band * frame.topHz();

    const double stepMs = 500 / topHz;
    const Trace complex{QObject::tr("Complex"), firstLook,
                        -stepMs * static_cast<double>(found.values.size()) / 2, stepMs,
                        found.values};
    Trace real{QObject::tr("Real: its even part"), secondLook, complex.first, stepMs, found.values};
    for (std::size_t n = 1; n < found.values.size(); ++n) {
        real.values[n] = (found.values[n] + found.values[found.values.size() - n]) / 2;
    }
    const double periodMs = 1000 / frame.spacingHz;
    Content cepstrum = cepstrumPlot(QObject::tr("Cepstrum"), complex,
                                    {-2.5 * periodMs, 2.5 * periodMs}, periodMs / 3);
    cepstrum.traces.push_back(std::move(real));

    const std::vector<Spectrum> rounds = trueEnvelopeRounds(frame, graph.settings());
    std::vector<Trace> curves{spectrumTrace({}, {}, frame.spectrum),
                              spectrumTrace(QObject::tr("Start"), dashedLook, rounds.front())};
    // The curve moves less and less, so the rounds that are drawn thin out.
    for (std::size_t round = 1; round + 1 < rounds.size(); round *= 2) {
        curves.push_back(spectrumTrace(round == 1 ? QObject::tr("1, 2, 4…") : QString(), thirdLook,
                                       rounds[round]));
    }
    curves.push_back(
        spectrumTrace(QObject::tr("Round %1").arg(rounds.size() - 1), secondLook, rounds.back()));

    Content phase =
        spectrumPlot(QObject::tr("Unwrapped phase"),
                     {{QObject::tr("Without the frame's delay"), firstLook, 0,
                       topHz / static_cast<double>(found.phase.size() - 1), found.phase}},
                     {});
    phase.y = {QObject::tr("Phase"), QObject::tr("rad")};
    return {std::move(phase), std::move(cepstrum),
            spectrumPlot(QObject::tr("True envelope, round by round"), std::move(curves),
                         levelsUnder(frame.spectrum))};
}

} // namespace recitar::stage
