#include "analysis/pipeline/graph/graph.h"

#include "analysis/envelope/estimator.h"
#include "analysis/pipeline/steps/table.h"

namespace fs = std::filesystem;

namespace recitar {
namespace wiring {

struct Node;

struct Link {
    std::shared_ptr<const Node> node; ///< Null for an output that is not there.
    std::size_t index = 0;

    ResultKey key() const;
};

/// A step in one graph.
struct Node {
    const Step* step = nullptr;
    ResultKey ownKey = 0;
    ResultKey key = 0;
    std::vector<Link> inputs;
    std::shared_ptr<Cache::Slot> slot;
};

ResultKey Link::key() const
{
    return node ? hashed(node->key, index) : 0;
}

/// A file that a setting names counts by its size and its time too, so that a new one is noticed.
ResultKey ownKeyOf(const Step& step, const Settings& settings)
{
    ResultKey key = hashed(0, step.outputs.front().name);
    for (const Setting& setting : step.settings) {
        const std::string text = settings.text(setting);
        key = hashed(key, text);
        if (std::error_code ignored; setting.kind == Setting::Kind::Path && !text.empty()) {
            const auto changed = fs::last_write_time(text, ignored).time_since_epoch().count();
            key =
                hashed(hashed(key, fs::file_size(text, ignored)), static_cast<ResultKey>(changed));
        }
    }
    return key;
}

} // namespace wiring

using wiring::Link;
using wiring::Node;

struct Graph::Parts {
    Side side;
    std::shared_ptr<const Transfer> transfer;
    std::shared_ptr<Cache> cache;
    std::map<const Step*, std::shared_ptr<const Node>> nodes;

    Link link(OutputName output) const
    {
        const auto [step, index] = makerOf(output, side.settings);
        return {step != nullptr ? nodes.at(step) : nullptr, index};
    }

    /// Adds the step that makes an output, after those that it reads.
    void add(OutputName output)
    {
        const Step* step = makerOf(output, side.settings).step;
        if (step != nullptr && !nodes.contains(step)) {
            for (const Step::Input& input : step->inputs) {
                add(input);
            }
            nodes[step] = nodeOf(*step);
        }
    }

    std::shared_ptr<const Node> nodeOf(const Step& step) const
    {
        Node node{&step, wiring::ownKeyOf(step, side.settings)};
        node.key = hashed(node.ownKey, step.sideKey != nullptr ? step.sideKey(side, *transfer) : 0);
        for (const Step::Input& input : step.inputs) {
            node.inputs.push_back(input.isRead(side.settings) ? link(input) : Link());
            node.key = hashed(node.key, node.inputs.back().key());
        }
        node.slot = cache->slotFor(node.key);
        return std::make_shared<const Node>(std::move(node));
    }

    Port portOf(const Link& link, const Progress* progress) const
    {
        Port port{link.node ? cache->peek(*link.node->slot) : nullptr, link.index};
        if (link.node && !port.result && progress != nullptr) {
            port.result = run(*link.node, *progress);
        }
        return port.result && port.index >= port.result->outputCount ? Port() : port;
    }

    Cache::Result run(const Node& node, const Progress& progress) const
    {
        const Step& step = *node.step;
        StepInputs inputs{side,  transfer, side.settings.only(step.settings), {}, {},
                          cache, progress};
        const Progress quiet = progress.quiet();
        for (const Link& input : node.inputs) {
            inputs.ports.push_back(portOf(input, &quiet));
        }
        const auto make = [&](Cache::Result earlier) {
            inputs.earlier = {std::move(earlier)};
            StepResult result = step.make(inputs);
            result.ownKey = node.ownKey;
            result.inputs = inputs.ports;
            result.outputCount = result.outputCount > 0 ? result.outputCount : step.outputs.size();
            for (const Port& input : result.inputs) {
                if (input.result) {
                    result.depth = std::max(result.depth, input.result->depth + 1);
                    result.pieceFrames = std::max(result.pieceFrames, input.result->pieceFrames);
                    if (!result.cut) {
                        result.cut = input.result->cut;
                        result.splice = input.result->splice;
                    }
                }
            }
            return std::make_shared<const StepResult>(std::move(result));
        };
        return cache->fill(*node.slot, step.outputs.front().name, make, progress);
    }
};

Graph::Graph(Side side, std::shared_ptr<const Transfer> transfer, std::shared_ptr<Cache> cache)
{
    Parts parts{std::move(side), std::move(transfer), std::move(cache)};
    // Even a step that nothing reads holds its slot, so a measurement outlasts a switch.
    for (const Step& step : steps()) {
        parts.add(step.outputs.front());
    }
    m_parts = std::make_shared<const Parts>(std::move(parts));
}

Graph Graph::with(Side side) const
{
    return {std::move(side), m_parts->transfer, m_parts->cache};
}

const Side& Graph::side() const
{
    return m_parts->side;
}

const std::shared_ptr<const Transfer>& Graph::transfer() const
{
    return m_parts->transfer;
}

ResultKey Graph::key(OutputName output) const
{
    return m_parts->link(output).key();
}

Port Graph::port(OutputName output, const Progress* progress) const
{
    return m_parts->portOf(m_parts->link(output), progress);
}

Sound Graph::sound(SoundName output, const Progress& progress) const
{
    Port made = port(output, &progress);
    return !made.result ? Sound()
                        : Sound(std::move(made), m_parts->cache, recorded(),
                                historyOf(*makerOf(output, settings()).step, output.holds, side()));
}

Excerpt Graph::read(SoundName output, SampleRange span, const Progress& progress) const
{
    const Progress quiet = progress.quiet();
    return Sound(port(output, &quiet), m_parts->cache, recorded(), {}).read(span, progress);
}

Sound Graph::sound(const Step& step, std::string_view holds, const Progress& progress) const
{
    return {m_parts->portOf({m_parts->nodeOf(step)}, &progress), m_parts->cache, recorded(),
            historyOf(step, holds, side())};
}

Sound Graph::analysed(LazyAudio sound, std::string_view holds) const
{
    return {
        std::move(sound),
        historyOf({.inputs = {output::proposal}, .settings = envelopeSettings()}, holds, side())};
}

Graph Graph::tracked(const Progress& progress) const
{
    if (!side().pending()) {
        return *this;
    }
    value(output::repaired, progress.part(0, 0.3));
    return with(side().adopting(*value(output::proposal, progress.part(0.3, 1))));
}

} // namespace recitar
