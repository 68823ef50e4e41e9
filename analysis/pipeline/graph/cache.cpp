#include "analysis/pipeline/graph/cache.h"

#include <chrono>

namespace recitar {
namespace {

Index bytesOf(const Cache::Block& block)
{
    return std::ssize(*block) * Index{sizeof(float)};
}

} // namespace

Index Cache::bytesHeld() const
{
    const std::scoped_lock lock(m_mutex);
    return m_lowCost.bytes + m_highCost.bytes;
}

void Cache::waitWhile(std::unique_lock<std::mutex>& lock, const std::function<bool()>& busy,
                      const Progress& progress)
{
    while (busy()) {
        m_released.wait_for(lock, std::chrono::milliseconds(10));
        progress.check();
    }
}

std::shared_ptr<void> Cache::claimUntil(std::function<void()> release)
{
    return {this, [release = std::move(release)](Cache* cache) {
                const std::scoped_lock lock(cache->m_mutex);
                release();
                cache->m_released.notify_all();
            }};
}

Cache::Found Cache::find(std::span<const ResultKey> keys, const Progress& progress)
{
    Found found{std::vector<Block>(keys.size())};
    std::vector<ResultKey> missing;
    const auto mostAreClaimed = [&] {
        missing.clear();
        std::size_t claimed = 0;
        for (std::size_t i = 0; i < keys.size(); ++i) {
            if (const auto held = m_blocks.find(keys[i]); held != m_blocks.end()) {
                std::list<ResultKey>& byUse = held->second.shelf->byUse;
                byUse.splice(byUse.end(), byUse, held->second.place);
                found.blocks[i] = held->second.samples;
            } else if (!found.blocks[i]) {
                missing.push_back(keys[i]);
                claimed += m_claimed.contains(keys[i]) ? 1 : 0;
            }
        }
        // Neighbouring pieces overlap a little, and must not wait for each other.
        return !progress.isUrgent() && 2 * claimed > missing.size();
    };
    std::unique_lock lock(m_mutex);
    waitWhile(lock, mostAreClaimed, progress);
    m_claimed.insert(missing.begin(), missing.end());
    lock.unlock();
    found.claim = claimUntil([this, missing] {
        for (const ResultKey key : missing) {
            m_claimed.erase(m_claimed.find(key));
        }
    });
    return found;
}

void Cache::keep(ResultKey key, std::vector<float> samples, Cost cost)
{
    const auto block = std::make_shared<const std::vector<float>>(std::move(samples));
    const std::scoped_lock lock(m_mutex);
    if (m_blocks.contains(key)) {
        return;
    }
    Shelf& shelf = cost == Cost::High ? m_highCost : m_lowCost;
    m_blocks.emplace(key, Held{block, &shelf, shelf.byUse.insert(shelf.byUse.end(), key)});
    shelf.bytes += bytesOf(block);
    while (m_lowCost.bytes + m_highCost.bytes > m_budget) {
        // Every step of a fader leaves cheap blocks behind, which must not push out the stems.
        Shelf& full = m_highCost.bytes > bytesForHighCost() ? m_highCost : m_lowCost;
        full.bytes -= bytesOf(m_blocks.extract(full.byUse.front()).mapped().samples);
        full.byUse.pop_front();
    }
}

std::shared_ptr<Cache::Slot> Cache::slotFor(ResultKey key)
{
    const std::scoped_lock lock(m_mutex);
    std::shared_ptr<Slot> slot = m_slots[key].lock();
    if (!slot) {
        m_slots[key] = slot = std::make_shared<Slot>();
        std::erase_if(m_slots, [](const auto& entry) { return entry.second.expired(); });
    }
    return slot;
}

Cache::Result Cache::peek(const Slot& slot) const
{
    const std::scoped_lock lock(m_mutex);
    return slot.result;
}

Cache::Result Cache::fill(Slot& slot, std::string_view step,
                          const std::function<Result(Result)>& make, const Progress& progress)
{
    std::unique_lock lock(m_mutex);
    waitWhile(lock, [&] { return slot.claimed; }, progress);
    if (slot.result) {
        return slot.result;
    }
    slot.claimed = true;
    Result earlier = m_latest[step].lock();
    lock.unlock();

    Result made;
    const auto claim = claimUntil([&] {
        slot = {made};
        if (made) {
            m_latest[step] = made;
        }
    });
    made = make(std::move(earlier));
    // A copy, since the claim reads `made` as it ends.
    return Result(made);
}

} // namespace recitar
