#include "app/document/study.h"

#include "analysis/envelope/frame.h"
#include "analysis/envelope/modulation.h"
#include "analysis/envelope/residual.h"
#include "analysis/pitch/periodicity.h"
#include "analysis/signal/math/kernels.h"
#include "analysis/sinusoids/decomposition.h"
#include "analysis/sinusoids/settings.h"
#include "analysis/transform/transformation.h"

namespace recitar {
namespace {

/// A block of partials with its margins, which is more than any frame looks at.
constexpr double contextSeconds = 0.6;
/// A rendered sound is read this much at a time.
constexpr double readSeconds = 16;
constexpr double highestRidgeHz = 10000;
constexpr Index mostFramesKept = 8000;

std::vector<Setting> settingsReadBy(const Estimator& estimator)
{
    return together({envelopeFrameSettings(), estimator.settings, sinusoids::settings});
}

LazyAudio placed(Audio audio, Index first, Index length)
{
    const auto held = std::make_shared<Excerpt>();
    held->start = first;
    held->samples = std::move(audio.samples);
    return {audio.rate, length,
            [held](SampleRange span, const Progress&) { return held->part(span); }};
}

/// The crests of the envelopes at some steps, each averaged with those around it. One frame's
/// crests follow the harmonics up and down, and over a cycle of vibrato that evens out.
CrestStore::Stretch steadyCrests(const Subject& subject, const Estimator& estimator, Range steps,
                                 double stepSeconds, const Progress& progress)
{
    constexpr double reachSeconds = 0.14;
    constexpr double depthDb = 35;
    const Index reach = std::llround(reachSeconds / stepSeconds);
    std::vector<Index> sung;
    std::vector<double> seconds;
    for (Index step = steps.begin - reach; step < steps.end + reach; ++step) {
        const double time = static_cast<double>(step) * stepSeconds;
        if (frameOrSilence(subject.graph.track(), frameAt(time)).voiced()) {
            sung.push_back(step);
            seconds.push_back(time);
        }
    }
    const std::vector<Envelope> envelopes = subject.envelopes(estimator, seconds, progress);
    constexpr double gridHz = 10;
    std::vector<std::vector<float>> levels(
        envelopes.size(), std::vector<float>(std::llround(highestRidgeHz / gridHz)));
    for (std::size_t i = 0; i < envelopes.size(); ++i) {
        for (std::size_t k = 0; k < levels[i].size(); ++k) {
            levels[i][k] = envelopes[i].curve.at(static_cast<double>(k) * gridHz);
        }
    }
    CrestStore::Stretch crests(steps.size());
    for (Index i = 0; i < std::ssize(sung); ++i) {
        if (!steps.contains(sung[i])) {
            continue;
        }
        Envelope mean{.curve = {gridHz, std::vector<float>(levels[i].size())},
                      .bandHz = envelopes[i].bandHz};
        float sum = 0;
        for (Index j = std::max<Index>(i - reach, 0);
             j <= std::min(i + reach, std::ssize(sung) - 1); ++j) {
            // Nothing is taken from beyond a gap.
            const auto weight =
                static_cast<float>(sung[j] - sung[i] == j - i ? reach + 1 - std::abs(j - i) : 0);
            addScaled(mean.curve.levelDb, levels[j].data(), weight);
            sum += weight;
        }
        std::ranges::for_each(mean.curve.levelDb, [sum](float& level) { level /= sum; });
        auto& found = crests[sung[i] - steps.begin] = crestsOf(mean);
        const float topDb = std::ranges::max(mean.curve.levelDb);
        std::erase_if(found,
                      [&](const EnvelopePeak& crest) { return crest.levelDb < topDb - depthDb; });
    }
    return crests;
}

/// Adds every `stride`th frame of `fresh` to `kept`, whose step is that much longer.
void keepSome(Decomposition& kept, const Decomposition& fresh, Index stride)
{
    kept.resize(fresh.size());
    for (std::size_t i = 0; i < fresh.size(); ++i) {
        const PartialLayer& layer = fresh[i];
        const Index first = ceilDivide(layer.firstFrame, stride);
        if (kept[i].frames.empty()) {
            kept[i].grid = {layer.grid.stepSeconds * static_cast<double>(stride),
                            layer.grid.offsetSeconds};
            kept[i].firstFrame = first;
        }
        for (Index frame = first * stride; frame < layer.range().end; frame += stride) {
            kept[i].frames.push_back(layer.frames[frame - layer.firstFrame]);
        }
    }
}

} // namespace

void Subject::around(double fromSeconds, double toSeconds, const Progress& progress,
                     const std::function<void(const EnvelopeInput&, double)>& use) const
{
    const Audio& whole = graph.audio();
    if (!sound) {
        use({whole, graph.track(), graph.settings(), progress}, 0);
        return;
    }
    const FrameRange frames =
        FrameRange{frameAt(fromSeconds - contextSeconds), frameAt(toSeconds + contextSeconds)}
            .within({0, std::ssize(graph.track())});
    const SampleRange span{whole.sampleAt(frameTime(frames.begin)),
                           whole.sampleAt(frameTime(frames.end))};
    const Audio audio{sound.rate, sound.read(span, progress.part(0, 0.3)).samples};
    PitchTrack track = copyFrames(graph.track(), frames).frames;
    if (transformed) {
        const auto transformation = graph.value(output::transformation, progress.quiet());
        for (Index i = 0; i < std::ssize(track); ++i) {
            if (track[i].voiced()) {
                const double known = transformation->pitchHz(frames.begin + i);
                const double hz =
                    known > 0 ? known : periodicity::repetitionHz(audio, frameTime(i));
                track[i] = {static_cast<float>(hz), hz > 0 ? Voicing::Voiced : Voicing::Silent};
            }
        }
    }
    use({audio, track, graph.settings(), progress.part(0.3, 1)}, frameTime(frames.begin));
}

std::vector<Envelope> Subject::envelopes(const Estimator& estimator,
                                         std::span<const double> seconds,
                                         const Progress& progress) const
{
    std::vector<Envelope> all;
    for (auto first = seconds.begin(); first != seconds.end();) {
        std::vector<double> some(first,
                                 std::upper_bound(first, seconds.end(), *first + readSeconds));
        first += std::ssize(some);
        around(some.front(), some.back(), progress, [&](const EnvelopeInput& input, double start) {
            for (double& time : some) {
                time -= start;
            }
            std::ranges::move(estimator.estimate(input, some), std::back_inserter(all));
        });
    }
    return all;
}

std::vector<Formants> Subject::formants(FrameRange frames, const Progress& progress) const
{
    std::vector<Formants> all;
    const Index size = frameAt(readSeconds);
    const auto part = [&](Index frame) {
        return static_cast<double>(frame - frames.begin) / static_cast<double>(frames.size());
    };
    for (Index first = frames.begin; first < frames.end; first += size) {
        const FrameRange some = frames.within({first, first + size});
        around(frameTime(some.begin), frameTime(some.end),
               progress.part(part(some.begin), part(some.end)),
               [&](const EnvelopeInput& input, double start) {
                   const Index shift = frameAt(start);
                   std::ranges::copy(trackFormants(input, {some.begin - shift, some.end - shift}),
                                     std::back_inserter(all));
               });
    }
    return all;
}

Spectrum Subject::modulation(const Estimator& estimator, FrameRange frames, double fromHz,
                             double toHz, const Progress& progress) const
{
    constexpr double step = ModulationSpectrum::stepSeconds;
    ModulationSpectrum sum(fromHz, toHz);
    for (const FrameRange run : runsOf(graph.track(), Voicing::Voiced)) {
        // The attack and the release of a note are no flicker.
        const FrameRange steady = run.widened(-3).within(frames);
        std::vector<double> seconds;
        for (Index i = std::llround(frameTime(steady.begin) / step);
             static_cast<double>(i) * step < frameTime(steady.end - 1); ++i) {
            seconds.push_back(static_cast<double>(i) * step);
        }
        sum.add(envelopes(estimator, seconds, progress.quiet()));
    }
    return sum.spectrum();
}

bool estimatesDiffer(const Estimator& estimator, const Settings& one, const Settings& other)
{
    return differIn(settingsReadBy(estimator), one, other);
}

ColumnSource envelopeColumns(const Subject& subject, const Estimator& estimator)
{
    return [subject, &estimator](const ColumnRequest& request, const Progress& progress) {
        std::vector<double> seconds;
        for (int column = 0; column < request.count; ++column) {
            const double time = request.firstSeconds + column * request.stepSeconds;
            if (time <= subject.graph.audio().seconds() + request.stepSeconds) {
                seconds.push_back(time);
            }
        }
        std::vector<Spectrum> columns;
        for (Envelope& envelope : subject.envelopes(estimator, seconds, progress)) {
            columns.push_back(std::move(envelope.curve));
        }
        columns.resize(request.count);
        return columns;
    };
}

Range CrestStore::covering(double fromSeconds, double toSeconds) const
{
    return {static_cast<Index>(std::max(fromSeconds, 0.0) / stretchSeconds()),
            static_cast<Index>(toSeconds / stretchSeconds()) + 1};
}

std::vector<Ridge> CrestStore::fill(Range wanted, const Subject& subject,
                                    const Estimator& estimator, const Progress& progress)
{
    std::erase_if(stretches,
                  [&](const auto& entry) { return !wanted.widened(32).contains(entry.first); });
    const auto timeOf = [&](Index step) { return static_cast<double>(step) * stepSeconds; };
    const Range steps{wanted.begin * stretchSteps, wanted.end * stretchSteps};
    for (Index place = wanted.begin; place < wanted.end; ++place) {
        if (!stretches.contains(place)) {
            stretches[place] = std::make_shared<const Stretch>(
                steadyCrests(subject, estimator, {place * stretchSteps, (place + 1) * stretchSteps},
                             stepSeconds, progress));
        }
    }

    Stretch crests;
    std::vector<double> seconds;
    for (Index step = steps.begin; step < steps.end; ++step) {
        crests.push_back((*stretches.at(step / stretchSteps))[step % stretchSteps]);
        seconds.push_back(timeOf(step));
    }
    return joinCrests(crests, seconds);
}

Sound residualSound(const Graph& graph, const Estimator& estimator)
{
    const auto make = [&estimator](const StepInputs& in) -> StepResult {
        return {.render =
                    [&estimator, audio = in.transfer->audio.inMemory(),
                     track = in.value<PitchTrack>(1), settings = in.settings](const Rendering& at) {
                        Excerpt excerpt;
                        const SampleRange inside = at.span.within(audio->range());
                        excerpt.start = inside.begin;
                        excerpt.samples =
                            envelopeResidual(estimator, {*audio, *track, settings, at.progress},
                                             inside)
                                .samples;
                        return asOutputs(std::move(excerpt));
                    },
                .inputFor = reaching(in.audio().sampleAt(envelopeReachSeconds)),
                .cost = Cost::High};
    };
    return graph.sound({.outputs = {estimator},
                        .inputs = {output::transfer, output::chosenTrack},
                        .settings = settingsReadBy(estimator),
                        .make = make},
                       "residual of the " + std::string(estimator.name) + " envelope");
}

SpanModel modelSpan(const Graph& graph, SampleRange span, const Progress& progress)
{
    const Audio& audio = graph.audio();
    const Index frames =
        span.size() /
        std::max<Index>(audio.sampleAt(graph.settings().number(sinusoids::stepSetting)), 1);
    const auto partials = std::make_shared<Decomposition>();
    const PitchTrack track = graph.tracked(progress.part(0, 0.1)).track();
    Audio model = sinusoidalModel({audio, track, graph.settings(), progress.part(0.1, 1)}, span,
                                  [&](const Decomposition& fresh) {
                                      keepSome(*partials, fresh, frames / mostFramesKept + 1);
                                  });
    Audio residual = modelResidual(audio, span.begin, model);
    const double ratioDb = signalToResidualDb(model, residual);
    return {placed(std::move(model), span.begin, audio.size()),
            placed(std::move(residual), span.begin, audio.size()), ratioDb, partials};
}

} // namespace recitar
