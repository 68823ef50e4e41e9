#pragma once

#include "analysis/io/audio/audio_file.h"
#include "analysis/io/spool.h"
#include "analysis/signal/storage/stored_audio.h"

#include <optional>

namespace recitar {

/// How many samples of a source stay in memory; a longer one waits on the disk.
inline constexpr Index usualInMemory = 1 << 25;
inline constexpr Index allInMemory = INT64_MAX;

/// Collects a sound as it is made.
class AudioStore {
public:
    AudioStore(int rate, Index expectedLength, Index mostInMemory);

    void append(std::span<const float> samples);
    SampleSink sink() { return std::bind_front(&AudioStore::append, this); }
    StoredAudio finish();

private:
    void moveToDisk();

    Audio m_audio;
    Index m_mostInMemory;
    std::optional<Spool> m_spool;
};

struct StoredSource {
    StoredAudio audio;
    SourceInfo info;
};

/// As readSource().
StoredSource readStored(const std::filesystem::path& path, const Settings& settings,
                        Index mostInMemory, const Progress& progress,
                        const std::function<int(int)>& rateFor = {});

} // namespace recitar
