#pragma once

#include "analysis/signal/audio.h"

#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <mutex>

namespace recitar {

/// Remembers the last few minutes of sound that were costly to make. Any thread may use it.
class RecentExcerpts {
public:
    using Inputs = std::vector<std::span<const std::byte>>;

    /// `inputs` are all that `make` depends on.
    std::vector<Excerpt> of(const Inputs& inputs,
                            const std::function<std::vector<Excerpt>()>& make);

private:
    std::mutex m_mutex;
    std::map<std::uint64_t, std::vector<Excerpt>> m_made;
    std::deque<std::uint64_t> m_order;
    Index m_samples = 0;
};

} // namespace recitar
