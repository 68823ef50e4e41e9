#pragma once

#include "analysis/signal/lazy_audio.h"

#include <memory>

namespace recitar {

/// Audio that is quick to read, because it lies in memory or in a file of its own. Half an hour at
/// 96 kHz is 660 MB, so the steps of a restoration read it by span.
class StoredAudio : public LazyAudio {
public:
    StoredAudio() : StoredAudio(std::make_shared<const Audio>()) {}
    StoredAudio(const std::shared_ptr<const Audio>& inMemory);
    explicit StoredAudio(LazyAudio onDisk);

    /// For work that needs it all at once. What lies on the disk is read at the first call, and
    /// kept.
    const std::shared_ptr<const Audio>& inMemory() const;

private:
    struct Whole;
    std::shared_ptr<Whole> m_whole;
};

/// Is given a sound piece by piece, in order.
using SampleSink = std::function<void(std::span<const float>)>;

/// Reads all of a sound, in pieces of this size on every core.
void readInPieces(const LazyAudio& sound, Index pieceSize, const SampleSink& take,
                  const Progress& progress);

} // namespace recitar
