#pragma once

#include "analysis/envelope/formants/formants.h"
#include "analysis/envelope/formants/voice_measures.h"
#include "analysis/signal/spectrum.h"
#include "analysis/track/scale.h"

// All that is measured of a voice over a span. Only the frames that the track calls voiced count.
namespace recitar {

struct SpanMeasures {
    VoiceMeasures pitch;
    ScaleNote note;               ///< Of the mean pitch.
    std::optional<double> jitter; ///< This and the next two are those of Cycles.
    std::optional<double> shimmer;
    std::optional<double> harmonicsToNoiseDb;
    /// The mean height of the cepstrum's peak over its trend, after Hillenbrand.
    std::optional<double> cepstralPeakDb;
    std::array<std::optional<double>, 4> formantsHz; ///< Medians.
    Spectrum meanSpectrum;                           ///< Empty if nothing is voiced.
    /// The highest peak of that from 2 to 4 kHz, and its level against the highest below 2 kHz,
    /// which is known as the singing power ratio.
    std::optional<double> singersFormantHz;
    std::optional<double> singersFormantDb;
};

SpanMeasures measureSpan(const AnalysisInput& input, FrameRange frames);

/// The name and the value of each column of a table. A value that could not be measured is empty.
std::vector<std::pair<std::string, std::string>> columnsOf(const SpanMeasures& measures,
                                                           double fromSeconds, double toSeconds);

} // namespace recitar
