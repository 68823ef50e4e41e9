#include "analysis/signal/storage/stored_audio.h"

#include "analysis/base/parallel.h"

#include <algorithm>
#include <mutex>

namespace recitar {

struct StoredAudio::Whole {
    std::mutex reading;
    std::shared_ptr<const Audio> audio;
};

StoredAudio::StoredAudio(const std::shared_ptr<const Audio>& inMemory)
    : LazyAudio(lazyAudioOf(inMemory)), m_whole(std::make_shared<Whole>())
{
    m_whole->audio = inMemory;
}

StoredAudio::StoredAudio(LazyAudio onDisk)
    : LazyAudio(std::move(onDisk)), m_whole(std::make_shared<Whole>())
{
}

const std::shared_ptr<const Audio>& StoredAudio::inMemory() const
{
    const std::scoped_lock lock(m_whole->reading);
    if (!m_whole->audio) {
        m_whole->audio = std::make_shared<const Audio>(readWhole(*this));
    }
    return m_whole->audio;
}

void readInPieces(const LazyAudio& sound, Index pieceSize, const SampleSink& take,
                  const Progress& progress)
{
    const Index batchSize = pieceSize * std::max<Index>((1 << 22) / pieceSize, 8);
    for (Index first = 0; first < sound.length; first += batchSize) {
        const SampleRange batch = sound.range().within({first, first + batchSize});
        std::vector<Excerpt> pieces(ceilDivide(batch.size(), pieceSize));
        forEachPiece(
            batch, pieceSize, progress.share(batch, sound.range()), [&](SampleRange piece) {
                pieces[(piece.begin - first) / pieceSize] = sound.read(piece, progress.quiet());
            });
        for (const Excerpt& piece : pieces) {
            take(piece.samples);
        }
    }
}

} // namespace recitar
