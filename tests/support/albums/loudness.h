#pragma once

#include "analysis/finish/loudness.h"

#include <array>
#include <memory>

namespace recitar::test {

inline std::array<LazyAudio, 1> programmeOf(const Audio& audio)
{
    return {lazyAudioOf(std::make_shared<const Audio>(audio))};
}

/// In LUFS, or 0 for silence.
inline double loudnessOf(const Audio& audio, int channels = 1)
{
    return integratedLoudness(programmeOf(audio), channels).value_or(0);
}

} // namespace recitar::test
