#include "analysis/io/audio/transfer/audio_store.h"

#include "analysis/base/error.h"
#include "analysis/base/system/system.h"
#include <utility>

namespace recitar {

AudioStore::AudioStore(int rate, Index expectedLength, Index mostInMemory)
    : m_audio{rate, {}}, m_mostInMemory(mostInMemory)
{
    if (expectedLength > m_mostInMemory) {
        moveToDisk();
    }
    m_audio.samples.reserve(m_spool ? 0 : expectedLength);
}

void AudioStore::append(std::span<const float> samples)
{
    if (!m_spool && m_audio.size() + std::ssize(samples) > m_mostInMemory) {
        moveToDisk();
    }
    if (m_spool) {
        m_spool->append(samples);
    } else {
        m_audio.samples.insert(m_audio.samples.end(), samples.begin(), samples.end());
    }
}

/// Where no such file can be made, the memory has to do.
void AudioStore::moveToDisk()
{
    try {
        m_spool.emplace(os::folderForLargeFiles() / "recitar-samples");
    } catch (const Error&) {
        m_mostInMemory = allInMemory;
        return;
    }
    m_spool->append(std::exchange(m_audio.samples, {}));
}

StoredAudio AudioStore::finish()
{
    return m_spool ? StoredAudio(m_spool->sound(m_audio.rate))
                   : StoredAudio(std::make_shared<Audio>(std::move(m_audio)));
}

} // namespace recitar
