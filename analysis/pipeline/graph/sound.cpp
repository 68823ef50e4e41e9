#include "analysis/pipeline/graph/sound.h"

#include "analysis/base/parallel.h"

#include <ranges>

namespace recitar {
namespace {

/// A block of the cache lasts this many frames of the track, a tenth of a second.
constexpr Index blockFrames = 16;
/// Eight seconds, so that the context on both sides of a piece costs little.
constexpr Index blocksInPiece = 78;
/// Keeps the working memory of a piece small at an archive's rates.
constexpr Index longestPiece = 400000;

Index blockLengthAt(int rate)
{
    return static_cast<Index>(std::ceil(frameTime(blockFrames) * rate));
}

/// One piece of some sounds. Going upstream, it works out what each step has to make that the
/// cache lacks. Going downstream, it renders each step once, for all that read it.
class Plan {
public:
    Plan(Cache& cache, int rate, const Progress& progress)
        : m_cache(cache), m_blockLength(blockLengthAt(rate)), m_progress(progress)
    {
    }

    void want(const Port& port, SampleRange span)
    {
        if (port.result && port.result->render && !span.empty()) {
            Task& task = m_tasks[port.result];
            task.span = task.span.joined(span);
            task.wanted.resize(port.result->outputCount);
            task.wanted[port.index] = true;
        }
    }

    void run()
    {
        for (auto& [result, task] : m_tasks) {
            task.missing = task.span;
            if (result->cost != Cost::Trivial && m_cache.bytesForHighCost() > 0) {
                lookUp(result, task);
            }
            for (const Port& input : result->inputs) {
                want(input, task.missing.empty() ? task.missing : result->inputFor(task.missing));
            }
        }
        for (auto& [result, task] : m_tasks | std::views::reverse) {
            task.made.resize(result->outputCount);
            if (!task.missing.empty()) {
                Rendering rendering{task.missing, {}, task.wanted, m_progress};
                for (const Port& input : result->inputs) {
                    rendering.inputs.push_back(&made(input));
                }
                task.made = result->render(rendering);
            }
            if (task.found.claim) {
                exchangeWithCache(result, task);
            }
        }
    }

    const Excerpt& made(const Port& port) const
    {
        const auto task = port.result ? m_tasks.find(port.result) : m_tasks.end();
        return task != m_tasks.end() ? task->second.made[port.index] : m_nothing;
    }

private:
    using Result = std::shared_ptr<const StepResult>;

    struct Task {
        SampleRange span;
        std::vector<bool> wanted;
        /// Gaps are made together, because each render pays for context on both sides.
        SampleRange missing;
        /// The output and the first sample of each block in `found`.
        std::vector<std::pair<std::size_t, Index>> places;
        Cache::Found found;
        std::vector<Excerpt> made;
    };

    /// All readers claim blocks in this one order, so no two can wait for each other.
    struct Downstream {
        bool operator()(const Result& one, const Result& other) const
        {
            return std::tie(one->depth, one->ownKey, one) >
                   std::tie(other->depth, other->ownKey, other);
        }
    };

    SampleRange blockAt(Index first) const { return {first, first + m_blockLength}; }

    ResultKey keyOf(const Port& port, Index first) const
    {
        return hashed(port.keyOver(blockAt(first)), static_cast<ResultKey>(first));
    }

    void lookUp(const Result& result, Task& task)
    {
        std::vector<ResultKey> keys;
        for (Index first = floorDivide(task.span.begin, m_blockLength) * m_blockLength;
             first < task.span.end; first += m_blockLength) {
            for (std::size_t output = 0; output < task.wanted.size(); ++output) {
                if (task.wanted[output]) {
                    task.places.emplace_back(output, first);
                    keys.push_back(keyOf({result, output}, first));
                }
            }
        }
        task.found = m_cache.find(keys, m_progress);
        task.missing = {};
        for (std::size_t i = 0; i < keys.size(); ++i) {
            if (!task.found.blocks[i]) {
                task.missing = task.missing.joined(blockAt(task.places[i].second));
            }
        }
    }

    /// Keeps what was rendered, and completes it with what was found.
    void exchangeWithCache(const Result& result, Task& task)
    {
        for (std::size_t output = 0; output < task.made.size(); ++output) {
            Excerpt& made = task.made[output];
            for (Index first = task.missing.begin;
                 first < task.missing.end && (task.wanted[output] || !made.samples.empty());
                 first += m_blockLength) {
                m_cache.keep(keyOf({result, output}, first), made.part(blockAt(first)).samples,
                             result->cost);
            }
            if (task.wanted[output]) {
                made = made.part(task.span);
            }
        }
        for (std::size_t i = 0; i < task.places.size(); ++i) {
            if (const auto [output, first] = task.places[i]; !task.missing.contains(first)) {
                task.made[output].add(first, *task.found.blocks[i]);
            }
        }
        task.found = {};
    }

