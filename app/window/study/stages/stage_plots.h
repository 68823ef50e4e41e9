#pragma once

#include "analysis/pipeline/graph/graph.h"
#include "widgets/views/trace_plot.h"

// What each stage of a method makes of the sound at a time. It is all work for jobs, and needs a
// graph whose recording is prepared. The numbers are those of the code that makes the sound.

namespace recitar::stage {

using Plots = std::vector<TracePlot::Content>;

/// For curvePen(): three plain lines, and a dashed one.
inline constexpr Index firstLook = 15;
inline constexpr Index secondLook = 10;
inline constexpr Index thirdLook = 30;
inline constexpr Index dashedLook = 11;

/// Samples against milliseconds from `centre`.
TracePlot::Trace traceOf(const QString& label, std::optional<Index> look, const Excerpt& samples,
                         double rate, double centreSeconds);

// frame_plots.cpp

/// Miller's cepstral tracker (his figures 2 to 8).
Plots pitch(const Graph& graph, double seconds, const Progress& progress);
/// From the signal to the smoothed spectrum (19 to 25). The handle of the last plot is the lifter.
Plots frame(const Graph& graph, double seconds, const Progress& progress);
/// The value of miller.lifter that puts that handle at a quefrency.
double lifterFor(double milliseconds, double pitchHz);
/// In each phase, without and with pitch-synchronous reverberation (26 to 32, 40 to 49).
Plots responses(const Graph& graph, double seconds, const Progress& progress);
/// The phase, the complex cepstrum and the rounds of the true envelope (DAFX 8.2.3).
Plots cepstra(const Graph& graph, double seconds, const Progress& progress);

// signal_plots.cpp. These share one axis of time.

/// The original, the vocoder's excitation and its output.
Plots synthesis(const Graph& graph, double seconds, const Progress& progress);
/// The original and the LPC residual, with the pitch marks.
Plots residual(const Graph& graph, double seconds, const Progress& progress);
/// The original with adaptive QHM's copy, and their difference.
Plots sinusoids(const Graph& graph, double seconds, const Progress& progress);

} // namespace recitar::stage
