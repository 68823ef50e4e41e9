#include "analysis/signal/storage/recent_excerpts.h"

#include "analysis/base/key.h"

namespace recitar {
namespace {

/// 16 MB.
constexpr Index mostRecentSamples = 1 << 22;

Index samplesInAll(const std::vector<Excerpt>& excerpts)
{
    Index count = 0;
    for (const Excerpt& each : excerpts) {
        count += each.range().size();
    }
    return count;
}

} // namespace

std::vector<Excerpt> RecentExcerpts::of(const Inputs& inputs,
                                        const std::function<std::vector<Excerpt>()>& make)
{
    ResultKey key = 0;
    for (const std::span<const std::byte> input : inputs) {
        key = hashed(key, {reinterpret_cast<const char*>(input.data()), input.size()});
    }
    if (const std::scoped_lock lock(m_mutex); m_made.contains(key)) {
        return m_made[key];
    }
    std::vector<Excerpt> made = make();
    const std::scoped_lock lock(m_mutex);
    if (samplesInAll(made) > 0 && m_made.emplace(key, made).second) {
        m_order.push_back(key);
        m_samples += samplesInAll(made);
    }
    for (; m_samples > mostRecentSamples; m_order.pop_front()) {
        m_samples -= samplesInAll(m_made.extract(m_order.front()).mapped());
    }
    return made;
}

} // namespace recitar
