#pragma once

#include "analysis/base/setting.h"
#include "analysis/signal/audio.h"

namespace recitar {

std::span<const Setting> roomSettings();

/// Reverberation of the mix. With the room off, it passes the mix through.
class Room {
public:
    /// Throws Error if the settings name an impulse response that cannot be read.
    Room(const Settings& settings, int rate);

    /// The dry samples that the output over `span` is made from.
    SampleRange inputFor(SampleRange span) const;
    /// The output that can change when the dry samples in `span` do.
    SampleRange affectedBy(SampleRange span) const;
    /// `dry` covers inputFor(span). A sample is the same in whatever span it is made.
    Excerpt apply(const Excerpt& dry, SampleRange span) const;
};

} // namespace recitar
