#pragma once

#include "analysis/base/progress.h"
#include "analysis/base/setting.h"
#include "analysis/pitch/track.h"
#include "analysis/signal/spectrum.h"

namespace recitar {

/// What an estimator may look at.
struct EnvelopeInput {
    const Audio& audio;
    const PitchTrack& track; ///< May be empty: then nothing is voiced.
    const Settings& settings;
    Progress progress;
};

/// A spectral envelope from 0 Hz to half the rate, on the level scale of Spectrum.
struct Envelope {
    Spectrum curve;
};

/// One row of the table of estimators.
struct Estimator {
    std::string_view name;    ///< As in `--estimator`.
    std::string_view label;   ///< As in the window.
    std::string_view family;  ///< Groups the list.
    std::string_view summary; ///< One line on what it is good for.
    std::span<const Setting> settings;
    /// One envelope for each of the times, which ascend. Safe to call from several threads.
    std::vector<Envelope> (*estimate)(const EnvelopeInput&, std::span<const double> seconds);
};

/// Every estimator, grouped by family.
std::span<const Estimator> estimators();

/// Throws UsageError, listing the names, if there is none of this name.
const Estimator& estimatorNamed(std::string_view name);

/// The settings that all estimators share, then those of each.
std::vector<Setting> envelopeSettings();

/// The spectrum that the estimators start from at a time, to draw under their envelopes.
Spectrum frameSpectrum(const EnvelopeInput& input, double seconds);

} // namespace recitar
