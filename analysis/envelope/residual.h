#pragma once

#include "analysis/envelope/estimator.h"

namespace recitar {

/// The source of a source-filter model: a span of the sound, through the minimum-phase inverse of
/// its envelope at every frame of the track. For an all-pole envelope that is the prediction error
/// filter, with any unstable poles reflected. Each filter is scaled to keep the mean power of
/// the envelope, so the residual is about as loud as the sound, and lifts no frequency by more than
/// 80 dB against another.
Audio envelopeResidual(const Estimator& estimator, const EnvelopeInput& input, SampleRange span);

} // namespace recitar
