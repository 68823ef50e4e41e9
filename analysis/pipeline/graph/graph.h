#pragma once

#include "analysis/pipeline/graph/sound.h"
#include "analysis/pipeline/steps/outputs.h"

namespace recitar {

/// A side with its transfer, and all that the steps make of them. Making a graph works out only
/// the keys. A step runs when its output is first asked for, and graphs with one cache share every
/// result whose key is the same. A graph never changes, so a job can keep a copy.
class Graph {
public:
    Graph(Side side, std::shared_ptr<const Transfer> transfer,
          std::shared_ptr<Cache> cache = std::make_shared<Cache>());

    /// Another state of the side, on the same transfer and cache.
    Graph with(Side side) const;

    const Side& side() const;
    const Settings& settings() const { return side().settings; }
    const PitchTrack& track() const { return side().track(); }
    const std::shared_ptr<const Transfer>& transfer() const;
    const StoredAudio& recorded() const { return transfer()->audio; }

    /// The same all at once, which a long side may first have to fetch from the disk.
    const Audio& audio() const { return *recorded().inMemory(); }

    /// That of the file, with the side's tags.
    SourceInfo info() const { return withTags(transfer()->info, side().tags); }

    /// It is the same in two graphs only if the output is. 0 for an output that is not there.
    ResultKey key(OutputName output) const;

    /// Runs the steps that it needs. Throws Error if one of them cannot work.
    template <typename Value>
    std::shared_ptr<const Value> value(ValueName<Value> output, const Progress& progress = {}) const
    {
        return port(output, &progress).template value<Value>();
    }

    /// Runs nothing, and is null if the value has not been made.
    template <typename Value>
    std::shared_ptr<const Value> ready(ValueName<Value> output) const
    {
        return port(output, nullptr).template value<Value>();
    }

    /// Makes the values that the sound needs, but renders nothing yet. Empty if the sound is not
    /// there. Throws Error if a step cannot work.
    Sound sound(SoundName output, const Progress& progress = {}) const;

    /// Makes a sound and reads a span of it.
    Excerpt read(SoundName output, SampleRange span, const Progress& progress) const;

    /// As sound(), for a step that is not in the table, and reads the outputs of that.
    Sound sound(const Step& step, std::string_view holds, const Progress& progress = {}) const;

    /// A sound that was made from the transfer, the track and the estimators outside the graph.
    Sound analysed(LazyAudio sound, std::string_view holds) const;

    /// With the tracker's frames, if the track still waits for them.
    Graph tracked(const Progress& progress = {}) const;

private:
    struct Parts;

    /// Runs nothing if `progress` is null.
    Port port(OutputName output, const Progress* progress) const;

    std::shared_ptr<const Parts> m_parts;
};

} // namespace recitar