    Cache& m_cache;
    Index m_blockLength;
    Progress m_progress;
    std::map<Result, Task, Downstream> m_tasks;
    Excerpt m_nothing;
};

std::vector<Excerpt> readPorts(std::span<const Port> ports, Cache& cache, int rate, Index length,
                               SampleRange span, const Progress& progress)
{
    const Index block = blockLengthAt(rate);
    const Index asked = ports.front().result->pieceFrames / blockFrames;
    const Index size = block * (asked > 0 ? asked : std::min(blocksInPiece, longestPiece / block));
    const SampleRange inside = span.within({0, length});
    const Index start = inside.size() > size ? inside.begin / size * size : inside.begin;
    std::vector<Excerpt> excerpts(ports.size());
    std::ranges::generate(excerpts, [&] { return Excerpt(span); });
    forEachPiece({start, inside.end}, size, progress, [&](SampleRange whole) {
        const SampleRange piece = whole.within(inside);
        Plan plan(cache, rate, progress.quiet());
        for (const Port& port : ports) {
            plan.want(port, piece);
        }
        plan.run();
        for (std::size_t i = 0; i < ports.size(); ++i) {
            const Excerpt& made = plan.made(ports[i]);
            if (const SampleRange part = piece.within(made.range()); !part.empty()) {
                excerpts[i].add(
                    part.begin,
                    std::span(made.samples).subspan(part.begin - made.start, part.size()));
            }
        }
    });
    return excerpts;
}

void addCostlyOutputs(const Port& port, std::vector<Port>& found)
{
    if (port.result) {
        const auto isSame = [&](const Port& other) {
            return other.result == port.result && other.index == port.index;
        };
        if (port.result->cost == Cost::High && std::ranges::none_of(found, isSame)) {
            found.push_back(port);
        }
        for (const Port& input : port.result->inputs) {
            addCostlyOutputs(input, found);
        }
    }
}

} // namespace

ResultKey Port::keyOver(SampleRange span) const
{
    if (!result) {
        return 0;
    }
    constexpr SampleRange everywhere{-(Index{1} << 40), Index{1} << 40};
    const SampleRange read =
        result->render || result->localKey ? result->inputFor(span) : everywhere;
    ResultKey key = hashed(result->localKey ? result->localKey(span) : result->ownKey, index);
    for (const Port& input : result->inputs) {
        key = hashed(key, input.keyOver(read));
    }
    return key;
}

LazyAudio StepInputs::sound(std::size_t input) const
{
    return ports[input].result ? Sound(ports[input], cache, audio(), {}) : Sound();
}

Sound::Sound(Port output, std::shared_ptr<Cache> store, const LazyAudio& audio,
             std::string codingHistory)
    : LazyAudio{audio.rate, audio.size()}, history(std::move(codingHistory)),
      port(std::move(output)), cache(std::move(store))
{
    length = stretch().placeOf(length);
    read = [port = port, cache = cache, rate = rate, length = length](SampleRange span,
                                                                      const Progress& progress) {
        return std::move(readPorts({&port, 1}, *cache, rate, length, span, progress).front());
    };
}

SampleRange Sound::differenceFrom(const Sound& other) const
{
    if (!port.result || !other.port.result) {
        return range();
    }
    const auto differs = [&](SampleRange span) {
        return port.keyOver(span) != other.port.keyOver(span);
    };
    const auto firstWhere = [&](const auto& holds) {
        const auto samples = std::views::iota(Index{0}, length);
        return static_cast<Index>(std::ranges::partition_point(samples, std::not_fn(holds)) -
                                  samples.begin());
    };
    if (!differs(range())) {
        return {};
    }
    return {firstWhere([&](Index n) { return differs({0, n + 1}); }),
            firstWhere([&](Index n) { return !differs({n, length}); })};
}

std::vector<Sound> Sound::costlyParts() const
{
    std::vector<Port> ports;
    addCostlyOutputs(port, ports);
    std::vector<Sound> parts;
    std::ranges::transform(ports, std::back_inserter(parts),
                           [this](const Port& each) { return Sound(each, cache, *this, {}); });
    return parts;
}

Index Sound::lengthThatFits() const
{
    // The spare one leaves room for what edits have made stale.
    return cache->bytesForHighCost() / Index{sizeof(float)} / (std::ssize(costlyParts()) + 1);
}

std::vector<Excerpt> readTogether(std::span<const Sound> sounds, SampleRange span,
                                  const Progress& progress)
{
    std::vector<Port> ports;
    std::ranges::transform(sounds, std::back_inserter(ports), &Sound::port);
    if (!ports.empty() && std::ranges::count(ports, nullptr, &Port::result) == 0) {
        const Sound& first = sounds.front();
        return readPorts(ports, *first.cache, first.rate, first.length, span, progress);
    }
    std::vector<Excerpt> excerpts;
    std::ranges::transform(sounds, std::back_inserter(excerpts),
                           [&](const Sound& sound) { return sound.read(span, progress); });
    return excerpts;
}

} // namespace recitar
