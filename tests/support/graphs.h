#pragma once

#include "analysis/pipeline/graph/graph.h"
#include "tests/support/vowels.h"

namespace recitar::test {

/// A sound with a track that follows `pitchHz`, under settings as settingsOf() takes them.
inline Graph graphOf(const Audio& audio, const Curve& pitchHz, const QString& settings = {},
                     Index budget = 50'000'000)
{
    Side side{.settings = settingsOf(settings)};
    side.voices = {{std::make_shared<const PitchTrack>(trackOf(audio, pitchHz)), false}};
    return {side, std::make_shared<const Transfer>(Transfer{std::make_shared<const Audio>(audio)}),
            std::make_shared<Cache>(budget)};
}

} // namespace recitar::test
