#pragma once

#include "analysis/envelope/formants/formants.h"
#include "analysis/envelope/ridges.h"
#include "analysis/sinusoids/partials.h"
#include "app/document/document.h"
#include "app/document/tiles.h"

// The estimators and the sinusoidal model, applied to a document. All of it is work for jobs.
namespace recitar {

/// A sound of a document with the document's track and settings, as a job can keep it.
struct Subject {
    Graph graph;
    LazyAudio sound;          ///< Empty for the original.
    bool transformed = false; ///< If so, it is analysed at its own pitch, and not at the track's.

    /// Calls `use(input, startSeconds)` with an input that covers these times. Any sound but the
    /// original is rendered only around them, so the input's time 0 is `startSeconds` of it.
    void around(double fromSeconds, double toSeconds, const Progress& progress,
                const std::function<void(const EnvelopeInput&, double)>& use) const;
    /// At ascending times.
    std::vector<Envelope> envelopes(const Estimator& estimator, std::span<const double> seconds,
                                    const Progress& progress) const;
    /// One for each of the frames.
    std::vector<Formants> formants(FrameRange frames, const Progress& progress) const;
    /// The modulation spectrum of an estimator in a band, over the voiced frames among these.
    Spectrum modulation(const Estimator& estimator, FrameRange frames, double fromHz, double toHz,
                        const Progress& progress) const;
};

/// How far an envelope depends on the track: the spacing of partials glides for 0.4 s from the
/// voice, and a window reaches a little further.
inline constexpr double envelopeReachSeconds = 0.6;

/// Whether an estimator gives something else under the other settings.
bool estimatesDiffer(const Estimator& estimator, const Settings& one, const Settings& other);

/// An estimator's envelopes through time.
ColumnSource envelopeColumns(const Subject& subject, const Estimator& estimator);

/// The crests of an estimator at evenly spaced times, in stretches that outlast a scroll.
struct CrestStore {
    static constexpr Index stretchSteps = 128;
    using Stretch = std::vector<std::vector<EnvelopePeak>>;

    double stepSeconds = 0;
    std::map<Index, std::shared_ptr<const Stretch>> stretches;

    double stretchSeconds() const { return stretchSteps * stepSeconds; }
    /// The stretches that overlap these times.
    Range covering(double fromSeconds, double toSeconds) const;
    /// Estimates those that are missing, where the track is voiced, and drops any that are far
    /// away. Returns the ridges over them.
    std::vector<Ridge> fill(Range wanted, const Subject& subject, const Estimator& estimator,
                            const Progress& progress);
};

/// The original with an estimator's envelope taken out.
Sound residualSound(const Graph& graph, const Estimator& estimator);

/// The sinusoidal model of a span of the original.
struct SpanModel {
    LazyAudio model; ///< Silent outside the span, as is the residual.
    LazyAudio residual;
    double signalToResidualDb = 0;
    /// For drawing. Of a long span, only every so many frames are kept.
    std::shared_ptr<const Decomposition> partials;
};

SpanModel modelSpan(const Graph& graph, SampleRange span, const Progress& progress);

} // namespace recitar
