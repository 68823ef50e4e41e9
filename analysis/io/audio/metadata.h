#pragma once

#include "analysis/io/audio/audio_file.h"

#include <sndfile.h>

#include <memory>
#include <mutex>

// Tags and Broadcast Wave fields, as libsndfile reads them.
namespace recitar {

using SoundFile = std::unique_ptr<SNDFILE, int (*)(SNDFILE*)>;

/// Hold it while opening a file: libsndfile keeps the outcome in one place for all threads.
std::mutex& sndfileOpenLock();

void readMetadata(SNDFILE* file, SourceInfo& info);

} // namespace recitar
