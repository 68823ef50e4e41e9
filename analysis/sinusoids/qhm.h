#pragma once

#include "analysis/sinusoids/partials.h"

// The quasi-harmonic model: around each frame, by least squares under a Hann window,
//     x(t) = Σ (a[k] + t b[k]) e^(jφ[k](t)),  for k from -K to K,
// where φ[k] is the integral of a given frequency track. With constant tracks this is QHM, and with
// tracks that follow the sound it is adaptive QHM. The slope b shows how far a track is off:
// by Im(conj(a) b) / (2π |a|²) hertz.
namespace recitar {

/// The frequencies that one frame is analysed at.
struct BasisFrame {
    /// From partial 0, which is at 0 Hz. They ascend about a spacing apart. Every frame has as
    /// many, since the windows of its neighbours reach it.
    std::vector<float> hz;
    Index count = 0; ///< How many of them this frame fits; at least one.
    double spacingHz = 0;
    double windowSeconds = 0; ///< At least three periods of the spacing.
};

/// Frequency tracks: splines through their frames, held beyond the ends.
struct Basis {
    FrameGrid grid;
    Index firstFrame = 0;
    std::vector<BasisFrame> frames;
};

/// The partials at each frame of the basis, at their corrected frequencies. No correction exceeds
/// half a spacing.
///
/// The window keeps partials that are not neighbours 60 dB apart, so the normal equations are taken
/// as block tridiagonal, and a frame takes time in proportion to its partials.
PartialLayer fitPartials(const Excerpt& sound, int rate, const Basis& basis);

} // namespace recitar
