#pragma once

#include "analysis/base/progress.h"
#include "analysis/signal/audio.h"

#include <map>
#include <memory>
#include <mutex>

namespace recitar {

/// Something to hear, see or export, on the document's time axis. It never changes: an edit makes
/// a new one. Any thread may read it, but a read can take long, so the GUI thread does not.
struct Sound {
    using Reader = std::function<Excerpt(SampleRange, const Progress&)>;

    int rate = 0;
    Index length = 0;
    /// Gives any span, with zeros outside range().
    Reader read;

    SampleRange range() const { return {0, length}; }
    explicit operator bool() const { return read != nullptr; }
};

Sound soundOf(const std::shared_ptr<const Audio>& audio);
Audio readWhole(const Sound& sound, const Progress& progress = {});

/// Keeps what has been read of a slow Sound, within a budget; what was used longest ago goes first.
class SoundCache : public std::enable_shared_from_this<SoundCache> {
public:
    static constexpr Index defaultBudget = 12'000'000; ///< In samples: 4.5 minutes at 44.1 kHz.

    /// Make it with std::make_shared.
    explicit SoundCache(Sound source, Index budget = defaultBudget);

    /// The source, read through this cache.
    Sound sound();
    /// The cache of a source that differs from this one's only within `changed`.
    std::shared_ptr<SoundCache> successor(Sound source, SampleRange changed) const;
    Index samplesHeld() const;

private:
    struct Block {
        std::shared_ptr<const Excerpt> samples;
        std::uint64_t lastUse = 0;
    };

    Excerpt read(SampleRange span, const Progress& progress);
    std::shared_ptr<const Excerpt> find(Index block);
    void keep(const Excerpt& rendered);

    Sound m_source;
    Index m_budget;
    Index m_blockLength;
    mutable std::mutex m_mutex;
    std::map<Index, Block> m_blocks;
    std::uint64_t m_clock = 0;
};

} // namespace recitar
