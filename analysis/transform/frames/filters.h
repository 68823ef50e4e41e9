#pragma once

#include "analysis/signal/spectrum.h"
#include "analysis/transform/frames/grains.h"

// The ways in which one grain is given the envelope of another (DAFX 8.3.1). Each keeps the grain's
// power roughly, and changes nothing if the two are alike. Whitening stops `depthDb` below the
// strongest band, so that an empty band stays that far below the new envelope.
namespace recitar::transform {

/// The envelope as a channel vocoder has it: the mean power in overlapping bands.
Spectrum channelEnvelope(const Grain& grain, int rate, double channelsPerOctave);

/// Filters a grain by `wanted` over `own`. Only their shapes count.
void exchangeEnvelope(Grain& grain, const Spectrum& own, const Spectrum& wanted, double depthDb);

/// The poles that are taken out of the source, and those that it is given.
struct PredictorOrders {
    Index source = 0;
    Index model = 0;
};

/// The samples under the grain `source` of `sound`, passed in the time domain through the
/// prediction error filter of `source` (unless it is not whitened) and the all-pole filter of
/// `model`. Both filters come from the autocorrelation method and stay fixed during a grain, so
/// they are stable however fast the sounds change.
Excerpt exchangePredictors(const Excerpt& sound, int rate, const Grain& source, const Grain& model,
                           PredictorOrders orders, bool whiten, double depthDb);

} // namespace recitar::transform
