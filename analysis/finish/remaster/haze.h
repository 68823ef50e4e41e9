#pragma once

#include "analysis/signal/audio.h"

namespace recitar::horn {

/// hazeIn() reads so far to either side.
inline constexpr double hazeReachSeconds = 0.13;

/// What lies between the partials of the `instruments`: noise that rises with the music, and the
/// products of distortion. Neither is in the noise floor, so the hiss removal leaves them.
///
/// A cell counts as haze as far as it does not stand above the median of the 480 Hz around it in
/// the `remainder`, which is the record less its voices, noise and all. A stroke or a consonant is
/// kept, since that median must last.
Excerpt hazeIn(const Excerpt& instruments, const Excerpt& remainder, int rate, SampleRange span);

} // namespace recitar::horn
