#pragma once

#include "analysis/io/audio/audio_file.h"

namespace recitar {

/// Finds where samples are missing. It must see them as they are in the file: a mix of channels or
/// a change of speed blurs the runs of equal samples that give them away.
///
/// A dropout is a run of 0.5 to 60 ms that cuts into a sound and ends as abruptly. Clipping is runs
/// at a channel's extreme which the wave meets at an angle. A peak that wrapped round leaps to the
/// other extreme and back.
class GapFinder {
public:
    GapFinder(int rate, int channels);

    /// Takes the next whole frames.
    void add(std::span<const float> interleaved);
    /// Those of a mix with these weights, in order. No more can be added then.
    std::vector<MissingSamples> finish(std::span<const float> weights);

private:
    /// The runs at the highest, or lowest, value so far.
    struct Extreme {
        float level = 0;
        std::vector<SampleRange> runs;
        Index corners = 0; ///< Long runs that the wave meets at an angle.
    };
    struct Channel {
        Excerpt held;   ///< The latest samples.
        Index next = 0; ///< The first that has not been looked at.
        float leastStep = 1;
        std::array<Extreme, 2> extremes;
        std::vector<MissingSamples> found;
        Index plainDropouts = 0; ///< The others may be the rests between notes.
    };

    void scan(Channel& channel, Index end) const;
    void judgeZeros(Channel& channel, SampleRange run) const;
    Index endOfWrap(const Excerpt& held, Index first) const;

    int m_rate;
    Index m_margin;
    std::vector<Channel> m_channels;
};

/// Those of audio that is still as it was recorded.
std::vector<MissingSamples> missingIn(const Audio& audio);

} // namespace recitar
