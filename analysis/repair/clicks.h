#pragma once

#include "analysis/base/progress.h"
#include "analysis/signal/lazy_audio.h"
#include <limits>

namespace recitar {

/// The clicks of a recording, as short waveforms to subtract from it.
///
/// An autoregressive model A is fitted to each 32 ms. A click starts where the prediction error e
/// is far above its usual size σ. Over a span S the click c is the Wiener estimate
///     (AᵀA + σ²/v I)_SS c = (Aᵀe)_S,
/// which is least-squares interpolation with a prior variance v on the click. The span's length is
/// the one that explains most of the error for its number of samples. A peak with its like on both
/// sides is a glottal pulse, and one after which the error stays high is an attack: both stay.
class Clicks {
public:
    /// None.
    Clicks() = default;
    /// Finds those whose error is `thresholdDb` above the usual.
    Clicks(const Audio& audio, double thresholdDb, const Progress& progress);
    /// Where the sound is far above the `quietPower` of the side, no groove hides a lone glottal
    /// pulse, and so a click must stand out from both sides.
    Clicks(const LazyAudio& audio, double thresholdDb, const Progress& progress,
           float quietPower = std::numeric_limits<float>::infinity());

    /// In order of their start.
    const std::vector<Excerpt>& all() const { return m_clicks; }
    Index count() const { return std::ssize(m_clicks); }
    /// Forgets those that start within `span`.
    void drop(SampleRange span);
    /// Subtracts those that lie within an excerpt of the same audio.
    void removeFrom(Excerpt& excerpt) const;

private:
    std::vector<Excerpt> m_clicks;
    Index m_longest = 0;
};

} // namespace recitar
