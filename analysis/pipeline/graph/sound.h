#pragma once

#include "analysis/pipeline/graph/step.h"
#include "analysis/signal/lazy_audio.h"

namespace recitar {

/// Audio that can be heard, shown and exported. Long spans are rendered on all cores.
struct Sound : LazyAudio {
    Sound() = default;

    /// One that no step makes.
    Sound(LazyAudio audio, std::string codingHistory)
        : LazyAudio(std::move(audio)), history(std::move(codingHistory))
    {
    }

    /// An output of a step, as long as `audio` unless it is stretched.
    Sound(Port output, std::shared_ptr<Cache> store, const LazyAudio& audio,
          std::string codingHistory);

    /// The span to which it is cut, if it passes through the cut.
    std::optional<SampleRange> cut() const { return port.result ? port.result->cut : std::nullopt; }

    /// What is left out of it when it is played or exported, in samples of the side.
    Splice splice() const { return port.result ? port.result->splice : Splice(); }
    /// From the samples of the side, such as those of the cut, to its own.
    transform::Stretch stretch() const
    {
        return port.result ? port.result->stretch : transform::Stretch();
    }
    /// The samples in which another sound may differ from this.
    SampleRange differenceFrom(const Sound& other) const;

    /// What it is made from that takes long to render. The rest can be made as it is played.
    std::vector<Sound> costlyParts() const;

    /// How many of its samples can be rendered ahead before the cache drops the first.
    Index lengthThatFits() const;

    /// What it is, what was invented for it, and the settings behind it.
    std::string history;
    Port port;
    std::shared_ptr<Cache> cache;
};

/// One excerpt for each of `sounds`, which have one rate and length, and share their work.
std::vector<Excerpt> readTogether(std::span<const Sound> sounds, SampleRange span,
                                  const Progress& progress = {});

} // namespace recitar
