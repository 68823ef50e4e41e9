#pragma once

#include "analysis/base/key.h"
#include "analysis/base/progress.h"
#include "analysis/base/range.h"

#include <condition_variable>
#include <list>
#include <memory>
#include <mutex>
#include <span>
#include <unordered_map>
#include <unordered_set>
#include <vector>

namespace recitar {

struct StepResult;

/// How hard a step's sound is to make, and so how long the cache keeps it.
enum class Cost { Trivial, Low, High };

/// Holds what the steps have made, by key, for any number of graphs and threads. Blocks of sound
/// stay within a budget. A result for the whole side stays as long as a graph has its slot.
class Cache {
public:
    using Block = std::shared_ptr<const std::vector<float>>;
    using Result = std::shared_ptr<const StepResult>;

    /// With a budget of 0 it keeps no sound, which suits work that reads each span once.
    explicit Cache(Index budgetBytes = 0) : m_budget(budgetBytes) {}

    /// How much of the budget the blocks of a high cost can count on.
    Index bytesForHighCost() const { return m_budget / 4 * 3; }
    Index bytesHeld() const;

    struct Found {
        std::vector<Block> blocks; ///< One for each key; null if it is missing.
        /// While this lasts, other readers know that the missing blocks are being made.
        std::shared_ptr<void> claim;
    };

    /// If another reader is making most of what is missing, this first waits until that one has
    /// finished or given up. An urgent `progress` never waits.
    Found find(std::span<const ResultKey> keys, const Progress& progress);

    /// What was used longest ago makes room.
    void keep(ResultKey key, std::vector<float> samples, Cost cost);

    /// The place of one result, which only the cache reads and writes.
    struct Slot {
        Result result;
        bool claimed = false;
    };

    std::shared_ptr<Slot> slotFor(ResultKey key);

    /// Null until the slot is filled.
    Result peek(const Slot& slot) const;

    /// Fills the slot by `make`, unless it is full or another thread fills it meanwhile. `make` is
    /// given the last result that was made for the same `step`, if that is still in use.
    Result fill(Slot& slot, std::string_view step, const std::function<Result(Result)>& make,
                const Progress& progress);

private:
    struct Shelf {
        std::list<ResultKey> byUse; ///< The oldest first.
        Index bytes = 0;
    };

    struct Held {
        Block samples;
        Shelf* shelf;
        std::list<ResultKey>::iterator place;
    };

    void waitWhile(std::unique_lock<std::mutex>& lock, const std::function<bool()>& busy,
                   const Progress& progress);
    /// Runs `release` under the lock when the last copy of the result is gone.
    std::shared_ptr<void> claimUntil(std::function<void()> release);

    const Index m_budget;
    mutable std::mutex m_mutex;
    std::condition_variable m_released;
    std::unordered_map<ResultKey, Held> m_blocks;
    std::unordered_multiset<ResultKey> m_claimed;
    Shelf m_lowCost;
    Shelf m_highCost;
    std::unordered_map<ResultKey, std::weak_ptr<Slot>> m_slots;
    std::unordered_map<std::string_view, std::weak_ptr<const StepResult>> m_latest;
};

} // namespace recitar
