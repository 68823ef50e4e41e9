#pragma once

#include "analysis/envelope/estimator.h"

// Figures by which envelopes of one frame are compared.
namespace recitar {

/// The RMS distance of a curve from some peaks; 0 if there are none.
double errorAtPeaksDb(const Spectrum& curve, std::span<const EnvelopePeak> peaks);

/// The RMS second derivative over the envelope's band, in dB per (100 Hz)². Its square is what the
/// true discrete cepstrum minimises.
double roughness(const Envelope& envelope);

} // namespace recitar
