#pragma once

#include "analysis/finish/splice.h"
#include "analysis/pipeline/graph/cache.h"
#include "analysis/pipeline/side/side.h"
#include "analysis/restore/ensemble/ensemble_stems.h"
#include "analysis/signal/lazy_audio.h"
#include "analysis/transform/stretch.h"

#include <any>

// What a step is. steps/table.cpp has them all.
namespace recitar {

/// The name of an output that is sound, which is made span by span.
struct SoundName {
    std::string_view name;
    std::string_view holds; ///< What the coding history of a file of it begins with.
};

/// The name of an output that is one value for the whole side.
template <typename Value>
struct ValueName {
    std::string_view name;
};

/// Either kind.
struct OutputName {
    OutputName() = default;
    OutputName(const auto& output) : name(output.name) {}

    std::string_view name;
};

/// One output of a result. It is empty for an input that is not there.
struct Port {
    std::shared_ptr<const StepResult> result;
    std::size_t index = 0;

    /// Covers all that the output over `span` depends on.
    ResultKey keyOver(SampleRange span) const;

    /// Null if it is empty.
    template <typename Value>
    std::shared_ptr<const Value> value() const;
};

/// What a step is given to render a span.
struct Rendering {
    SampleRange span;
    /// In the order of the step's inputs, over StepResult::inputFor(span). Like an output, each
    /// may leave out silence at its ends. One that is no sound, or is not there, is empty.
    std::vector<const Excerpt*> inputs;
    std::vector<bool> wanted; ///< For each output. The others may be left empty.
    Progress progress;

    const Excerpt& operator[](std::size_t input) const { return *inputs[input]; }
};

/// What a step makes of its settings and inputs: a value, or a way to render sound. It never
/// changes, so threads share it.
struct StepResult {
    std::any value; ///< A shared_ptr to the constant value.

    /// One excerpt for each output. A sample is the same in whatever span it is made.
    std::function<std::vector<Excerpt>(const Rendering&)> render;
    /// How far it reaches: the span of all its inputs, the track too, that `render` reads.
    std::function<SampleRange(SampleRange)> inputFor = std::identity();
    Cost cost = Cost::Trivial;
    /// If not 0, long spans are best cut at the multiples of this many frames of the track.
    Index pieceFrames = 0;

    /// For a value that changes locally, as the track does: the key of what it holds over a span.
    std::function<ResultKey(SampleRange)> localKey;
    /// The span to which it cuts the sound, and so whatever is made from it.
    std::optional<SampleRange> cut;
    Splice splice; ///< What is left out within that. It is still rendered, in its place.
    /// How the time of its sound differs from the side's. No step reads a sound in which it does.
    transform::Stretch stretch;

    /// If not 0, only the first so many of the step's outputs are there.
    std::size_t outputCount = 0;

    // The graph sets the rest.
    ResultKey ownKey = 0; ///< Of the step and its settings.
    std::vector<Port> inputs;
    int depth = 0; ///< More than that of any input.
};

template <typename Value>
std::shared_ptr<const Value> Port::value() const
{
    return result ? std::any_cast<std::shared_ptr<const Value>>(result->value) : nullptr;
}

/// What a step is given to make its result.
struct StepInputs {
    const Side& side;
    const std::shared_ptr<const Transfer>& transfer;
    Settings settings; ///< Only those that the step declares can be read.
    std::vector<Port> ports;
    /// What the same step made last for another state of the side; may be empty.
    Port earlier;
    std::shared_ptr<Cache> cache;
    Progress progress;

    const StoredAudio& audio() const { return transfer->audio; }

    /// Null if that input is not there.
    template <typename Value>
    std::shared_ptr<const Value> value(std::size_t input) const
    {
        return ports[input].value<Value>();
    }

    /// The tracks of an input that holds the voices.
    std::shared_ptr<const std::vector<Line>> lines(std::size_t input) const
    {
        return value<std::vector<Line>>(input);
    }

    /// For a value that reads a sound as it likes. Empty if that input is not there.
    LazyAudio sound(std::size_t input) const;
};

template <typename Value>
std::any asValue(Value value)
{
    return std::make_shared<const Value>(std::move(value));
}

/// StepResult::inputFor of a step that reads so many samples to either side.
inline auto reaching(Index samples)
{
    return [samples](SampleRange span) { return span.widened(samples); };
}

/// The outputs of a render, which a list in braces would copy.
template <typename... Excerpts>
std::vector<Excerpt> asOutputs(Excerpts... excerpts)
{
    std::vector<Excerpt> outputs;
    (outputs.push_back(std::move(excerpts)), ...);
    return outputs;
}

struct Step {
    using Condition = bool (*)(const Settings&);

    struct Input {
        Input(const auto& output, Condition condition = nullptr)
            : name(output.name), when(condition)
        {
        }

        bool isRead(const Settings& settings) const { return when == nullptr || when(settings); }

        std::string_view name;
        Condition when; ///< If it fails, the input is not there, and is not made for this step.
    };

    std::vector<OutputName> outputs;
    std::vector<Input> inputs;
    /// All that it reads, with its version if it has one.
    std::vector<Setting> settings;
    std::function<StepResult(const StepInputs&)> make;
    /// If this fails, the step is off. Its outputs are then those of `otherwise`, or are not there.
    Condition when = nullptr;
    std::vector<OutputName> otherwise;
    /// The key of what it reads of the side besides the settings.
    ResultKey (*sideKey)(const Side&, const Transfer&) = nullptr;
    /// What the coding history says of sound that it adds to the record's, or of work by hand.
    std::string (*invents)(const Side&) = nullptr;
};

} // namespace recitar
